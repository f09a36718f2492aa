import { linesOf, plc } from '@test/support/plc'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { baseOf } from '../../controllers/bases'
import { modelOf, PROFILES } from '../../controllers/profiles'
import { checkAgainstGuide } from '../guide-rules'
import { Machine } from '../run/machine'
import { asComment, parseProgram, requireRunnable } from './parse'

const faultsOf = (text) => parseProgram(linesOf(text)).faults

test.each([
  ['LD %I0.0; SX %Q0.0', 2, 1, /expected an instruction.*"SX"/],
  ['LD', 1, 3, /expected a bit.*line ends/],
  ['LD %MW0', 1, 4, /expected a bit/],
  ['LD %I0.0 %I0.1', 1, 10, /end of the line/],
  ['(* note *) ST %I0.0', 1, 15, /only be read/],
  ['LD %M256', 1, 4, /last %M is %M255/],
  ['LD [%MW0 5]', 1, 10, /one of > >=/],
  ['[%MW0 := ]', 1, 10, /expected a word, a number/],
  ['[%MW0 := 5', 1, 11, /"]"/],
  ['[%MW0 = 5]', 1, 7, /":="/],
  ['[%MW0 := 40000]', 1, 10, /a word can hold/],
  ['[%MF0 := %MW2 + 1.0]', 1, 17, /cannot be mixed/],
  ['[%MW0 := %SW0[%MW1]]', 1, 10, /%SW cannot be indexed/],
  ['[%MW0 := %I0.8:16]', 1, 10, /first 16/],
  ['[%MW0 := %M10:16]', 1, 10, /multiple of 8/],
  ['[%MW0:3 := %MW10:4]', 1, 12, /same type and length/],
  ['[%MW10 := INT_TO_ASCII(%MW1)]', 1, 11, /table of 4 words/],
  ['[%TM0.V := 1]', 1, 2, /only be read/],
  ['[ASI_CMD8 %MW0:2]', 1, 9, /position from 1 to 7/],
  ['[ASI_CMD1 %MW0:6]', 1, 11, /table of 2 words/],
  ['[CAN_CMD 1 %KW0:6]', 1, 12, /table of 2 or 6 words/],
  ['[%MD0 := %IWCD1.0.7]', 1, 10, /expected a word/],
  ['[PID 14]', 1, 6, /0 to 13/],
  ['LD 1; CU %TM0', 2, 1, /input of %TM: IN/],
  ['LD %M0; AND( %M1; ST %M2', 3, 1, /expected "\)"/],
  ['LD %M0; )', 2, 1, /AND\( or OR\(/],
  [`LD %M0; ${'AND( %M1; '.repeat(9)}${'); '.repeat(9)}`, 10, 1, /at most 8/],
  ['LD %M0; MRD', 2, 1, /an MPS/],
  ['BLK %TM0; LD 1; IN', 1, 1, /END_BLK/],
  ['JMP %L3', 1, 1, /%L3 to be defined/],
  ['%L1:; LD 1; %L1:; LD 1', 3, 1, /twice/],
  ['END; SR1:; LD 1; SR2; RET; SR2:; RET', 4, 1, /cannot call another/],
  ['=*= 1; LD 1; # 2', 3, 1, /step 2 to be defined/],
  ['LD 1 (* never closed; ST %M0', 1, 6, /"\*\)"/],
  ['(*@ %TM0 TON 2s 5 *)', 1, 14, /time base/],
  [`[%MW0 := ${'('.repeat(40)}1${')'.repeat(40)}]`, 1, 27, /nests at most/],
])('%s is refused at line %i, column %i', (text, line, column, message) =>
  expect(faultsOf(text)[0]).toEqual({ line, column, message: expect.stringMatching(message) }),
)

test.each([
  ['LD 1; [EXCH1 %MW10:20]', 'EXCH1'],
  ['LD 1; IN %PWM0', '%PWM0'],
  ['LD %MSG1.D', '%MSG1'],
  ['LD 1; [%MW0 := %VFC1.V]', '%VFC1'],
  ['LD 1; [%MW0 := CRC(%MW1)]', 'CRC'],
  ['BLK %READ_VAR1; LD %M10; EXECUTE; OUT_BLK; LD DONE; ST %M8; END_BLK; LD 1', '%READ_VAR1'],
  ['MULTIFB', 'MULTIFB'],
])('%s names %s, and does not run', (text, lacks) => {
  expect(faultsOf(text)).toMatchObject([{ lacks }])
  expect(() => requireRunnable(parseProgram(linesOf(text)), 'a.il')).toThrow(`lacks ${lacks}.`)
})

test('a listing may have line numbers, sections, small letters, tabs and comments over several lines', () => {
  const listing = `SECTION 1; (*SECTTITLE:Pump*); ---- (* header *); 0\tld\t%i0.0.1 (* one; two *); 1 and(n %m0; 2 ); 3 [ %mw0:=#1F ]; L4:; 5 LD 1`
  expect(plc(listing).set({ '%I0.1': 1 }).scan().get('%MW0')).toBe(31)
  expect([...parseProgram(linesOf(listing)).comments.values()]).toEqual(['Pump', 'header', 'one', 'two'])
})

test('users’ text in a comment never becomes an instruction or a setting', () => {
  const text = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.array(fc.constantFrom('*', ')', '(', '@', '\n', 'S %Q0.0', ' ')).map((parts) => parts.join('')),
  )
  fc.assert(
    fc.property(text, (typed) => {
      const { instructions, faults } = parseProgram(`${asComment(typed)}\nNOP`.split(/\r|\n/))
      expect([instructions.map(({ kind }) => kind), faults]).toEqual([['nop'], []])
    }),
    { numRuns: 500 },
  )
})

test('any mixture of tokens gives faults or a program that runs', () => {
  const operand = fc.constantFrom(
    '%MW1',
    '%MD2',
    '%MF4',
    '%M0',
    '%M8:8',
    '%MW0:4',
    '%MD0:2',
    '%MF0:2',
    '%MW1[%MW0]',
    '%SC0.1',
    '%KW0',
    '1',
    '-2.5',
    '#FFFF',
  )
  const name = fc.constantFrom(
    'SQRT',
    'SHL',
    'LKUP',
    'ROUND',
    'SUM_ARR',
    'FIND_EQR',
    'EQUAL_ARR',
    'SORT_ARR',
    'ASCII_TO_INT',
    'INT_TO_ASCII',
    'TRUNC',
    'NOT',
  )
  const call = fc
    .tuple(name, fc.array(operand, { minLength: 1, maxLength: 2 }))
    .map(([f, args]) => `${f}(${args})`)
  const value = fc.oneof(
    operand,
    call,
    fc
      .tuple(operand, fc.constantFrom('+', '/', 'REM', 'AND'), fc.oneof(operand, call))
      .map((parts) => parts.join(' ')),
  )
  const line = fc.oneof(
    fc.tuple(operand, value).map(([target, from]) => `[${target} := ${from}]`),
    fc.tuple(value, value).map(([left, right]) => `LD [${left} > ${right}]`),
    call.map((text) => `[${text}]`),
    fc.constantFrom(
      '%L0:',
      'JMPC %L0',
      'MPS',
      'MPP',
      'OR( %M1',
      ')',
      '=*= 1',
      '# 1',
      'SR0',
      'SR0:',
      'RET',
      'IN %TM0',
    ),
    fc.string(),
  )
  const machine = new Machine({ cycleMs: 10, wallMs: 0, words: 20 })
  fc.assert(
    fc.property(fc.array(line, { maxLength: 2 }), (lines) => {
      const program = parseProgram(['(*@ WATCHDOG 10ms *)', 'LD 1', ...lines])
      machine.load(program)
      expect(machine.run()).toBe(program.faults.length === 0)
      machine.scan()
    }),
    { numRuns: 4000 },
  )
})

test.each([
  ['LD %I0.9', /no %I0.9/],
  ['LD %M200', /128 %M/],
  ['LD %MW1500:X0', /first 1500/],
  ['LDR %Q0.0', /edges only/],
  ['LD 1; [%MF0 := 1.0]', /%MF/],
  ['LD 1; [%MW0 := %MW1 + %MW2 + 1]', /one operator/],
  ['LD [%MW0[%MW1] > 1]', /plain address/],
])('%s runs, but the guide does not allow it on a 16 I/O compact', (text, message) => {
  const [base, model] = [baseOf('TWDLCAA16DRF'), modelOf(PROFILES.twido, 'TWDLCAA16DRF')]
  expect(checkAgainstGuide(parseProgram(linesOf(text)), base, model)).toMatchObject([
    { message: expect.stringMatching(message) },
  ])
})
