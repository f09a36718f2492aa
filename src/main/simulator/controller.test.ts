import { stepResponse } from '@test/support/judge'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { exampleProject } from '../services/project/examples'
import { Bench } from './bench'

function oven(example = 'oven') {
  const time = { seconds: 0 }
  const project = exampleProject(example)
  // Hours pass in these tests, and each scan of the agent costs time.
  project.controllers[0].simulation.scanMs = 500
  const [twido] = new Bench(project, () => time.seconds).controllers
  const ask = (hex) => twido.answer(Buffer.from(hex.replaceAll(' ', ''), 'hex')).toString('hex')
  const word = (index) => twido.answer(Buffer.of(3, 0, index, 0, 1)).readInt16BE(2)
  return { time, twido, ask, word }
}

test.each([
  ['03 000a 0002', '0304012c0384'],
  ['04 000a 0001', '0402012c'],
  ['01 0000 0003', '010101'],
  ['02 0000 0003', '020101'],
  ['03 00ff 0001', '03020000'],
  ['03 00ff 0002', '8302'],
  ['03 0000 007e', '8303'],
  ['01 0000 0081', '8103'],
  ['05 0005 1234', '8503'],
  ['0f 0008 0002 01 03', '0f00080002'],
  ['10 001e 0001 02 0007', '10001e0001'],
  ['41', 'c101'],
  ['08 0000 1234', '0800001234'],
  ['08 000b 0000', '8801'],
  ['17 001e 0001 001e 0001 02 0007', '17020007'],
  ['2b 0e 04 02', '2b0e0481000001020530352e3430'],
  ['2b 0e 05 00', 'ab03'],
])('%s is answered by %s', (request, reply) => expect(oven().ask(request)).toBe(reply))

test('any request gets its own function code back, with or without the exception flag', () => {
  const { twido } = oven()
  fc.assert(
    fc.property(
      fc.nat(45),
      fc.uint8Array({ maxLength: 9 }),
      (code, rest) => (twido.answer(Buffer.of(code, ...rest))[0] & 0x7f) === code,
    ),
    { numRuns: 2000 },
  )
})

test('in manual the oven follows its lags and dead time', () => {
  const { time, ask, word } = oven()
  ask('06 0012 0c80')
  ask('05 0002 ff00')
  for (const seconds of [25, 100, 600, 4000]) {
    time.seconds = seconds
    const expected = 600 + 1000 * stepResponse({ gain: 0.16, lags: [570, 14], theta: 28 }, seconds - 1)
    expect(Math.abs(word(1) - expected)).toBeLessThan(2.5)
  }
  expect(word(15)).toBe(3200)
})

test('in automatic it reaches a new setpoint, and with the action bit set it runs away', () => {
  const { time, ask, word } = oven()
  ask('06 0000 0320')
  time.seconds = 8000
  expect(Math.abs(word(1) - 800)).toBeLessThan(3)
  ask('05 0001 ff00')
  ask('06 0000 0384')
  time.seconds = 12_000
  expect(word(15)).toBe(0)
})

test('%MW30 to %MW99 stay free', () => {
  const { time, ask } = oven()
  time.seconds = 100
  expect(ask('03 001e 0046')).toBe(`038c${'0000'.repeat(70)}`)
})

test.each([
  // The Twido guide: a 16 I/O compact has 128 bits, and only the 40 I/O compacts have function 23.
  ['line', '01 007f 0001', '010100'],
  ['line', '01 0080 0001', '8102'],
  ['line', '17 0000 0001 0000 0001 02 0007', '9701'],
  // The TD240 manual: 20 words, its own code for a bad value, RUN as bit 16000, read-only analog inputs.
  ['td240', '03 07d0 0015', '8304'],
  ['td240', '03 07d0 0002', '030401c20078'],
  ['td240', '01 3e80 0001', '010101'],
  ['td240', '06 4a38 0001', '8602'],
  ['td240', '03 04af 0002', '8302'],
  ['td240', '2b 0e 01 00', 'ab01'],
  // A plain device keeps its four tables apart.
  ['meter', '03 0000 0001', '03020001'],
  ['meter', '04 0000 0002', '04044365cccd'],
  ['meter', '03 0009 0002', '8302'],
])('on %s, %s is answered by %s', (example, request, reply) => expect(oven(example).ask(request)).toBe(reply))

test('in STOP the memory stands still and still answers, while the oven cools', () => {
  const { time, twido, word } = oven()
  const before = word(1)
  twido.runSwitch.set(false)
  time.seconds = 5000
  expect(word(1)).toBe(before)
  twido.runSwitch.set(true)
  time.seconds += 1
  expect(Math.abs(word(1) - 248)).toBeLessThan(3)
})
