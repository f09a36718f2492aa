import { stepResponse } from '@test/support/judge'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { exampleProject } from '../services/project/examples'
import { rtuResponder } from './servers'
import { SimulatedTwido } from './twido'

function oven() {
  const time = { seconds: 0 }
  const twido = new SimulatedTwido(exampleProject('oven'), () => time.seconds)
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
])('%s is answered by %s', (request, reply) => expect(oven().ask(request)).toBe(reply))

test('any request gets its own function code back, with or without the exception flag', () => {
  const { twido } = oven()
  fc.assert(
    fc.property(
      fc.nat(20),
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

test('a request with a bad CRC, or for another unit, is ignored', () => {
  const replies = []
  const hear = rtuResponder(oven().twido, (reply) => replies.push(reply.subarray(0, -2).toString('hex')))
  for (const frame of ['010300000001840b', '1103006b00037687', '0103000000', '01840a'])
    hear(Buffer.from(frame, 'hex'))
  expect(replies).toEqual(['0103020258'])
})
