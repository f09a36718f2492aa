import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { lacks, SAMPLES } from '@test/support/needs'
import { allRows, penOf, recordingOf, rowsOf, START } from '@test/support/trends'
import fc from 'fast-check'
import Papa from 'papaparse'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { csvLines } from './csv'
import { MemoryBytes } from './file/bytes'
import { reopen } from './file/reopen'
import { convertLog } from './from-log'
import { ALL_TIME } from './walk'

const GAP = Number.NaN
const PLAIN = { separator: 'comma', decimal: 'point' }

function read(text, choices = {}) {
  const { bytes, remarks } = convertLog(text, choices)
  const { recording } = reopen(new MemoryBytes(bytes), 'log')
  const rows = allRows(recording)
  const valuesOf = (channel) =>
    rows.flatMap(({ channels, values }) =>
      channels.includes(channel) ? values[channels.indexOf(channel)] : [],
    )
  return {
    marks: recording.marks,
    pens: [...recording.pens.values()],
    times: rows.map(({ seconds }) => seconds),
    valuesOf,
    remarks,
  }
}

describe('export', () => {
  const pens = [
    penOf(0, { name: '=Oven; "top"', scale: { unit: '°C', perCount: 0.1, offset: -1 } }),
    penOf(5),
  ]
  const recording = recordingOf([
    { seconds: START, channels: [0], values: [215] },
    { seconds: START + 0.1, channels: [5], values: [-3] },
    { seconds: START + 0.2, channels: [9], values: [1] },
    { seconds: START + 0.25, channels: [0], values: [GAP] },
  ])
  recording.addMark({ seconds: START + 0.05, kind: 'note', text: 'a, "b"' })

  test('gives units, holds another link’s value, leaves a gap empty, and keeps text as text', () => {
    expect([...csvLines(recording, pens, ALL_TIME, { separator: 'semicolon', decimal: 'comma' })]).toEqual([
      '\ufefftime;elapsed [s];"\'=Oven; ""top"" [°C]";%MW5;marks\n',
      '2026-01-15T22:00:00.000Z;0;20,5;;\n',
      '2026-01-15T22:00:00.100Z;0,1;20,5;-3;"Note: a, ""b"""\n',
      '2026-01-15T22:00:00.250Z;0,25;;-3;\n',
    ])
  })

  test('a decimal comma between commas is quoted, and a stretch starts from the values before it', () => {
    const lines = csvLines(
      recording,
      pens,
      { min: START + 0.06, max: START + 0.2 },
      { ...PLAIN, decimal: 'comma' },
    )
    expect(Papa.parse([...lines][1]).data[0]).toEqual(['2026-01-15T22:00:00.100Z', '0', '20,5', '-3', ''])
  })

  test('marks come back when the file is opened', () => {
    const marked = recordingOf(rowsOf([5, 6, 7, 8, 9, 10]))
    const marks = [
      { seconds: START + 0.2, kind: 'write', text: '%MW1 from 0 to 1 / 2.' },
      { seconds: START + 0.2, kind: 'note', text: 'a, "b"' },
    ]
    for (const mark of marks) marked.addMark(mark)
    expect(read([...csvLines(marked, [penOf(0)], ALL_TIME, PLAIN)].join('').slice(1)).marks).toEqual(marks)
  })

  test('what is exported in any style opens again the same', () => {
    const anyStyle = fc.record({
      separator: fc.constantFrom('comma', 'semicolon', 'tab'),
      decimal: fc.constantFrom('point', 'comma'),
    })
    const anyValue = fc.integer({ min: -3e6, max: 3e6 }).map((hundredths) => hundredths / 100)
    fc.assert(
      fc.property(fc.array(anyValue, { minLength: 5, maxLength: 30 }), anyStyle, (values, style) => {
        const rows = values.map((value, at) => ({
          seconds: START + at / 4,
          channels: [0, 1],
          values: [value, at],
        }))
        const text = [...csvLines(recordingOf(rows), [penOf(0), penOf(1)], ALL_TIME, style)].join('')
        const { pens: found, times, valuesOf } = read(text.slice(1))
        expect(found.map(({ name }) => name)).toEqual(['%MW0', '%MW1'])
        expect([times, valuesOf(0)]).toEqual([rows.map(({ seconds }) => seconds), values])
      }),
      { numRuns: 60 },
    )
  })
})

