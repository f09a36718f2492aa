import { checkSize } from '../../file-size'
import { formatObject, hexDigits, isDummy, keyOf } from '../dictionary'
import { mappedObjectOf, pdoAt, pdoName } from '../pdo'
import {
  type DescribedEntry,
  type Description,
  type DeviceInfo,
  type EdsWarning,
  MAX_EDS_BYTES,
} from './description'
import type { Source } from './entry'
import { impliedDummies, impliedMappingEntries, impliedPdos } from './implied'
import { fieldOf, type Ini, listOf, parseIni, type Section } from './ini'
import { readConnectedModules, readModuleKinds } from './modules'
import { groupSections, readObject } from './objects'
import { checkEntryCount, noObjects, refuseOtherFormats } from './refusals'
import { numberIn } from './values'

const MAX_WARNINGS = 500
/** Sections below this define data types. */
const FIRST_OBJECT = 0x1000
const BIT_RATES_KBIT = [10, 20, 50, 125, 250, 500, 800, 1000]
const OBJECT_LISTS = ['mandatoryobjects', 'optionalobjects', 'manufacturerobjects']

/**
 * Reads an EDS or a DCF as makers really write them. Where it has to choose, it says so by line.
 * `encodingDoubt` is what the decoder had to say about letters beyond ASCII.
 */
export function readEds(text: string, fileName: string, encodingDoubt?: string): Description {
  checkSize(fileName, text.length, MAX_EDS_BYTES)
  refuseOtherFormats(text, fileName)
  const warnings = new WarningList()
  const warn = warnings.add.bind(warnings)
  if (encodingDoubt) warn(firstLineBeyondAscii(text), encodingDoubt)
  const source: Source = { ini: parseIni(text, warn), warn }

  const groups = groupSections(source)
  // Counted before any is made, as one CompactSubObj stands for up to 254.
  const sizes = [...groups.values()]
    .flat()
    .map(
      ({ own, subs }) =>
        subs.size || 1 + Math.min(254, Math.max(0, numberIn(fieldOf(own, 'CompactSubObj'), warn) ?? 0)),
    )
  checkEntryCount(
    sizes.reduce((sum, size) => sum + size, 0),
    fileName,
  )
  const objects = groups.get('') ?? []
  const entries = objects
    .filter(({ index }) => index >= FIRST_OBJECT)
    .flatMap((object) => readObject(source, object))
  if (entries.length === 0) throw noObjects(fileName)

  const indexes = new Set(objects.filter(({ own }) => own).map(({ index }) => index))
  const device = readDevice(source)
  const commissioning = commissioningSection(source.ini)
  const moduleKinds = readModuleKinds(source, groups)
  const isDcf = /\.dcf$/i.test(fileName) || (!/\.eds$/i.test(fileName) && commissioning !== undefined)
  noteUndescribed(source, indexes)
  if (moduleKinds.length === 0) noteUnknownMapped(source, entries)
  if (!isDcf) noteIgnoredValues(source, entries)
  return {
    fileName,
    kind: isDcf ? 'dcf' : 'eds',
    device,
    commissioning: {
      nodeId: numberIn(fieldOf(commissioning, 'NodeID'), warn),
      nodeName: fieldOf(commissioning, 'NodeName')?.value || undefined,
    },
    indexes,
    entries,
    implied: [
      ...impliedDummies(source, entries),
      ...impliedMappingEntries(source, entries),
      ...impliedPdos(source, indexes, device.granularity),
    ],
    moduleKinds,
    connectedModules: readConnectedModules(source, moduleKinds),
    warnings: warnings.byLine(),
  }
}

function firstLineBeyondAscii(text: string): number {
  return text.slice(0, Math.max(0, text.search(/[\u0080-\uffff]/))).split(/\r\n|\r|\n/).length
}

/** CiA 306 spells it with one m, and some tools correct that. */
function commissioningSection(ini: Ini): Section | undefined {
  return ini.get('devicecomissioning') ?? ini.get('devicecommissioning')
}

function readDevice({ ini, warn }: Source): DeviceInfo {
  const info = ini.get('deviceinfo')
  if (!info) warn(1, 'There is no [DeviceInfo] section, so the maker and the product are not known.')
  const number = (key: string): number | undefined => numberIn(fieldOf(info, key), warn)
  return {
    vendorName: fieldOf(info, 'VendorName')?.value,
    vendorNumber: number('VendorNumber'),
    productName: fieldOf(info, 'ProductName')?.value,
    productNumber: number('ProductNumber'),
    revisionNumber: number('RevisionNumber'),
    granularity: number('Granularity'),
    bitRatesKbit: BIT_RATES_KBIT.filter((rate) => number(`BaudRate_${rate}`)),
  }
}

/** This is how a file that was cut short shows. */
function noteUndescribed({ ini, warn }: Source, indexes: ReadonlySet<number>): void {
  for (const field of OBJECT_LISTS.flatMap((list) => listOf(ini.get(list)))) {
    const index = numberIn(field, warn)
    if (index !== undefined && !indexes.has(index))
      warn(
        field.line,
        `Object ${hexDigits(index, 4)} is listed but not described. The file may be incomplete.`,
      )
  }
}

function noteUnknownMapped({ warn }: Source, entries: readonly DescribedEntry[]): void {
  const known = new Set(entries.map(keyOf))
  for (const { index, subIndex, defaultValue, parameterValue, line } of entries) {
    const pdo = pdoAt(index)
    const value = parameterValue ?? defaultValue
    if (!pdo?.isMapping || subIndex === 0 || !value || value instanceof Uint8Array) continue
    const object = mappedObjectOf(Number(value.constant))
    if (!isDummy(object) && !known.has(keyOf(object)))
      warn(line, `${pdoName(pdo)} maps ${formatObject(object)}, which the file does not describe.`)
  }
}

function noteIgnoredValues({ warn }: Source, entries: readonly DescribedEntry[]): void {
  const configured = entries.find(({ parameterValue }) => parameterValue !== undefined)
  if (configured)
    warn(
      configured.line,
      'ParameterValue belongs in a DCF, so the defaults were taken. To use these values, rename the file to .dcf.',
    )
}

/** Each once, and no more than anyone would read. */
class WarningList {
  private readonly kept = new Map<string, EdsWarning>()
  private lastLeftOut?: number

  add(line: number, message: string): void {
    if (this.kept.size < MAX_WARNINGS) this.kept.set(`${line} ${message}`, { line, message })
    else this.lastLeftOut = line
  }

  byLine(): EdsWarning[] {
    const sorted = [...this.kept.values()].sort((a, b) => a.line - b.line)
    const message = `Only the first ${MAX_WARNINGS} warnings are listed. There are more, such as on this line.`
    return this.lastLeftOut === undefined ? sorted : [...sorted, { line: this.lastLeftOut, message }]
  }
}
