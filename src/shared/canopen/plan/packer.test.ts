import fc from 'fast-check'
import { expect, test } from 'vitest'
import { pack } from './packer'

const objectsOf = (widths) => widths.map((bits, at) => ({ index: 0x2000 + at, subIndex: 0, bits }))
const empty = (rooms) => rooms.map((room) => ({ held: [], room }))
const sum = (numbers) => numbers.reduce((total, each) => total + each, 0)
const fits = (widths, room) =>
  widths.length <= room && sum(widths) <= 64 && sum(widths.map((bits) => (bits > 16 ? 2 : 1))) <= 8

/** Tries every way. */
function fewest(widths, rooms, bins = rooms.map(() => [])) {
  if (widths.length === 0) return bins.filter((bin) => bin.length > 0).length
  const [first, ...rest] = widths
  const ways = bins.map((bin, at) =>
    fits([...bin, first], rooms[at]) ? fewest(rest, rooms, bins.with(at, [...bin, first])) : Infinity,
  )
  return Math.min(...ways)
}

test('finds the two PDOs that filling in order of size misses', () => {
  // In order, the two long objects share one PDO, and ten bits then need two more.
  const packed = pack(objectsOf([32, 32, ...Array(10).fill(1)]), empty([8, 8, 8]))
  expect(packed.filter((bin) => bin.length > 0)).toHaveLength(2)
})

test('uses as few PDOs as trying every way does', () => {
  const widths = fc.array(fc.constantFrom(1, 8, 16, 24, 32), { maxLength: 7 })
  const rooms = fc.array(fc.constantFrom(1, 2, 4, 8), { minLength: 1, maxLength: 4 })
  fc.assert(
    fc.property(widths, rooms, (wanted, sizes) => {
      const objects = objectsOf(wanted)
      const packed = pack(objects, empty(sizes))
      expect(packed?.filter((bin) => bin.length > 0).length ?? Infinity).toBe(fewest(wanted, sizes))
      if (!packed) return
      expect(packed.flat().sort((a, b) => a.index - b.index)).toEqual(objects)
      expect(
        packed.every((bin, at) =>
          fits(
            bin.map(({ bits }) => bits),
            sizes[at],
          ),
        ),
      ).toBe(true)
    }),
  )
})

test('fills all sixteen PDOs to the last bit', () => {
  const widths = Array(16).fill([32, 16, 8, 8]).flat()
  expect(pack(objectsOf(widths), empty(Array(32).fill(8))).filter((bin) => bin.length > 0)).toHaveLength(16)
})
