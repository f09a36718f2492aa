import { formatFigure } from '../format'
import type { Controller } from '../project/project'
import { symbolFinder } from '../project/symbols'
import { numberOf } from './address'
import { budgetOf } from './budget'
import { channelsOf, MASTER_REFERENCE, type PlannedBus } from './buses'
import { describeChannels, isExtended, parameterBits } from './profile'
import { MAX_NAME_LENGTH } from './rules'
import type { Slave } from './settings'

const oneLine = (text: string): string => text.replace(/\s+/g, ' ')

/** What to enter in TwidoSuite for one master. */
export function entrySheet(controller: Controller, bus: PlannedBus): string {
  const symbolOf = symbolFinder(controller.symbols)
  const { amps, longestMs } = budgetOf(bus)
  const rowsOf = (slave: Slave): string[] => {
    const [io, id, id1, id2] = slave.profile.split('.')
    const symbols = channelsOf(bus.position, slave).flatMap(({ name }) => {
      const symbol = symbolOf(name)?.symbol
      return symbol ? `${name.padEnd(13)}${oneLine(symbol)}` : []
    })
    const details = [
      `IO ${io}, ID ${id}, ID1 ${id1}, ID2 ${id2}: ${describeChannels(slave.profile)}`,
      `Parameter ${slave.parameter} (${describeParameter(slave)})`,
      ...symbols,
    ]
    const title = [slave.name, slave.comment].filter(Boolean).join(': ')
    return ['', `${slave.address.padEnd(5)}${oneLine(title)}`, ...details.map((detail) => `     ${detail}`)]
  }
  return [
    `AS-Interface bus of ${oneLine(controller.name)}, ${MASTER_REFERENCE} at position ${bus.position}`,
    'In TwidoSuite: Program > Configure > Configure the Hardware, then click the module.',
    '',
    `Master mode: Automatic addressing ${bus.autoAddressing ? 'on' : 'off'}, Network down ${bus.startsOffline ? 'on' : 'off'}`,
    `${bus.slaves.length} slaves, read every ${formatFigure(longestMs)} ms, about ${amps.toFixed(2)} A`,
    ...bus.slaves.flatMap(rowsOf),
    '',
  ].join('\n')
}

/** To carry along the machine with the hand-held programmer, and tick off. */
export function addressingList(controller: Controller, { position, slaves }: PlannedBus): string {
  const row = (tick: string, address: string, profile: string, name: string, comment: string): string =>
    `${tick.padEnd(6)}${address.padEnd(9)}${profile.padEnd(15)}${oneLine(name).padEnd(MAX_NAME_LENGTH)}  ${oneLine(comment)}`.trimEnd()
  return [
    `Addressing list of ${oneLine(controller.name)}, master ${position}`,
    'Address one slave at a time, off the bus. Compare the codes that the programmer reads.',
    '',
    row('Done', 'Address', 'IO.ID.ID1.ID2', 'Name', 'Comment'),
    // The programmer shows a standard slave's address without a letter.
    ...slaves.map(({ address, profile, name, comment = '' }) =>
      row('[  ]', isExtended(profile) ? address : String(numberOf(address)), profile, name, comment),
    ),
    '',
  ].join('\n')
}

function describeParameter({ profile, parameter }: Slave): string {
  return Array.from({ length: parameterBits(profile) }, (_, bit) => `P${bit} ${(parameter >> bit) & 1}`).join(
    ', ',
  )
}
