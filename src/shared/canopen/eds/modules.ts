import { dataTypeOf } from '../data-types'
import type { DescribedEntry, Extension, ModuleKind } from './description'
import { countEntry, readEntry, type Source } from './entry'
import { fieldOf, listOf, type Section } from './ini'
import { type ObjectSections, readObject } from './objects'
import { numberIn } from './values'

const MAX_SUB_INDEX = 0xfe
const MAX_MODULES = 254

/** The modules that a bus coupler takes, by CiA 306. */
export function readModuleKinds(source: Source, groups: Map<string, ObjectSections[]>): ModuleKind[] {
  return [...source.ini].flatMap(([key, info]) => {
    const [, digits] = /^m(\d{1,4})moduleinfo$/.exec(key) ?? []
    if (!digits) return []
    return {
      number: Number(digits),
      name: fieldOf(info, 'ProductName')?.value || `Module ${digits}`,
      fixed: (groups.get(`m${digits}fixed`) ?? []).flatMap((object) => readObject(source, object)),
      extensions: (groups.get(`m${digits}subext`) ?? []).flatMap(({ own, index }) =>
        own ? readExtension(source, own, index) : [],
      ),
    }
  })
}

export function readConnectedModules({ ini, warn }: Source, kinds: ModuleKind[]): number[] {
  return listOf(ini.get('connectedmodules'))
    .slice(0, MAX_MODULES)
    .flatMap((field) => {
      const number = numberIn(field, warn)
      const kind = kinds.find((each) => each.number === number)
      if (!kind) warn(field.line, `Module ${field.position} is of a kind that the file does not describe.`)
      return kind?.number ?? []
    })
}

/** A fixed object comes once, however many modules bring it. An extended array grows with each. */
export function expandModules(kinds: ModuleKind[], connected: readonly number[]): DescribedEntry[] {
  const modules = connected.flatMap((number) => kinds.find((kind) => kind.number === number) ?? [])
  const entries = [...new Set(modules)].flatMap(({ fixed }) => fixed)
  const arrays = new Map<number, { used: number; spareBits: number }>()
  const counts = new Map<number, DescribedEntry>()
  modules.forEach(({ extensions }, slot) => {
    for (const { entry, count, bits, lastSubIndex } of extensions) {
      const array = arrays.get(entry.index) ?? { used: 0, spareBits: 0 }
      arrays.set(entry.index, array)
      const width = dataTypeOf(entry.dataType).bits ?? 8
      const added = count > 0 ? count : Math.max(0, Math.ceil((bits - array.spareBits) / width))
      array.spareBits = count > 0 ? 0 : array.spareBits + added * width - bits
      for (let at = 0; at < added; at++, array.used++) {
        const index = entry.index + Math.floor(array.used / lastSubIndex)
        const subIndex = (array.used % lastSubIndex) + 1
        const name = `${entry.name} ${array.used + 1} (module ${slot + 1})`
        entries.push({ ...entry, index, subIndex, name })
        counts.set(index, countEntry({ ...entry, index }, subIndex))
      }
    }
  })
  return [...entries, ...counts.values()]
}

/** `Count=0;2` says that a module takes two bits of a sub-index that it shares with its neighbours. */
function readExtension(source: Source, section: Section, index: number): Extension {
  const field = fieldOf(section, 'Count')
  const [count = 1, bits = 0] = (field?.value.split(';', 2) ?? []).map((value) =>
    numberIn(field && { ...field, value }, source.warn),
  )
  const within = (value: number): number => Math.max(0, Math.min(value, MAX_SUB_INDEX))
  const entry = readEntry(source, section, { index, subIndex: 1 })
  return {
    entry: { ...entry, objectName: entry.name },
    count: within(count),
    bits: within(bits),
    lastSubIndex: within(numberIn(fieldOf(section, 'ObjExtend'), source.warn) ?? 0) || MAX_SUB_INDEX,
  }
}
