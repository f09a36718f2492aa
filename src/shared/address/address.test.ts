import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { UsageError } from '../problem'
import { formatAddress, parseAddress } from './address'
import { decodeValue, encodeValue, parseValue } from './values'

describe('addresses', () => {
  test.each([
    ['%mw100', '%MW100'],
    ['MW100', '%MW100'],
    [' %M007 ', '%M7'],
    ['%MW110:x0', '%MW110:X0'],
    ['%MW110.15', '%MW110:X15'],
    ['mf20', '%MF20'],
  ])('%s is %s', (typed, standard) => expect(formatAddress(parseAddress(typed))).toBe(standard))

  test.each(['', '%MW', '%MW-1', '%MW1:X16', '%MD2:X0', '%MD65535', '40101'])('"%s" is refused', (typed) =>
    expect(() => parseAddress(typed)).toThrow(UsageError),
  )

  test('an input says that Modbus cannot reach it', () =>
    expect(() => parseAddress('%IW1.0')).toThrow(/copy it/))

  test('any text gives an address that reads back the same, or a usage error', () => {
    const text = fc.oneof(fc.string(), fc.stringMatching(/^%?[Mm][WDFw]?\d{1,6}(:X\d{1,2})?$/))
    fc.assert(
      fc.property(text, (typed) => {
        let address = null
        try {
          address = parseAddress(typed)
        } catch (error) {
          return error instanceof UsageError
        }
        expect(parseAddress(formatAddress(address))).toEqual(address)
        return true
      }),
    )
  })
})

describe('values', () => {
  test.each([
    ['%MW0', -3, [0xfffd]],
    ['%MD0', 0x12345678, [0x5678, 0x1234]],
    ['%MD0', -2, [0xfffe, 0xffff]],
    ['%MF0', 1.5, [0x0000, 0x3fc0]],
    ['%MF0', 0.1, [0xcccd, 0x3dcc]],
  ])('%s = %s is low word first', (name, value, cells) => {
    expect(encodeValue(parseAddress(name), value, [])).toEqual(cells)
    expect(decodeValue(parseAddress(name), cells)).toBe(value)
  })

  test('a bit of a word leaves the other fifteen alone', () => {
    fc.assert(
      fc.property(fc.nat(0xffff), fc.nat(15), fc.boolean(), (word, bit, state) => {
        const digits = [...word.toString(2).padStart(16, '0')].with(15 - bit, state ? '1' : '0')
        expect(encodeValue(parseAddress(`%MW0:X${bit}`), state, [word])).toEqual([
          Number.parseInt(digits.join(''), 2),
        ])
      }),
    )
  })

  test('every double word and float survives the wire', () => {
    const through = (name, value) =>
      decodeValue(parseAddress(name), encodeValue(parseAddress(name), value, []))
    fc.assert(fc.property(fc.integer(), (value) => through('%MD0', value) === value))
    fc.assert(
      fc.property(fc.float({ noNaN: true }), (value) => Math.fround(through('%MF0', value)) === value),
    )
  })

  test('16#800A is -32758', () => expect(parseValue(parseAddress('%MW0'), '16#800A')).toBe(-32758))

  test.each([
    ['%MW0', '32768'],
    ['%MW0', '0x10000'],
    ['%MW0', '1.5'],
    ['%MW0', ''],
    ['%M0', '2'],
    ['%MF0', '1e39'],
    ['%MD0', '2147483648'],
  ])('%s = "%s" is refused, not wrapped', (name, text) =>
    expect(() => parseValue(parseAddress(name), text)).toThrow(UsageError),
  )
})
