import { bytesOf, penOf, recordingOf, roughRows, rowsOf, START } from '@test/support/trends'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { MemoryBytes } from './file/bytes'
import { reopen } from './file/reopen'
import { inUnits, measure, valueAt } from './measure'
import { pictureOf } from './picture'

const CHANNELS = [0, 1, 300]
const share = fc.integer({ min: -50, max: 1050 }).map((thousandths) => thousandths / 1000)

const rawWithin = (rows, channel, { min, max }) =>
  rows
    .filter((row) => row.seconds >= min && row.seconds <= max && row.channels.includes(channel))
    .map(({ seconds, channels, values }) => ({ seconds, value: values[channels.indexOf(channel)] }))

const extremesOf = (values) =>
  values.reduce(([low, high], value) => [Math.min(low, value), Math.max(high, value)], [Infinity, -Infinity])

const drawnValues = ({ shape }, { min, max }) =>
  (Array.isArray(shape)
    ? shape.filter(([seconds]) => seconds >= min && seconds <= max).map(([, value]) => value)
    : [...shape.low, ...shape.high]
  ).filter((value) => value !== null)

describe.each([
  ['as it is written', (recording) => recording],
  ['reopened', (recording) => reopen(new MemoryBytes(bytesOf(recording)), 'f').recording],
])('the pyramid, %s', (_, open) => {
  // From less than one leaf to four levels.
  const runs = [3, 16, 200, 1500, 12_000].map((length) => {
    const rows = roughRows(length, length)
    return { rows, recording: open(recordingOf(rows)) }
  })
  const anyWindow = fc
    .tuple(fc.constantFrom(...runs), share, fc.constantFrom(1.1, 0.3, 0.02, 0.001), share, fc.boolean())
    .map(([{ rows, recording }, from, most, length, isOnRows]) => {
      const [first, span] = [rows[0].seconds, rows.at(-1).seconds - rows[0].seconds]
      const ends = [from, from + most * Math.abs(length)].map((at) => first + at * span)
      const [min, max] = isOnRows
        ? ends.map((at) => rows.find((row) => row.seconds >= at)?.seconds ?? at)
        : ends
      return { rows, recording, time: { min, max: Math.max(max, min + 0.01) } }
    })

  test('gives the raw data’s extremes, mean and deviation for any window', () => {
    fc.assert(
      fc.property(anyWindow, fc.constantFrom(...CHANNELS), ({ rows, recording, time }, channel) => {
        const raw = rawWithin(rows, channel, time).map(({ value }) => value)
        const values = raw.filter(Number.isFinite)
        const [measured] = measure(recording, [channel], [time.max, time.min])
        const [min, max] = values.length > 0 ? extremesOf(values) : [null, null]
        expect(measured).toMatchObject({ min, max, samples: values.length, gaps: raw.length - values.length })
        if (values.length < 2) return
        const mean = values.reduce((sum, value) => sum + value) / values.length
        const squares = values.reduce((sum, value) => sum + (value - mean) ** 2, 0)
        const deviation = Math.sqrt(squares / (values.length - 1))
        expect(Math.abs(measured.mean - mean)).toBeLessThanOrEqual(1e-9 * deviation)
        expect(Math.abs(measured.deviation - deviation)).toBeLessThanOrEqual(1e-9 * deviation)
      }),
    )
  })

  test('draws every sample and every gap within a column of its place, and nothing beyond the extremes', () => {
    const anyWidth = fc.integer({ min: 1, max: 400 })
    fc.assert(
      fc.property(
        anyWindow,
        fc.constantFrom(...CHANNELS),
        anyWidth,
        ({ rows, recording, time }, channel, width) => {
          const [trace] = pictureOf(recording, [channel], time, width).traces
          const raw = rawWithin(rows, channel, time)
          const step = (time.max - time.min) / width
          const { shape, gaps } = trace
          const isDrawn = ({ seconds, value }) => {
            if (Number.isNaN(value))
              return gaps.some(({ min, max }) => seconds >= min - step && seconds <= max + step)
            if (Array.isArray(shape)) return shape.some((point) => point[0] === seconds && point[1] === value)
            const column = Math.floor((seconds - shape.fromSeconds) / step)
            const holds = (at) =>
              typeof shape.low[at] === 'number' && shape.low[at] <= value && value <= shape.high[at]
            return [column - 1, column, column + 1].some(holds)
          }
          expect(raw.filter((sample) => !isDrawn(sample))).toEqual([])

          // A line to a sample just outside the window is partly in it.
          const before = rawWithin(rows, channel, { min: -Infinity, max: time.min }).at(-1)
          const after = rawWithin(rows, channel, { min: time.max + 1e-6, max: Infinity }).at(0)
          const [low, high] = extremesOf(
            [before, ...raw, after].map((each) => each?.value).filter(Number.isFinite),
          )
          const slack = 1e-9 * Math.max(Math.abs(low), Math.abs(high))
          expect(
            drawnValues(trace, time).filter((value) => value < low - slack || value > high + slack),
          ).toEqual([])
        },
      ),
      { numRuns: 120 },
    )
  })
})