describe('a log', () => {
  const lines = (count, lineAt) => Array.from({ length: count }, (_, row) => lineAt(row)).join('\n')

  test('gives a pen for each column of numbers, with its unit, and bits as bits', () => {
    const { pens, times } = read(
      `Line 2\n\nNr;Zeit [ms];Ein (°C);Aus [°C];Pumpe;Text\n${lines(9, (row) => `${row + 1};${500 + 250 * row};2${row},5;30;${row > 4 ? 'ON' : 'off'};ok`)}`,
    )
    expect(pens.map(({ name, scale, lane, isBit }) => [name, scale?.unit, lane, isBit])).toEqual([
      ['Ein', '°C', 0, false],
      ['Aus', '°C', 0, false],
      ['Pumpe', undefined, 1, true],
    ])
    expect(times.slice(0, 3)).toEqual([0, 0.25, 0.5])
  })

  test('has a gap at an empty cell and at a jump in time, but not between a slow tag’s values', () => {
    const text = lines(
      40,
      (row) => `${row < 30 ? row : row + 60},${row === 10 ? '' : 7},${row % 10 === 0 ? row : ''}`,
    )
    const { valuesOf } = read(`time,quick,slow\n${text}`)
    expect(valuesOf(0).flatMap((value, at) => (Number.isNaN(value) ? at : []))).toEqual([10, 30])
    expect(valuesOf(1)).toEqual([0, 10, 20, GAP, 30])
  })

  test.each(['T [°C]', 'T'])('whose %s rises steadily does not have it taken for the time', (name) => {
    const { pens, times } = read(
      `Time [s],${name}\n${lines(30, (row) => `${row},${(20 + 0.15 * row).toFixed(2)}`)}`,
    )
    expect([pens[0].name, times.at(-1)]).toEqual(['T', 29])
  })

  test.each([
    ['by time', (row) => [row >> 1, row % 2]],
    ['by tag', (row) => [row % 4, row >> 2]],
  ])('with a row for each value, in order %s, gives a pen for each tag', (_, placeOf) => {
    const lineAt = (row) => {
      const [seconds, tag] = placeOf(row)
      return `2026-01-15T22:00:0${seconds}Z,${['TT1', 'PT2'][tag]},${100 * tag + seconds + 2},192`
    }
    const { pens, valuesOf, times } = read(`Time,Tag name,Value,Quality\n${lines(8, lineAt)}`)
    expect(pens.map(({ name }) => name)).toEqual(['TT1', 'PT2'])
    expect([valuesOf(0), valuesOf(1), times.at(-1)]).toEqual([[2, 3, 4, 5], [102, 103, 104, 105], START + 3])
  })

  test('by `record` opens, even if the link was down for most of it', () => {
    const stamp = (row) => new Date(1000 * (START + row)).toISOString()
    const { pens, valuesOf, times } = read(
      `time,%MW0\n${lines(50, (row) => `${stamp(row)},${row < 42 ? '' : 4}`)}`,
    )
    expect([pens[0].name, times.length]).toEqual(['%MW0', 50])
    expect(valuesOf(0).filter((value) => value === 4)).toHaveLength(8)
  })

  test('with no zone is in the laptop’s, and a date that reads two ways is named', () => {
    vi.stubEnv('TZ', 'Europe/Paris')
    onTestFinished(() => vi.unstubAllEnvs())
    const local = read(`Date,Time,v\n${lines(5, (row) => `15/01/2026,23:00:0${row},${row * row}`)}`)
    expect([local.times[0], local.remarks.length]).toEqual([START, 1])
    expect(read(`v;Time;Date\n${lines(5, (row) => `3;23:00:0${row};15.01.2026`)}`).times[0]).toBe(START)
    // A spreadsheet's day 46037 is 15 January 2026.
    expect(read(`time;v\n${lines(5, (row) => `${46_037 + (82_800 + row) / 86_400};3`)}`).times[0]).toBe(START)
    expect(read(`t,v\n${lines(5, (row) => `2026-01-15T17:00:0${row}-05:00,3`)}`).times[0]).toBe(START)
    expect(read(`t;v\n${lines(5, (row) => `02/01/2026 23:00:0${row};3`)}`).remarks[1]).toMatch(
      /day or the month first/,
    )
    const monthFirst = read(`t;v\n${lines(5, (row) => `02/01/2026 23:00:0${row};3`)}`, {
      dateOrder: 'month-first',
    })
    expect([monthFirst.times[0], monthFirst.remarks.length]).toEqual([START + 17 * 86_400, 1])
  })

  test('with numbers that read two ways, or with a clock that was set back, is refused with the line', () => {
    const twoWays = `t;v\n${lines(5, (row) => `${row};1,${row}00`)}`
    expect(() => read(twoWays)).toThrow(/line 2 could be 1 or 1000/)
    expect(read(twoWays, { decimalMark: ',' }).valuesOf(0)).toEqual([1, 1.1, 1.2, 1.3, 1.4])
    expect(() => read(`time,v\n${lines(20, (row) => `${row < 15 ? row : row - 12},5`)}`)).toThrow(
      /backwards in line 17/,
    )
  })

  test('any text gives pens or a problem that says what to do', () => {
    const anyCell = fc.oneof(
      fc.constantFrom('', 'x', '12:30', '1,5', '2026-01-15', '1e999'),
      fc.integer().map(String),
    )
    fc.assert(
      fc.property(fc.array(fc.array(anyCell, { maxLength: 4 }), { maxLength: 12 }), (rows) => {
        try {
          const { pens, times } = read(rows.map((cells) => cells.join(';')).join('\n'))
          expect(pens.length > 0 && times.every(Number.isFinite)).toBe(true)
        } catch (error) {
          expect(error.remedy, String(error)).toBeTruthy()
        }
      }),
    )
  })

  test.skipIf(lacks('samples'))('a historian’s real export has all of its rows', () => {
    const text = readFileSync(join(SAMPLES, 'step-logs/flow-historian.csv'), 'utf8')
    const { data } = Papa.parse(text.trim())
    const { pens, valuesOf } = read(text)
    expect(valuesOf(pens.length - 1).filter(Number.isFinite)).toEqual(
      data.slice(1).map((cells) => Number(cells.at(-1))),
    )
  })
})
