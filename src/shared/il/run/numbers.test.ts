import { plc } from '@test/support/plc'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'

/** Runs operations once, and checks each named value. %S18 must stay clear unless it is named. */
function check(operations, given, expected) {
  const program = plc(`LD 1; ${operations}`).set(given).scan()
  for (const [name, value] of Object.entries({ '%S18': 0, '%S20': 0, ...expected })) {
    if (Number.isInteger(value) || !Number.isFinite(value)) expect(program.get(name), name).toBe(value)
    else expect(program.get(name), name).toBeCloseTo(value, 4)
  }
}

const TABLE = { '%MD30': 10, '%MD32': 20, '%MD34': 30, '%MD36': 40 }

describe('words and double words', () => {
  test.each([
    ['[%MW0 := %MW1 + 100]', { '%MW1': 5 }, { '%MW0': 105 }],
    // The guide's own overflow.
    ['[%MW0 := %MW1 + %MW2]', { '%MW1': 23241, '%MW2': 21853 }, { '%MW0': -20442, '%S18': 1 }],
    ['[%MW0 := %MW1 - 1]', { '%MW1': -32768 }, { '%S18': 1 }],
    ['[%MW0 := %MW1 * -3]', { '%MW1': 7 }, { '%MW0': -21 }],
    ['[%MW0 := %MW1 * 200]', { '%MW1': 200 }, { '%S18': 1 }],
    ['[%MW0 := %MW1 / 2]; [%MW2 := %MW1 REM 2]', { '%MW1': -7 }, { '%MW0': -3, '%MW2': -1 }],
    ['[%MW0 := %MW1 REM 2]', { '%MW1': -8 }, { '%MW0': 0 }],
    ['[%MW0 := %MW1 / -2]', { '%MW1': 1 }, { '%MW0': 0 }],
    ['[%MW0 := %MW1 / %MW2]', { '%MW1': 7 }, { '%S18': 1 }],
    ['[%MW0 := %MW1 REM %MW2]', { '%MW1': 7 }, { '%S18': 1 }],
    ['[%MW0 := %MW1 / -1]', { '%MW1': -32768 }, { '%S18': 1 }],
    ['[%MW0 := SQRT(%MW1)]', { '%MW1': 99 }, { '%MW0': 9 }],
    ['[%MW0 := SQRT(%MW1)]', { '%MW1': -1 }, { '%S18': 1 }],
    ['[INC %MW0]; [DEC %MD2]', {}, { '%MW0': 1, '%MD2': -1 }],
    ['[INC %MW0]', { '%MW0': 32767 }, { '%S18': 1 }],
    ['[%MD0 := ABS(%MD2)]', { '%MD2': -70000 }, { '%MD0': 70000 }],
    ['[%MD0 := %MD2 * 1000]', { '%MD2': 100000 }, { '%MD0': 100_000_000 }],
    ['[%MD0 := %MD2 + 1]', { '%MD2': 2 ** 31 - 1 }, { '%S18': 1 }],
    [
      '[%MW0 := %MW1 AND 16#0FF0]; [%MW2 := %MW1 OR #F]',
      { '%MW1': 0x1234 },
      { '%MW0': 0x230, '%MW2': 0x123f },
    ],
    ['[%MW0 := %MW1 XOR 16#FFFF]; [%MW2 := NOT(%MW1)]', { '%MW1': 5 }, { '%MW0': -6, '%MW2': -6 }],
    ['[%MW0 := SHL(%MW1, 4)]', { '%MW1': 0x1234 }, { '%MW0': 0x2340, '%S17': 1 }],
    ['[%MW0 := SHR(%MW1, 1)]', { '%MW1': -2, '%S17': 1 }, { '%MW0': 0x7fff, '%S17': 0 }],
    ['[%MW0 := ROL(%MW1, 4)]', { '%MW1': 0x1234 }, { '%MW0': 0x2341, '%S17': 1 }],
    ['[%MW0 := ROR(%MW1, 3)]', { '%MW1': 0b100 }, { '%MW0': -32768, '%S17': 1 }],
    [
      '[%MD0 := SHL(%MD2, 16)]; [%MD4 := ROR(%MD2, 8)]',
      { '%MD2': 0x1234 },
      { '%MD0': 0x12340000, '%MD4': 0x34000012 },
    ],
    // The guide's 2450.
    ['[%MW0 := BTI(%MW5)]; [%MW1 := ITB(%MW0)]', { '%MW5': 0x2450 }, { '%MW0': 2450, '%MW1': 0x2450 }],
    ['[%MD0 := ITB(%MD2)]', { '%MD2': 12345678 }, { '%MD0': 0x12345678 }],
    ['[%MW0 := BTI(%MW5)]', { '%MW5': 0x12a4 }, { '%S18': 1 }],
    ['[%MW0 := ITB(%MW5)]', { '%MW5': 10000 }, { '%S18': 1 }],
    ['[%MW0 := LW(%MD2)]; [%MW1 := HW(%MD2)]', { '%MD2': 0x1234ffff }, { '%MW0': -1, '%MW1': 0x1234 }],
    ['[%MD0 := CONCATW(%MW5, 2)]; [%MD2 := DWORD(%MW5)]', { '%MW5': -1 }, { '%MD0': 0x2ffff, '%MD2': -1 }],
    ['[%MD10 := 16#00010002]', {}, { '%MW10': 2, '%MW11': 1 }],
    ['[%MW0 := (%MW1 + 2) * 3 - 8 / 2]', { '%MW1': 1 }, { '%MW0': 5 }],
    ['LD 0; [%MW0 := 1]', {}, { '%MW0': 0 }],
    ['(*@ %KW3 -7 *); (*@ %KF4 1.5 *); [%MW0 := %KW3]; [%MF2 := %KF4]', {}, { '%MW0': -7, '%MF2': 1.5 }],
  ])('%s with %j', check)

  test('a sum sets %S18 exactly when it does not fit', () => {
    const word = fc.integer({ min: -32768, max: 32767 })
    const program = plc('LD 1; R %S18; [%MW0 := %MW1 + %MW2]')
    fc.assert(
      fc.property(word, word, (a, b) => {
        program.set({ '%MW1': a, '%MW2': b }).scan()
        expect(program.all('%MW0', '%S18')).toEqual([
          Int16Array.of(a + b)[0],
          Number(a + b > 32767 || a + b < -32768),
        ])
      }),
    )
  })

  test.each([
    ['>', '001'],
    ['>=', '011'],
    ['<', '100'],
    ['<=', '110'],
    ['=', '010'],
    ['<>', '101'],
  ])('comparing with %s', (relation, expected) =>
    expect(plc(`LD [%MW0 ${relation} 5]; ST %M0`).diagram({ '%MW0': '456' }, '%M0')).toEqual([expected]),
  )
})