describe('a picture', () => {
  const flat = new Array(40_000).fill(5)
  const spiked = recordingOf(rowsOf(flat.with(23_456, 900)))
  const spikeSeconds = START + 2345.6

  test.each([1, 30, 1000, 4000, 40_000])('shows a one-sample spike in a window of %i s', (seconds) => {
    const time = { min: spikeSeconds - 0.6 * seconds, max: spikeSeconds + 0.4 * seconds }
    expect(extremesOf(drawnValues(pictureOf(spiked, [0], time, 200).traces[0], time))).toEqual([5, 900])
  })

  test('reads by the column, not by the sample', () => {
    const { recording } = reopen(new MemoryBytes(bytesOf(spiked)), 'f')
    const read = vi.spyOn(recording.bytes, 'read')
    const { shape } = pictureOf(recording, [0], recording.extent, 50).traces[0]
    const bytesRead = read.mock.results.reduce((sum, { value }) => sum + value.length, 0)
    // Up to 8 spans for each column, of about 80 bytes each. The rows alone are over 600,000 bytes.
    expect(bytesRead).toBeLessThan(50 * 8 * 80)
    expect(shape.low).toHaveLength(51)
  })

  test('leaves a gap empty, and joins samples that are merely far apart', () => {
    const at = (seconds, value) => ({ seconds, channels: [0], values: [value] })
    const dense = Array.from({ length: 100 }, (_, row) => at(row / 100, 0))
    const rows = [...dense, at(4.5, 40), at(7.5, Number.NaN), at(9.5, 7)]
    const { shape, gaps } = pictureOf(recordingOf(rows), [0], { min: 0, max: 10 }, 10).traces[0]
    expect(shape.high).toEqual([0, 10, 20, 30, 40, null, null, null, null, 7, null])
    expect(gaps).toEqual([{ min: 5, max: 9 }])
    const asBit = recordingOf(rows, [penOf(0, { isBit: true })])
    expect(pictureOf(asBit, [0], { min: 0, max: 10 }, 10).traces[0].shape.high.slice(0, 5)).toEqual([
      0, 0, 0, 0, 40,
    ])
  })

  test('shows the weightiest of marks that are too close to tell apart', () => {
    const recording = recordingOf(rowsOf([1, 2]))
    for (const kind of ['write', 'trigger', 'write']) recording.addMark({ seconds: START, kind, text: kind })
    const { marks } = pictureOf(recording, [0], { min: START - 5, max: START + 5 }, 500)
    expect(marks).toEqual([{ seconds: START, kind: 'trigger', text: 'trigger', others: 2 }])
  })
})

test('a cursor reads the last sample, and nothing in a gap or past an end', () => {
  const recording = recordingOf(rowsOf([1, 2, Number.NaN, 4, 5]))
  const times = [-0.1, 0, 0.05, 0.15, 0.25, 0.35, 0.4, 0.5]
  expect(times.map((seconds) => valueAt(recording, 0, START + seconds))).toEqual([
    null,
    1,
    1,
    null,
    null,
    4,
    5,
    null,
  ])
})

test('a counter near the top of its range keeps a small deviation, and a negative factor swaps the extremes', () => {
  const recording = recordingOf(
    rowsOf(Array.from({ length: 10_001 }, (_, row) => 2e9 + [0, 1, -1][row && 1 + (row % 2)])),
  )
  const [measured] = measure(recording, [0], [START, START + 1000])
  const scaled = inUnits(measured, { unit: '', perCount: -2, offset: 4e9 })
  expect([scaled.min, scaled.max]).toEqual([-2, 2])
  expect(scaled.deviation).toBeCloseTo(2, 5)
})
