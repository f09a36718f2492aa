import { readFileSync } from 'node:fs'
import { allRows, anySeed, bytesOf, penOf, recordingOf, roughRows, rowsOf, START } from '@test/support/trends'
import fc from 'fast-check'
import { describe, expect, test, vi } from 'vitest'
import { MAX_MARKS_OF_A_KIND } from '../marks'
import { measure } from '../measure'
import { MemoryBytes } from './bytes'
import { appendFrame, KIND } from './frames'
import { packNumbers, unpackNumbers } from './numbers'
import { Recording } from './recording'
import { reopen } from './reopen'

const open = (bytes) => reopen(new MemoryBytes(bytes), 'night.ftrend')
const expectSameRows = (found, wanted) => expect(JSON.stringify(found)).toBe(JSON.stringify(wanted))

test('every number comes back as it went in', () => {
  const anyNumber = fc.oneof(fc.double(), fc.integer({ min: -40_000, max: 40_000 }), fc.nat(300))
  fc.assert(
    fc.property(fc.array(anyNumber), (numbers) => {
      expect(unpackNumbers(packNumbers(numbers))).toEqual(numbers.map((number) => number + 0))
    }),
  )
})

test('a row is laid out as the format says, with the CRC that zlib gives', () => {
  const bytes = bytesOf(recordingOf([{ seconds: 1.5, channels: [0, 1, 2], values: [7, -2, Number.NaN] }]))
  const frame = '52110000' + '02000000000000f83f' + '1017' + '1101feff' + '1200' + '6e16b632'
  expect(Buffer.from(bytes).toString('hex')).toBe(Buffer.from('ferrule-trend 1\n').toString('hex') + frame)
})

test('a version 1 file opens whole', () => {
  const { recording, unreadBytes } = open(readFileSync('test/fixtures/recording-v1.ftrend'))
  expect([unreadBytes, recording.isEnded]).toEqual([0, true])
  expect([...recording.pens.values()]).toEqual([
    penOf(0, { name: 'Température', scale: { unit: '°C', perCount: 0.1, offset: 0 } }),
    penOf(1, { address: '%M1', isBit: true }),
  ])
  expect(recording.marks).toEqual([{ seconds: START + 30, kind: 'note', text: 'Door opened' }])
  // It holds the ramp 0 to 599, and a bit that is on for the last third, with one failed read.
  expect(allRows(recording).map(({ values }) => values[0])).toEqual([...Array(600).keys()])
  expect(measure(recording, [0, 1], [START, START + 60])).toMatchObject([
    { samples: 600, min: 0, max: 599, mean: expect.closeTo(299.5) },
    { samples: 599, gaps: 1, mean: expect.closeTo(200 / 599, 6) },
  ])
})

