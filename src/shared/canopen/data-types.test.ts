import fc from 'fast-check'
import { expect, test } from 'vitest'
import { DATA_TYPES, decodeValue, encodeValue, formatValue, parseValue, sizeOf } from './data-types'

test.each([
  ['UNSIGNED16', 0x06, '266', [0x0a, 0x01]],
  ['INTEGER16', 0x03, '-266', [0xf6, 0xfe]],
  ['INTEGER24', 0x10, '-2', [0xfe, 0xff, 0xff]],
  ['UNSIGNED64', 0x1b, '18446744073709551615', Array(8).fill(0xff)],
  ['REAL32', 0x08, '6.25', [0x00, 0x00, 0xc8, 0x40]],
  ['REAL32', 0x08, '0.1', [0xcd, 0xcc, 0xcc, 0x3d]],
  ['REAL64', 0x11, '-2', [0, 0, 0, 0, 0, 0, 0, 0xc0]],
  ['VISIBLE_STRING', 0x09, 'Ab', [0x41, 0x62]],
  ['UNICODE_STRING', 0x0b, 'A€', [0x41, 0x00, 0xac, 0x20]],
  ['OCTET_STRING', 0x0a, '01 A0', [0x01, 0xa0]],
])('%s %#: low byte first', (_, code, text, bytes) => {
  expect([...parseValue(code, text)]).toEqual(bytes)
  expect(formatValue(code, Uint8Array.from(bytes))).toBe(text)
})

test('takes hexadecimal as each manual writes it, and a decimal comma', () => {
  for (const text of ['0xFFFE', '16#fffe', 'FFFEh', ' -2 '])
    expect([...parseValue(0x03, text)]).toEqual([0xfe, 0xff])
  expect(parseValue(0x08, '6,25')).toEqual(parseValue(0x08, '6.25'))
})

test.each([
  [0x05, '256', /from 0 to 255/],
  [0x05, '-1', /from 0 to 255/],
  [0x02, '128', /from -128 to 127/],
  [0x06, '', /whole number/],
  [0x06, '1.5', /whole number/],
  [0x08, '1e39', /Give a number/],
  [0x0a, 'ABC', /pairs of hex/],
])('type %i refuses "%s"', (code, text, remedy) => {
  expect(() => parseValue(code, text)).toThrow(remedy)
})

test('drops the padding of an upload that gave no size', () => {
  expect(decodeValue(0x02, Uint8Array.of(0xff, 0x12, 0x34, 0x56))).toBe(-1)
  expect(decodeValue(0x09, Uint8Array.of(0x41, 0, 0, 0))).toBe('A')
})

test('every whole number comes back from its value and from both of its texts', () => {
  const whole = DATA_TYPES.filter(({ kind }) => kind === 'signed' || kind === 'unsigned')
  fc.assert(
    fc.property(
      fc.constantFrom(...whole),
      fc.uint8Array({ minLength: 8, maxLength: 8 }),
      ({ code }, random) => {
        const bytes = random.slice(0, sizeOf(code))
        expect(encodeValue(code, decodeValue(code, bytes))).toEqual(bytes)
        for (const radix of ['decimal', 'hex'])
          expect(parseValue(code, formatValue(code, bytes, radix))).toEqual(bytes)
      },
    ),
  )
})
