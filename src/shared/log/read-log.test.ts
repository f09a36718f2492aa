import { codeOf, everySecond, stepLog } from '@test/support/logs'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FerruleError } from '../problem'
import { parseNumber } from './cells'
import { readColumns } from './columns'
import { parseStamps } from './dates'
import { chooseColumns, toStepLog } from './read-log'
import { readTable } from './table'

const clean = stepLog({ gain: 0.4, lags: [12], theta: 3 }, { times: everySecond(80), noise: 1 })
const pv = clean.pv.map((value) => Number(value.toFixed(2)))
const expected = { ...clean, pv }

function read(text, choices = {}) {
  const table = readTable(text)
  const roles = chooseColumns(readColumns(table, choices), choices)
  const { log, warnings } = toStepLog(roles, table.lines, choices)
  return {
    log: { ...log, timeSeconds: log.timeSeconds.map((time) => Math.round(time * 100) / 100) },
    warnings,
    roles,
  }
}

const rows = (write) => everySecond(80).map((row) => write(row, clean.output[row], pv[row]))
const file = (head, write) => [...head, ...rows(write)].join('\n')
const comma = (value) => String(value).replace('.', ',')
const iso = (row) => new Date(Date.UTC(2026, 0, 1, 23, 59, 30 + row)).toISOString()
const clock = (row) => iso(row).slice(11, 19)
const day = (row) => iso(row).slice(8, 10)

describe('files as people save them give the same log', () => {
  test.each([
    ['plain', file(['time,output,pv'], (t, u, y) => `${t},${u},${y}`)],
    [
      'semicolons and decimal commas',
      file(['Zeit;Stellgröße;Istwert'], (t, u, y) => `${t};${u};${comma(y)}`),
    ],
    ['quoted decimal commas', file(['"time","u","y"'], (t, u, y) => `"${t}", "${u}", "${comma(y)}"`)],
    ['grouped thousands', file(['t;u;y'], (t, u, y) => `${t};${u / 1000}.000;${comma(y)}`)],
    ['no header, aligned by spaces', file([], (t, u, y) => `  ${t + 500}   ${y}  ${u}`)],
    ['a commented header', file(['# rig 4', '# time u y'], (t, u, y) => `${t} ${u} ${y}`)],
    [
      'title lines',
      file(['Oven 2 step test', 'Started,2026-01-01,12:00', '', 'time,u,y'], (t, u, y) => `${t},${u},${y}`),
    ],
    ['a ragged header', file(['t [s] || u || y'], (t, u, y) => `${t}\t${u}\t${y}`)],
    ['a row of units', file(['time,u,y', 'ms,%,°C'], (t, u, y) => `${1000 * t},${u},${y}`)],
    ['blank rows and CR LF', file(['time,u,y\r'], (t, u, y) => `${t},${u},${y}\r\n,,\r\n\r`)],
    ['a text column', file(['time,state,u,y'], (t, u, y) => `${t},RUN,${u},${y}`)],
    ['a setpoint beside them', file(['time,SP,PV,OP'], (t, u, y) => `${t},${t < 20 ? 500 : 900},${y},${u}`)],
    ['"input" as the measurement', file(['time,input,output'], (t, u, y) => `${t},${y},${u}`)],
    ['"input" as the output', file(['time,input,output'], (t, u, y) => `${t},${u},${y}`)],
    [
      'an output written only on change',
      file(['time,u,y'], (t, u, y) => `${t},${t === 0 || t === 20 ? u : ''},${y}`),
    ],
    ['newest first', ['time,u,y', ...rows((t, u, y) => `${t},${u},${y}`).reverse()].join('\n')],
  ])('%s', (_, text) => expect(read(text).log).toEqual(expected))
})

describe('time is in any unit: taken from the header or the values, and stated', () => {
  test.each([
    ['time_ms', (t) => 1000 * t + 77, /milliseconds, from the header/],
    ['Time (min)', (t) => (t / 60).toFixed(6), /minutes, from the header/],
    ['stamp', (t) => 1_700_000_000 + t, /^seconds since 1970/],
    ['stamp', (t) => 1_700_000_000_000 + 1000 * t, /^milliseconds since 1970/],
    ['date', (t) => (46_000.5 + t / 86_400).toFixed(9), /spreadsheet days/],
    ['when', iso, /dates/],
    ['when', clock, /dates/],
    ['when', (t) => `${day(t)}/01/2026 ${clock(t)}`, /dates/],
    [
      'when',
      (t) =>
        `01/${day(t)}/26 ${clock(t).replace(/^(23|00)/, (h) => (h === '23' ? '11' : '12'))} ${t < 30 ? 'PM' : 'AM'}`,
      /dates/,
    ],
    ['when', (t) => `${day(t)}-Jan-2026 ${clock(t)}`, /dates/],
    ['date;time', (t) => `${day(t)}.01.2026;${clock(t)}`, /dates/],
  ])('%s (%#)', (name, stamp, description) => {
    const { log, roles } = read(file([`${name};u;y`], (t, u, y) => `${stamp(t)};${u};${y}`))
    expect(log).toEqual(expected)
    expect(roles.axis.description).toMatch(description)
  })

  test('stamps coarser than the rows are spread evenly', () => {
    const { log } = read(file(['time,u,y'], (t, u, y) => `${Math.floor((t + 1) / 4)},${u},${y}`))
    expect(log.timeSeconds).toEqual(everySecond(80).map((row) => row / 4))
  })

  test('a log without times takes a period, and says so without one', () => {
    const text = file(['u,y'], (_, u, y) => `${u},${y}`)
    expect(read(text, { periodSeconds: 1 }).log).toEqual(expected)
    expect(() => read(text)).toThrow(/--period/)
  })
})

