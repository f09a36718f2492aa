import { hexDigits } from '../dictionary'
import { pdoAt } from '../pdo'
import type { DescribedEntry } from './description'
import { countEntry, nameIn, readEntry, type Source } from './entry'
import { fieldOf, listOf, type Section } from './ini'
import { numberIn, valueIn } from './values'

const MAX_SUB_INDEX = 0xfe

/** The sections of one index. */
export interface ObjectSections {
  index: number
  /** The key of its own section, which may be missing. */
  key: string
  own?: Section
  subs: Map<number, Section>
}

/** By what stands before the index: nothing for the device's own, "m1fixed" for a module's. */
export function groupSections({ ini }: Source): Map<string, ObjectSections[]> {
  const byKey = new Map<string, ObjectSections>()
  const groups = new Map<string, ObjectSections[]>()
  for (const [name, section] of ini) {
    const match = /^(m\d{1,5}(?:fixed|subext))?([\da-f]{4})(?:sub([\da-f]{1,2}))?$/.exec(name)
    if (!match) continue
    const [, prefix = '', index, subIndex] = match
    const key = prefix + index
    let object = byKey.get(key)
    if (!object) {
      object = { index: Number.parseInt(index, 16), key, subs: new Map() }
      byKey.set(key, object)
      if (!groups.has(prefix)) groups.set(prefix, [])
      groups.get(prefix)?.push(object)
    }
    if (subIndex === undefined) object.own = section
    else object.subs.set(Number.parseInt(subIndex, 16), section)
  }
  return groups
}

export function readObject(source: Source, object: ObjectSections): DescribedEntry[] {
  const { index, own, subs } = object
  const compact = numberIn(fieldOf(own, 'CompactSubObj'), source.warn) ?? 0
  const written = [...subs].map(([subIndex, section]) => readEntry(source, section, { index, subIndex }, own))
  if (!own) {
    source.warn(written[0].line, `Object ${hexDigits(index, 4)} has sub-indexes but no section of its own.`)
    return written
  }
  if (compact > 0) {
    const expanded = expandCompact(source, object, own, Math.min(compact, MAX_SUB_INDEX))
    return [...expanded.filter(({ subIndex }) => !subs.has(subIndex)), ...written]
  }
  const tenth = subs.get(0x10)
  if (tenth && subs.has(9) && [...subs.keys()].every((subIndex) => subIndex % 16 < 10))
    source.warn(tenth.line, 'sub10 follows sub9. It was read as hexadecimal, which is sub-index 16.')
  if (written.length > 0) return written
  if (fieldOf(own, 'SubNumber')?.value && !fieldOf(own, 'DataType')?.value) {
    source.warn(own.line, `Object ${hexDigits(index, 4)} has none of its sub-indexes, and was left out.`)
    return []
  }
  return [readEntry(source, own, { index, subIndex: 0 })]
}

/** One section stands for every sub-index. Their names and values may follow in lists. */
function expandCompact(
  source: Source,
  { index, key }: ObjectSections,
  own: Section,
  count: number,
): DescribedEntry[] {
  const { ini, warn } = source
  const pattern = { ...readEntry(source, own, { index, subIndex: 1 }), objectName: nameIn(own) }
  const [names, denotations, values] = ['name', 'denotation', 'value'].map(
    (list) => new Map(listOf(ini.get(key + list)).map((field) => [field.position, field])),
  )
  const entries = Array.from({ length: count }, (_, at): DescribedEntry => {
    const subIndex = at + 1
    const name =
      denotations.get(subIndex)?.value || names.get(subIndex)?.value || `${pattern.name} ${subIndex}`
    const parameterValue = valueIn(values.get(subIndex), pattern.dataType, warn) ?? pattern.parameterValue
    return { ...pattern, subIndex, name, parameterValue }
  })
  if (!pdoAt(index)?.isMapping) return [countEntry(pattern, count), ...entries]

  // A mapping's sub-index 0 counts what is mapped, not the room for it, and is written like the rest.
  const countOf = (which: 'defaultValue' | 'parameterValue'): DescribedEntry =>
    countEntry(pattern, entries.findLastIndex(({ [which]: value }) => isSet(value)) + 1)
  const parameterValue = values.size > 0 ? countOf('parameterValue').defaultValue : undefined
  return [{ ...countOf('defaultValue'), access: pattern.access, parameterValue }, ...entries]
}

function isSet(value: DescribedEntry['defaultValue']): boolean {
  return value !== undefined && !(value instanceof Uint8Array) && value.constant !== 0n
}
