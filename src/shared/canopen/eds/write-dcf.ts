import { dataTypeOf } from '../data-types'
import { hexDigits, keyOf, type ObjectAddress } from '../dictionary'
import { communicationIndex, mappingEntryOf, mappingIndex, type Pdo, SUB_INDEX } from '../pdo'
import type { DescribedEntry, Description } from './description'
import { fieldOf, formatIni, type Ini, listOf, parseIni, type Section, sectionKey } from './ini'
import { standardTypeOf } from './pdo-objects'
import { evaluate } from './values'

export interface ParameterValue extends ObjectAddress {
  value: number
}

export interface Configuration {
  fileName: string
  nodeId: number
  nodeName: string
  networkName: string
  bitRateKbit: number
  /** A modular device's. */
  modules?: readonly number[]
  pdos: readonly Pdo[]
  /** Beyond the PDOs. */
  values: readonly ParameterValue[]
}

/** The maker's own text, with the configuration as ParameterValue. All else that it says is kept. */
export function writeDcf(text: string, description: Description, configuration: Configuration): string {
  const { fileName, nodeId, nodeName, networkName, bitRateKbit, modules, pdos, values } = configuration
  const ini = parseIni(text, () => {})
  if (description.kind === 'eds') dropParameterValues(ini)
  const implied = description.implied.filter((entry) => standardTypeOf(entry) !== undefined)
  spellOut(ini, implied, nodeId)

  set(ini, 'FileInfo', {
    FileName: fileName,
    ...(description.kind === 'eds' && { LastEDS: description.fileName }),
  })
  ini.delete('devicecommissioning')
  set(ini, 'DeviceComissioning', {
    NodeID: nodeId,
    NodeName: nodeName,
    Baudrate: bitRateKbit,
    NetNumber: 1,
    NetworkName: networkName,
  })
  if (modules) {
    ini.delete('connectedmodules')
    set(ini, 'ConnectedModules', { NrOfEntries: modules.length })
    for (const [at, kind] of modules.entries()) set(ini, 'ConnectedModules', { [at + 1]: kind })
  }
  const entries = new Map([...description.entries, ...implied].map((entry) => [keyOf(entry), entry]))
  for (const parameter of [...pdos.flatMap(parametersOf), ...values]) {
    const entry = entries.get(keyOf(parameter))
    if (entry) setParameter(ini, entry, parameter.value)
  }
  clearUnmapped(ini, pdos)
  return formatIni(ini)
}

function parametersOf(pdo: Pdo): ParameterValue[] {
  const communication = (Object.keys(SUB_INDEX) as (keyof typeof SUB_INDEX)[]).flatMap((field) => {
    const value = pdo[field]
    return value === undefined ? [] : { index: communicationIndex(pdo), subIndex: SUB_INDEX[field], value }
  })
  const mapping = [pdo.mapping.length, ...pdo.mapping.map(mappingEntryOf)]
  return [
    ...communication,
    ...mapping.map((value, subIndex) => ({ index: mappingIndex(pdo), subIndex, value })),
  ]
}

function setParameter(ini: Ini, { index, subIndex, dataType }: DescribedEntry, value: number): void {
  const object = hexDigits(index, 4)
  const own = `${object}sub${hexDigits(subIndex, 1)}`
  const written = `0x${hexDigits(value, (dataTypeOf(dataType).bits ?? 32) / 4)}`
  if (ini.has(sectionKey(own))) set(ini, own, { ParameterValue: written })
  else if (!Number(fieldOf(ini.get(sectionKey(object)), 'CompactSubObj')?.value))
    set(ini, object, { ParameterValue: written })
  else if (subIndex > 0) setListed(ini, object, subIndex, written)
}

function setListed(ini: Ini, object: string, subIndex: number, written: string): void {
  const list = set(ini, `${object}Value`, { NrOfEntries: 0 })
  for (const { key, position } of listOf(list))
    if (position === subIndex) list.fields.delete(key.toLowerCase())
  set(ini, list.name, { [subIndex]: written })
  set(ini, list.name, { NrOfEntries: listOf(list).length })
}

/** A compact mapping has no count of its own, so what follows its last object must be 0. */
function clearUnmapped(ini: Ini, pdos: readonly Pdo[]): void {
  for (const pdo of pdos) {
    const object = hexDigits(mappingIndex(pdo), 4)
    const room = Math.min(64, Number(fieldOf(ini.get(sectionKey(object)), 'CompactSubObj')?.value ?? 0))
    for (let subIndex = pdo.mapping.length + 1; subIndex <= room; subIndex++)
      setListed(ini, object, subIndex, '0')
  }
}

/** An EDS's stray values were not part of the plan, and would count in a DCF. */
function dropParameterValues(ini: Ini): void {
  for (const [key, { fields }] of ini) {
    fields.delete('parametervalue')
    if (/^[\da-f]{4}value$/.test(key)) ini.delete(key)
  }
}

/** Parameters that the file only implies need sections, to carry their values. */
function spellOut(ini: Ini, entries: readonly DescribedEntry[], nodeId: number): void {
  const added: number[] = []
  for (const { index, subIndex, name, objectName = name, dataType, access, defaultValue } of entries) {
    const object = hexDigits(index, 4)
    if (!ini.has(sectionKey(object))) {
      set(ini, object, { ParameterName: objectName, ObjectType: '0x9' })
      added.push(index)
    }
    set(ini, object, {
      SubNumber: (Number(fieldOf(ini.get(sectionKey(object)), 'SubNumber')?.value) || 0) + 1,
    })
    set(ini, `${object}sub${hexDigits(subIndex, 1)}`, {
      ParameterName: name,
      ObjectType: '0x7',
      DataType: `0x${hexDigits(dataType, 4)}`,
      AccessType: access,
      DefaultValue:
        defaultValue && 'constant' in defaultValue ? `0x${hexDigits(evaluate(defaultValue, nodeId), 1)}` : '',
      PDOMapping: 0,
    })
  }
  let listed = listOf(ini.get('optionalobjects')).at(-1)?.position ?? 0
  for (const index of added) {
    listed++
    set(ini, 'OptionalObjects', { SupportedObjects: listed })
    set(ini, 'OptionalObjects', { [listed]: `0x${hexDigits(index, 4)}` })
  }
}

/** A user's text stays on its line, and opens no comment. */
function set(ini: Ini, name: string, values: Record<string, string | number>): Section {
  const section = ini.get(sectionKey(name)) ?? { name, line: 0, fields: new Map() }
  ini.set(sectionKey(name), section)
  for (const [key, value] of Object.entries(values))
    section.fields.set(key.toLowerCase(), { key, value: String(value).replace(/[\p{Cc};]/gu, ' '), line: 0 })
  return section
}