describe('bit strings, tables and indexes', () => {
  test.each([
    ['[%MW100 := %I0:16]', { '%I0.0': 1, '%I0.15': 1 }, { '%MW100': -32767 }],
    ['[%MW100 := %I0.0:3]', { '%MW100': -1, '%I0.1': 1, '%I0.3': 1 }, { '%MW100': 2 }],
    ['[%Q0:8 := %M64:8]', { '%M66': 1, '%M72': 1 }, { '%Q0.2': 1, '%Q0.8': 0 }],
    ['[%M104:16 := 16#8001]', {}, { '%M104': 1, '%M105': 0, '%M119': 1 }],
    ['[%MW0:10 := 100]', {}, { '%MW0': 100, '%MW9': 100, '%MW10': 0 }],
    ['[%MW1:2 := %MW0:2]', { '%MW0': 1, '%MW1': 2 }, { '%MW1': 1, '%MW2': 2 }],
    ['[%MF0:3 := 1.5]; [%MF10:3 := %MF0:3]', {}, { '%MF14': 1.5, '%MF16': 0 }],
    // The guide's example of an index.
    ['[%MW108[%MW2] := 7]', { '%MW2': 12 }, { '%MW120': 7, '%MW108': 0 }],
    ['[%MD0 := %MD28[%MW5]]', { ...TABLE, '%MW5': 4 }, { '%MD0': 20 }],
    ['[%MW108[%MW2] := 7]', { '%MW2': 92 }, { '%MW108': 7, '%S20': 1 }],
    ['[%MW108[%MW2] := 7]', { '%MW2': -109 }, { '%MW108': 7, '%S20': 1 }],
    ['[%MD4 := SUM_ARR(%MD30:4)]', TABLE, { '%MD4': 100 }],
    ['[%MD4 := SUM_ARR(%MD30:4)]', { ...TABLE, '%MD30': 2 ** 31 - 1 }, { '%S18': 1 }],
    [
      '(*@ %KD0 10 *); (*@ %KD2 20 *); (*@ %KD4 60 *); [%MW5 := EQUAL_ARR(%MD30:4, %KD0:4)]',
      TABLE,
      { '%MW5': 2 },
    ],
    ['[%MW5 := EQUAL_ARR(%MD30:4, %MD30:4)]', TABLE, { '%MW5': -1 }],
    ['[%MW5 := FIND_EQR(%MD30:4, %MD0)]', { ...TABLE, '%MD0': 30 }, { '%MW5': 2 }],
    [
      '[%MW5 := FIND_GTR(%MD30:4, %MD0)]; [%MW6 := FIND_LTR(%MD30:4, %MD0)]',
      { ...TABLE, '%MD0': 10 },
      { '%MW5': 1, '%MW6': -1 },
    ],
    ['[%MD0 := MAX_ARR(%MD30:4)]; [%MD2 := MIN_ARR(%MD30:4)]', TABLE, { '%MD0': 40, '%MD2': 10 }],
    ['[%MW5 := OCCUR_ARR(%MD30:6, %MD0)]', TABLE, { '%MW5': 2 }],
    ['[%MF0 := MEAN(%MF10:2)]', { '%MF10': 1, '%MF12': 2 }, { '%MF0': 1.5 }],
    ['[ROL_ARR(1, %MD30:4)]', TABLE, { '%MD30': 40, '%MD32': 10 }],
    ['[ROR_ARR(1, %MD30:4)]', TABLE, { '%MD30': 20, '%MD36': 10 }],
    ['[ROR_ARR(-1, %MD30:4)]; [SORT_ARR(0, %MD30:4)]', TABLE, TABLE],
    ['[SORT_ARR(-1, %MD30:4)]', TABLE, { '%MD30': 40, '%MD36': 10 }],
    ['[SORT_ARR(1, %MD30:4)]', { ...TABLE, '%MD30': 100 }, { '%MD30': 20, '%MD36': 100 }],
  ])('%s with %j', check)

  const CURVE = { '%MF4': 0, '%MF6': 10, '%MF8': 2, '%MF10': 20, '%MF12': 4, '%MF14': 0 }
  test.each([
    [8, { '%MF0': 3 }, { '%MW20': 0, '%MF2': 10 }],
    [8, { '%MF0': 0.5 }, { '%MW20': 0, '%MF2': 12.5 }],
    [8, { '%MF12': 1 }, { '%MW20': 1 }],
    [8, { '%MF0': -1 }, { '%MW20': 2 }],
    [8, { '%MF0': 5 }, { '%MW20': 4 }],
    [7, {}, { '%MW20': 8 }],
  ])('LKUP over %i floats with %j', (size, given, expected) =>
    check(`[%MW20 := LKUP(%MF0, ${size})]`, { ...CURVE, ...given }, expected),
  )
})