describe('what cannot be read is named', () => {
  const plain = file(['#time,u,y'], (t, u, y) => `${t},${u},${y}`)

  test('a column is a name, with or without #, or a number', () => {
    for (const time of ['#time', 'TIME', '1'])
      expect(read(plain, { time, output: '2', pv: 'y' }).log).toEqual(expected)
    expect(() => read(plain, { pv: 'temp' })).toThrow(/no column "temp".*3 "y"/)
  })

  test('1,500 is ambiguous until the mark is given', () => {
    const text = file(['t;u;y'], (t, u, y) => `${t};${u / 1000},000;${Math.round(y)}`)
    expect(() => read(text)).toThrow(/"3,000" in line 2 could be 3 or 3000/)
    expect(read(text, { decimalMark: '.' }).log.output).toEqual(expected.output)
  })

  test('12:34 is ambiguous until the header or the user says which units it has', () => {
    const stamp = (t) => `${Math.floor(t / 60)}:${String(t % 60).padStart(2, '0')}`
    const headed = (name) => file([`${name},u,y`], (t, u, y) => `${stamp(t)},${u},${y}`)
    expect(codeOf(() => read(headed('time')))).toBe('ambiguous-time')
    expect(read(headed('time'), { timeUnit: 's' }).log).toEqual(expected)
    expect(read(headed('time (mm:ss)')).log).toEqual(expected)
    expect(read(headed('time (hh:mm)')).log.timeSeconds[79]).toBe(79 * 60)
  })

  test('a clock set back', () =>
    expect(() => read(plain.replace('\n60,', '\n6,'))).toThrow(/backwards in line 62/))

  test('an unreadable row is left out, with a warning', () => {
    const { log, warnings } = read(plain.replace(/\n(40,\d+),.*/, '\n$1,#N/A'))
    expect(log.pv).toEqual(pv.toSpliced(40, 1))
    expect(warnings.join()).toMatch(/line 42/)
  })

  test('a damaged first row is reported, and not taken for a title', () => {
    expect(read(plain.replace('\n0,', '\n#REF!,')).warnings.join()).toMatch(/line 2/)
  })

  test('a second measurement standing in for a missing output is doubted', () => {
    const text = file(['time,T1,T2'], (t, _, y) => `${t},${y},${pv[Math.max(0, t - 4)]}`)
    expect(read(text).warnings.join()).toMatch(/named like a measurement/)
  })

  test('a file past the limits is refused', () => {
    expect(codeOf(() => readTable('1,2\n'.repeat(1_000_001)))).toBe('log-too-large')
  })

  test('any text gives a log or a clear error', () => {
    const cell = fc.oneof(
      fc.integer().map(String),
      fc.constantFrom('', '"', '1,5', '1.5', '12:00', '2026-01-01', 'x', '#'),
    )
    const line = fc
      .tuple(fc.array(cell, { maxLength: 4 }), fc.constantFrom(',', ';', '\t', ' '))
      .map(([cells, by]) => cells.join(by))
    fc.assert(
      fc.property(fc.array(line, { maxLength: 20 }), (lines) => {
        try {
          return read(lines.join('\n')).log.timeSeconds.every(Number.isFinite)
        } catch (error) {
          return error instanceof FerruleError
        }
      }),
      { numRuns: 1000 },
    )
  })
})

test('numbers read back from each locale’s spelling', () => {
  const locales = fc.constantFrom(
    ['en-US', '.'],
    ['de-DE', ','],
    ['fr-FR', ','],
    ['de-CH', '.'],
    ['sv-SE', ','],
  )
  fc.assert(
    fc.property(fc.integer(), locales, (hundredths, [locale, mark]) => {
      expect(parseNumber((hundredths / 100).toLocaleString(locale), mark)).toBe(hundredths / 100)
    }),
  )
})

test('ISO stamps read as the platform reads them', () => {
  const date = fc.date({ min: new Date('1990-01-01'), max: new Date('2090-01-01'), noInvalidDate: true })
  fc.assert(
    fc.property(date, fc.constantFrom('Z', '+05:30', '-04:00'), (when, zone) => {
      const stamp = when.toISOString().replace('Z', zone)
      expect(parseStamps([stamp])[0]).toBeCloseTo(Date.parse(stamp) / 1000, 3)
    }),
  )
})