describe('a file that was not closed', () => {
  const rows = roughRows(7, 2600)
  const recording = Recording.create(new MemoryBytes())
  recording.describe(penOf(0))
  /** The least size that holds each row and its mark, if it has one. */
  const ends = rows.map((row, at) => {
    const offset = recording.bytes.size
    recording.addRow(row)
    const rowEnd = offset + 8 + recording.bytes.read(offset + 1, 1)[0]
    if (at % 900 === 0) recording.addMark({ seconds: row.seconds, kind: 'note', text: `N${at}` })
    return { rowEnd, markEnd: recording.bytes.size }
  })
  const whole = bytesOf(recording)
  const rowsBefore = (size) => ends.filter(({ rowEnd }) => rowEnd <= size).length
  const anyPlace = fc.oneof(
    fc.integer({ min: 16, max: whole.length }),
    // In and around the nodes, of which the one at 1024 rows is two.
    fc
      .tuple(fc.constantFrom(127, 1023, 2431), fc.nat(2500))
      .map(([row, more]) => ends[row].rowEnd + more - 50),
  )

  test('cut at any byte, has every whole row and mark before the cut', () => {
    fc.assert(
      fc.property(anyPlace, (size) => {
        const { recording: found } = open(whole.slice(0, size))
        expectSameRows(allRows(found), rows.slice(0, rowsBefore(size)))
        expect(found.marks).toHaveLength(
          ends.filter(({ markEnd }, at) => at % 900 === 0 && markEnd <= size).length,
        )
        expect(found.isEnded).toBe(false)
      }),
      { numRuns: 60 },
    )
  })

  test('with a tail of zeros, noise or its own earlier bytes, opens up to the damage', () => {
    const anyTail = fc.oneof(
      fc.constant(new Uint8Array(300_000)),
      fc.uint8Array({ minLength: 20, maxLength: 500 }),
      fc.constant(whole.slice(0, 30_000)),
    )
    fc.assert(
      fc.property(anyPlace, anyTail, (size, tail) => {
        fc.pre(tail[0] !== whole[size])
        const { recording: found, unreadBytes } = open(Buffer.concat([whole.slice(0, size), tail]))
        expectSameRows(allRows(found), rows.slice(0, rowsBefore(size)))
        expect(unreadBytes).toBeGreaterThanOrEqual(tail.length)
      }),
      { numRuns: 40 },
    )
  })

  test('with any byte changed, says so, and gives no value that was not recorded', () => {
    const recorded = new Set(rows.map((row) => JSON.stringify(row)))
    fc.assert(
      fc.property(anyPlace, fc.integer({ min: 1, max: 255 }), (place, flip) => {
        fc.pre(place < whole.length)
        const { recording: found, unreadBytes } = open(whole.with(place, whole[place] ^ flip))
        const read = allRows(found).filter(({ values }) => values.some(Number.isFinite))
        expect(read.filter((row) => !recorded.has(JSON.stringify(row)))).toEqual([])
        expect(found.isDamaged || unreadBytes > 0).toBe(true)
      }),
      { numRuns: 40 },
    )
  })

  test('has each of many marks once and in order, and finds them in few reads', () => {
    const marked = recordingOf([])
    const sizes = rowsOf(new Array(1000).fill(1)).map((row, at) => {
      marked.addRow(row)
      marked.addMark({ seconds: START, kind: 'write', text: String(at) })
      return marked.bytes.size
    })
    for (const count of [1, 63, 64, 65, 128, 129, 192, 1000]) {
      const bytes = new MemoryBytes(marked.bytes.read(0, sizes[count - 1]))
      const read = vi.spyOn(bytes, 'read')
      expect(reopen(bytes, 'f').recording.marks.map(({ text }) => Number(text))).toEqual([
        ...Array(count).keys(),
      ])
      expect(read.mock.calls.length).toBeLessThan(600)
    }
  })

  test('opens from a few of its bytes', () => {
    const bytes = new MemoryBytes(bytesOf(recordingOf(rowsOf(new Array(200_000).fill(1)))))
    const read = vi.spyOn(bytes, 'read')
    expect(reopen(bytes, 'f').recording.extent).toEqual({ min: START, max: START + 19_999.9 })
    expect(read.mock.results.reduce((sum, { value }) => sum + value.length, 0)).toBeLessThan(bytes.size / 10)
  })
})

test('frames with a good CRC and any contents never hang or throw', () => {
  const anyFrame = fc.tuple(fc.constantFrom(...Object.values(KIND)), fc.uint8Array({ maxLength: 80 }))
  fc.assert(
    fc.property(anySeed, fc.array(anyFrame, { maxLength: 5 }), (seed, frames) => {
      const { bytes } = recordingOf(roughRows(seed, 3))
      for (const [kind, payload] of frames) appendFrame(bytes, kind, payload)
      expect(allRows(reopen(bytes, 'f').recording).length).toBeGreaterThanOrEqual(3)
    }),
  )
})

test.each([
  ['ferrule-trend 2\n', /newer Ferrule \(format 2\)/],
  ['time,%MW0\n', /night.ftrend is not a Ferrule recording/],
  ['', /not a Ferrule recording/],
])('a file that begins %j is refused by name', (text, message) => {
  expect(() => open(Buffer.from(text))).toThrow(message)
})

test('time never runs back, and an infinite float is a gap', () => {
  const rows = [5, 3, 6].map((seconds, at) => ({ seconds, channels: [0], values: [[1, 2, Infinity][at]] }))
  const found = allRows(open(bytesOf(recordingOf(rows))).recording)
  expect(found.map(({ seconds, values }) => [seconds, ...values])).toEqual([
    [5, 1],
    [5, 2],
    [6, Number.NaN],
  ])
})

test('a flood of one kind of mark says where it is cut off, and leaves room for the others', () => {
  const recording = recordingOf([])
  for (let at = 0; at < MAX_MARKS_OF_A_KIND + 5; at++)
    recording.addMark({ seconds: at, kind: 'write', text: 'w' })
  recording.addMark({ seconds: 1e6, kind: 'trigger', text: 't' })
  expect(recording.marks).toHaveLength(MAX_MARKS_OF_A_KIND + 1)
  expect(recording.marks.slice(-2).map(({ text }) => text)).toEqual([
    'The last Write mark that there is room for. w',
    't',
  ])
})