describe('floats', () => {
  test.each([
    ['%MF2 + 129.7', 0.3, 130],
    ['%MF2 - 0.5', 2, 1.5],
    ['%MF2 * 2.5E+2', 0.5, 125],
    ['%MF2 / 4.0', 1, 0.25],
    ['%MF2 + 1.0', 16777216, 16777216],
    ['%MF2 * 1.0E-30', 1e-10, 0],
    ['SQRT(%MF2)', 2.25, 1.5],
    ['ABS(%MF2)', -2.5, 2.5],
    ['TRUNC(%MF2)', -7.7, -7],
    ['LOG(%MF2)', 1000, 3],
    ['LN(%MF2)', 2, Math.LN2],
    ['EXP(%MF2)', 2, 7.38906],
    ['EXPT(%MF2, 3)', 1.5, 3.375],
    ['SIN(%MF2)', Math.PI / 6, 0.5],
    ['COS(%MF2)', Math.PI / 3, 0.5],
    ['TAN(%MF2)', 0.5, 0.5463],
    ['ASIN(%MF2)', 0.5, Math.PI / 6],
    ['ACOS(%MF2)', -1, Math.PI],
    ['ATAN(%MF2)', 1, Math.PI / 4],
    ['DEG_TO_RAD(%MF2)', -90, 1.5 * Math.PI],
    ['RAD_TO_DEG(%MF2)', 7, 41.07046],
  ])('%s of %d is %d', (expression, given, expected) =>
    check(`[%MF0 := ${expression}]`, { '%MF2': given }, { '%MF0': expected }),
  )

  test.each([
    ['SQRT(%MF2)', -1, Number.NaN, 1],
    ['LN(%MF2)', 0, Number.NaN, 1],
    ['ACOS(%MF2)', 2, Number.NaN, 1],
    ['DEG_TO_RAD(%MF2)', 8e5, Number.NaN, 1],
    ['%MF2 / 0.0', -1, -Infinity, 4],
    ['%MF2 * 10.0', 3e38, Infinity, 8],
  ])('%s of %d is %d, with the cause %i', (expression, given, expected, cause) =>
    check(`[%MF0 := ${expression}]`, { '%MF2': given }, { '%MF0': expected, '%S18': 1, '%SW17': cause }),
  )

  // All of these are the guide's examples.
  test.each([
    ['[%MD0 := TRUNC(%MF2)]', { '%MF2': 927.8904 }, { '%MD0': 927 }],
    ['[%MD0 := TRUNC(%MF2)]', { '%MF2': 45.678e20 }, { '%MD0': 2147483647, '%S18': 1 }],
    ['[%MD0 := TRUNC(%MF2)]', { '%MF2': -94.56e13 }, { '%MD0': -2147483648, '%S18': 1 }],
    ['[%MF0 := INT_TO_REAL(%MW5)]', { '%MW5': 147 }, { '%MF0': 147 }],
    ['[%MF0 := DINT_TO_REAL(%MD4)]', { '%MD4': 68905000 }, { '%MF0': 6.8905e7 }],
    ['[%MW0 := REAL_TO_INT(%MF2)]', { '%MF2': 5978.6 }, { '%MW0': 5979 }],
    [
      '[%MW0 := REAL_TO_INT(%MF2)]; [%MW1 := REAL_TO_INT(%MF4)]',
      { '%MF2': 10.5, '%MF4': 11.5 },
      { '%MW0': 10, '%MW1': 12 },
    ],
    ['[%MW0 := REAL_TO_INT(%MF2)]', { '%MF2': 40000 }, { '%S18': 1 }],
    ['[%MD0 := REAL_TO_DINT(%MF2)]', { '%MF2': -1235978.6 }, { '%MD0': -1235979 }],
  ])('%s with %j', check)
})

