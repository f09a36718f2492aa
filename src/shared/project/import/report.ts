import { count } from '../../format'
import { describeEthernet, describePort } from '../ports'
import type { Imported } from './imported'

/** What an import did, for people. */
export interface ImportReport extends Pick<Imported, 'format' | 'warnings' | 'leftOut'> {
  file: string
  /** Pairs of subject and what came in. */
  taken: [string, string][]
}

export function reportOf(
  { format, controller, watchTables, warnings, leftOut }: Imported,
  file: string,
): ImportReport {
  const {
    base,
    modules = [],
    cartridges = [],
    options = [],
    symbols = [],
    analog = {},
    ports,
    program,
  } = controller
  const named = symbols.filter(({ symbol }) => symbol).length
  const commentOnly = symbols.length - named
  const serial = (ports?.serial ?? []).flatMap((port, at) =>
    port ? [[`Port ${at + 1}`, describePort(port)] as const] : [],
  )
  const rows: (readonly [string, string | false | undefined])[] = [
    ['Controller', base],
    ['Fitted', [...options, ...cartridges.filter(Boolean)].join(', ')],
    ['Modules', modules.map(({ reference }) => reference).join(', ')],
    ['Analog', Object.keys(analog).length > 0 && `${count(Object.keys(analog).length, 'channel')} in use`],
    ...serial,
    ['Ethernet', ports?.ethernet && describeEthernet(ports.ethernet)],
    ['Symbols', `${named}${commentOnly > 0 ? `, and ${count(commentOnly, 'comment')} with no symbol` : ''}`],
    ['Watch tables', watchTables.map(({ name }) => name).join(', ')],
    ['Program', program && count(program.listing.length, 'line')],
  ]
  const taken = rows.flatMap(([subject, text]): [string, string][] => (text ? [[subject, text]] : []))
  return { format, file, taken, warnings, leftOut }
}
