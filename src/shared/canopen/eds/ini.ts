import type { Warn } from './description'

export interface Field {
  /** As the file spells it. */
  key: string
  value: string
  line: number
}

export interface Section {
  name: string
  line: number
  /** By key in lower case. */
  fields: Map<string, Field>
}

/** By `sectionKey`, in the order of the file. */
export type Ini = Map<string, Section>

const QUOTED_CHARACTERS = 40

/** For a message, which must stay short whatever the file holds. */
export function quoted(text: string): string {
  return `"${text.length > QUOTED_CHARACTERS ? `${text.slice(0, QUOTED_CHARACTERS)}…` : text}"`
}

/** One spelling for 1A00sub1, 1a00SUB01 and 0x1A00 sub 1. */
export function sectionKey(name: string): string {
  return name
    .toLowerCase()
    .replace(/\s/g, '')
    .replace(/^0x/, '')
    .replace(/(?<=[\da-f]{4}sub)(?:0x)?0*(?=[\da-f]+$)/, '')
}

/** Repeated sections are merged, and of repeated keys the last that has a value stands. */
export function parseIni(text: string, warn: Warn): Ini {
  const ini: Ini = new Map()
  let section: Section | undefined
  let hasHashComments = false
  text.split(/\r\n|\r|\n/).forEach((written, at) => {
    const line = at + 1
    const content = written.trim()
    // DOS editors end a file with Ctrl-Z.
    if (content === '' || content[0] === ';' || content[0] === '\x1a') return
    if (content[0] === '#' || content.startsWith('//')) {
      if (!hasHashComments) warn(line, 'Comments should start with ";". This one and its like were skipped.')
      hasHashComments = true
    } else if (content[0] === '[') {
      section = openSection(ini, content, line, warn)
    } else if (section && content.indexOf('=') > 0) {
      addField(section, content, line, warn)
    } else {
      warn(line, `${quoted(content)} is not a key of any section, and was skipped.`)
    }
  })
  return ini
}

export function fieldOf(section: Section | undefined, key: string): Field | undefined {
  return section?.fields.get(key.toLowerCase())
}

/** The fields of a list, whose keys are numbers. */
export function listOf(section: Section | undefined): (Field & { position: number })[] {
  return [...(section?.fields.values() ?? [])]
    .map((field) => ({ ...field, position: Number(field.key) }))
    .filter(({ position }) => Number.isInteger(position))
    .sort((a, b) => a.position - b.position)
}

export function formatIni(ini: Ini): string {
  const blocks = [...ini.values()].map(({ name, fields }) => {
    const lines = [...fields.values()].map(({ key, value }) => `${key}=${value}`)
    return [`[${name}]`, ...lines, ''].join('\r\n')
  })
  return blocks.join('\r\n')
}

function openSection(ini: Ini, content: string, line: number, warn: Warn): Section {
  const end = content.indexOf(']')
  const name = content.slice(1, end < 0 ? undefined : end).trim()
  if (end < 0) warn(line, `${quoted(content)} has no closing bracket, and was read as if it had.`)
  const key = sectionKey(name)
  const earlier = ini.get(key)
  if (earlier) {
    warn(line, `Section ${quoted(name)} is also on line ${earlier.line}. The two were merged.`)
    return earlier
  }
  const section: Section = { name, line, fields: new Map() }
  ini.set(key, section)
  return section
}

function addField({ fields }: Section, content: string, line: number, warn: Warn): void {
  const equals = content.indexOf('=')
  const key = content.slice(0, equals).trimEnd()
  const rest = content.slice(equals + 1)
  const comment = rest.search(/\s;/)
  const value = (comment < 0 ? rest : rest.slice(0, comment)).trim()
  const earlier = fields.get(key.toLowerCase())
  if (earlier && (value === '' || value === earlier.value)) return
  if (earlier?.value)
    warn(
      line,
      `${quoted(key)} is also on line ${earlier.line}. The later value, ${quoted(value)}, was taken.`,
    )
  fields.set(key.toLowerCase(), { key, value, line })
}
