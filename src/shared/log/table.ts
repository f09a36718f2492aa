import Papa from 'papaparse'
import { lowest, median } from '../numbers'
import { FerruleError } from '../problem'
import { isData } from './cells'

/** A log file cut into cells, with titles, comments and blank lines left out. */
export interface Table {
  /** One per column; empty where the file gives none. */
  names: string[]
  rows: string[][]
  /** Each row's line in the file, from 1. */
  lines: number[]
}

export const LOG_LIMITS = { bytes: 64 * 1024 * 1024, rows: 1_000_000, columns: 500, lineLength: 20_000 }

/** In order of preference. A space stands for any run of white space. */
const SEPARATORS = ['\t', ';', ',', '|', ' ']
const HEADER_SEPARATORS = ['||', ...SEPARATORS, '  ']
const SAMPLE_LINES = 60
const HEADER_SEARCH_LINES = 4
/** Not a spreadsheet's #REF! or #N/A, which begin a damaged row. */
const COMMENT = /^\s*(#+(?![A-Z/0]+[!?]|N\/A)|\/\/|%(?=\s))\s*/
const UNIT_CELL =
  /^(|[[(].*[\])]|[-%]|°.*|m?s|sec|min|h|[a-z]*\/[a-z]+|deg ?[cf]|[cfkv]|m?bar|ma|rpm|counts)$/i

export function readTable(text: string): Table {
  const lines = text.split(/\r\n|\r|\n/)
  checkSize(lines)
  const sample = sampleOf(lines)
  const separator = chooseSeparator(sample)
  const sampleRows = sample.map((line) => splitLine(line, separator))
  const usualDataCells = median(
    sampleRows.filter((cells) => !isStampAlone(cells)).map((cells) => cells.filter(isData).length),
  )
  const width = median(sampleRows.map((cells) => cells.length))
  if (!(usualDataCells >= 2)) throw notATable()
  if (width > LOG_LIMITS.columns) throw tooLarge(`more than ${LOG_LIMITS.columns} columns`)

  const start = firstDataLine(lines, separator, usualDataCells, width)
  const table: Table = { names: findNames(lines.slice(0, start), separator, width), rows: [], lines: [] }
  for (let index = start; index < lines.length; index++) {
    const cells = COMMENT.test(lines[index]) ? [] : splitLine(lines[index], separator)
    if (!cells.some(isData)) continue
    table.rows.push(cells)
    table.lines.push(index + 1)
  }
  return table
}

function firstDataLine(lines: string[], separator: string, usualDataCells: number, width: number): number {
  const hasData = (cells: string[]): boolean => cells.filter(isData).length >= Math.max(2, usualDataCells / 2)
  const firstClean = lines.findIndex((line) => {
    const cells = splitLine(line, separator)
    return hasData(cells) && isMostlyData(cells, usualDataCells, width)
  })
  if (firstClean < 0) throw notATable()

  // A damaged first row is still a row, to be reported; it must not pass for a title.
  const isDamagedRow = (cells: string[]): boolean =>
    cells.length === width && (hasData(cells) || isStampAlone(cells))
  return lines.slice(0, firstClean).findLastIndex((line) => !isDamagedRow(splitLine(line, separator))) + 1
}

/** A row in which every read failed. A night's log may be mostly those. */
function isStampAlone([stamp = '', ...others]: string[]): boolean {
  return others.length > 0 && others.every((cell) => cell === '') && stamp.includes(':') && isData(stamp)
}

/** A title such as `Started,2024-05-01,12:00` has more words in it than the rows below. */
function isMostlyData(cells: string[], usualDataCells: number, width: number): boolean {
  const words = cells.filter((cell) => cell !== '' && !isData(cell) && !/^(nan|n\/?a|null|-+)$/i.test(cell))
  return words.length <= width - usualDataCells && (words.length === 0 || cells.length >= width)
}

function splitLine(line: string, separator: string): string[] {
  let cells: string[]
  if (separator === ' ') cells = line.match(/"[^"]*"|\S+/g)?.map(unquote) ?? []
  else if (separator === '  ') cells = line.trim().split(/\s{2,}/)
  else if (!line.includes('"')) cells = line.split(separator)
  else cells = splitQuoted(line, separator)
  return cells.map((cell) => cell.trim())
}

function splitQuoted(line: string, separator: string): string[] {
  // A quote opens a field only right after the separator, and people put a space there. A doubled one is text.
  const tight = line.replace(/([,;\t|]) +"(?!"[^,;\t|])/g, '$1"')
  return Papa.parse<string[]>(tight, { delimiter: separator }).data[0] ?? []
}

