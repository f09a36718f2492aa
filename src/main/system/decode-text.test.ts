import fc from 'fast-check'
import { expect, test } from 'vitest'
import { decodeText } from './decode-text'

const HEADER = 'Zeit;Stellgröße;T (°C)\n0;1;2\n'

test('any text survives UTF-8 and UTF-16, with or without a byte-order mark', () => {
  fc.assert(
    fc.property(
      fc.string({ unit: 'grapheme', maxLength: 5 }),
      fc.constantFrom('', '\ufeff'),
      (extra, mark) => {
        const text = HEADER.repeat(3) + extra
        const wide = () => Buffer.from(mark + text, 'utf16le')
        for (const bytes of [Buffer.from(mark + text), wide(), wide().swap16()])
          expect(decodeText(bytes)).toBe(text)
      },
    ),
  )
})

test('a Windows code page is read', () => expect(decodeText(Buffer.from(HEADER, 'latin1'))).toBe(HEADER))

test('a workbook is refused by name', () =>
  expect(() => decodeText(Buffer.from('PK\x03\x04abc'))).toThrow(/as CSV/))