// All of these are the guide's examples.
describe('text', () => {
  const wordsOf = (text, first) =>
    Object.fromEntries(
      text.match(/..?/gs).map((pair, at) => [`%MW${first + at}`, Buffer.from(`${pair}\0`).readInt16LE()]),
    )
  const DIGITS = { '%MW10': 0x3932, '%MW11': 0x3133, '%MW12': 0x2038, '%MW13': 0x3820 }
  const FLOAT = { '%MW10': 0x382d, '%MW11': 0x322e, '%MW12': 0x3536, '%MW13': 0x2b65, '%MW14': 0x2032 }

  test.each([
    ['[%MW20 := ASCII_TO_INT(%MW10)]', DIGITS, { '%MW20': 29318 }],
    ['[%MW20 := ASCII_TO_INT(%MW12)]', DIGITS, { '%MW20': 8 }],
    ['[%MW20 := ASCII_TO_INT(%MW13)]', DIGITS, { '%MW20': 0, '%S18': 1 }],
    ['[%MW20 := ASCII_TO_INT(%MW10)]', wordsOf('-40000', 10), { '%MW20': -32768, '%S18': 1 }],
    ['[%MW10:4 := INT_TO_ASCII(%MW1)]', { '%MW1': 123 }, { '%MW10': 0x3231, '%MW11': 0x0d33 }],
    [
      '[%MW10:4 := INT_TO_ASCII(%MW1)]',
      { '%MW1': 45, '%MW12': 9 },
      { '%MW10': 0x3534, '%MW11': 0x000d, '%MW12': 9 },
    ],
    ['[%MF20 := ASCII_TO_FLOAT(%MW10)]', FLOAT, { '%MF20': -826.5 }],
    ['[%MF20 := ASCII_TO_FLOAT(%MW12)]', FLOAT, { '%MF20': 6500 }],
    ['[%MF20 := ASCII_TO_FLOAT(%MW11)]', FLOAT, { '%MF20': Number.NaN, '%S18': 1, '%SW17': 1 }],
    ['[%MW10:7 := FLOAT_TO_ASCII(%MF0)]', { '%MF0': 0.000000921 }, wordsOf('9.21e-07\r', 10)],
    ['[%MW10:7 := FLOAT_TO_ASCII(%MF0)]', { '%MF0': 1234567800 }, wordsOf('1.23456e+09\r', 10)],
    ['[%MW10:7 := FLOAT_TO_ASCII(%MF0)]', { '%MF0': 9.87654321 }, wordsOf('9.87654\r', 10)],
    ['[%MW10:7 := FLOAT_TO_ASCII(%MF0)]', { '%MF0': 1234 }, wordsOf('1.234e+03\r', 10)],
    ['[%MW10:7 := ROUND(%MW1, 5)]', wordsOf('987654321\r', 1), wordsOf('987650000\r', 10)],
    ['[%MW10:7 := ROUND(%MW1, 8)]', wordsOf('-11.1 ', 1), wordsOf('-11.1 ', 10)],
  ])('%s with %j', check)
})

test('a PDO’s double word and float lie over two of its channels, the low word first', () => {
  const running = plc('LD 1; [%MW9 := %IWC1.0.5]; [%MD0 := %IWCD1.0.1]; [%QWCF1.3.6 := 1.5]')
  running.set({ '%IWC1.0.1': 0x5678, '%IWC1.0.2': 0x1234 }).scan()
  expect(running.all('%MD0', '%QWC1.3.6', '%QWC1.3.7')).toEqual([0x1234_5678, 0, 0x3fc0])
})