function unquote(text: string): string {
  return text.trim().replace(/^"([^"]*)"$/, '$1')
}

/** Lines from all over the file, so that a long preamble or footer is outvoted. */
function sampleOf(lines: string[]): string[] {
  const withDigits = lines.filter((line) => /\d/.test(line) && !COMMENT.test(line))
  const stride = Math.ceil(withDigits.length / SAMPLE_LINES)
  return withDigits.filter((_, index) => index % stride === 0)
}

/** The separator that leaves the least text outside numbers and dates. */
function chooseSeparator(sample: string[]): string {
  const unread = (separator: string): number => {
    const shares = sample.map((line) => {
      const cells = splitLine(line, separator)
      const leftOver = cells.filter((cell) => !isData(cell)).join('')
      return cells.length < 2 ? 1 : leftOver.replace(/\D/g, '').length / line.replace(/\D/g, '').length
    })
    return median(shares)
  }
  return lowest(SEPARATORS, unread)
}

/** The header is the nearest line above the data that has a name for most columns, however it is split. */
function findNames(above: string[], separator: string, width: number): string[] {
  const candidates = above
    .filter((line) => /[\p{L}%]/u.test(line))
    .slice(-HEADER_SEARCH_LINES)
    .reverse()
    .map((line) => splitHeader(line.replace(COMMENT, ''), separator, width))
    .filter((names) => names !== undefined)
  const [nearest = [], next] = candidates
  const hasUnitsRow = next !== undefined && nearest.every((cell) => UNIT_CELL.test(cell))
  return Array.from({ length: width }, (_, column) => {
    const name = nearest[column] ?? ''
    if (!hasUnitsRow) return name
    const unit = name.replace(/^[[(]|[\])]$/g, '')
    return unit === '' ? (next[column] ?? '') : `${next[column] ?? ''} [${unit}]`.trim()
  })
}

function splitHeader(line: string, separator: string, width: number): string[] | undefined {
  const named = (cells: string[]): number => cells.filter(Boolean).length
  const own = splitLine(line, separator)
  if (own.length === width && named(own) >= 2) return own

  const others = HEADER_SEPARATORS.map((other) => splitLine(unquote(line), other))
  const exact = others.find((cells) => cells.length === width && named(cells) >= 2)
  const isRagged = separator !== ' ' && named(own) >= Math.max(2, width / 2)
  const names = isRagged ? own : exact
  return names?.some(isData) ? undefined : names
}

function checkSize(lines: string[]): void {
  if (lines.length > LOG_LIMITS.rows) throw tooLarge(`more than ${LOG_LIMITS.rows} lines`)
  const long = lines.findIndex((line) => line.length > LOG_LIMITS.lineLength)
  if (long >= 0) throw tooLarge(`more than ${LOG_LIMITS.lineLength} characters in line ${long + 1}`)
}

export function checkLogBytes(bytes: number): void {
  if (bytes > LOG_LIMITS.bytes) throw tooLarge(`more than ${LOG_LIMITS.bytes / 1024 / 1024} MB`)
}

function tooLarge(excess: string): FerruleError {
  return new FerruleError(
    'log-too-large',
    `The log has ${excess}.`,
    'Cut it down to the time and the columns that matter.',
  )
}

function notATable(): FerruleError {
  return new FerruleError(
    'not-a-log',
    'This file holds no table of numbers.',
    'A log needs a row for each sample, with the time and the values in columns. Export it as CSV or text.',
  )
}
