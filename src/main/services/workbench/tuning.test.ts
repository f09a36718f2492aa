import { join } from 'node:path'
import { textbookMs } from '@test/support/judge'
import { started } from '@test/support/workbench'
import { expect, test } from 'vitest'

async function armedAt(example) {
  const made = await started()
  const ask = async (method, input) => {
    const reply = await made.workbench.call(method, input)
    expect(reply.problem).toBeUndefined()
    return reply.value
  }
  await ask('link.connect', `sim:${example}`)
  await ask('link.arm', true)
  await ask('simulator.speed', 1000)
  const read = async (...addresses) => (await ask('memory.read', addresses)).map(({ value }) => value)
  return { ...made, ask, read }
}

test('a TD240 is tuned in its band, and the tuning outlasts a restart with its measured before and after', async () => {
  const { ask, read, state, folder } = await armedAt('td240-dryer')
  await ask('test.run', { method: 'relay' })
  await ask('gains.propose', { ms: 1.6, structure: 'PI' })
  await ask('check.run')
  await ask('gains.apply')
  await ask('check.run')
  const [band, calls] = await read('V10', 'V11')
  const dryer = { gain: 0.12, lags: [120, 10], theta: 12 }
  expect(textbookMs(dryer, { kp: 10_000 / band, ti: calls, td: 0, ts: 1 })).toSatisfy(
    (ms) => ms > 1.4 && ms < 1.8,
  )
  // It is only practice, so closing must not ask about it.
  expect(state().workspace.isUnsaved).toBe(false)

  const path = join(folder, 'dryer.ferrule.json')
  await ask('project.saveAs', { path, replace: false })
  const { id } = state().workspace.tunings.at(-1)
  await ask('tuning.putBack', { id, side: 'before' })
  expect(await read('V10', 'V11')).toEqual([2000, 200])

  const { workbench, codeOf, state: later } = await started()
  await codeOf('project.open', { path, unsaved: 'discard' })
  const { before, after } = (await workbench.call('tuning.get', id)).value
  expect(after.words).toEqual({ kp: band, ti: calls, td: 0 })
  expect(after.measured.iaeSeconds).toBeLessThan(before.measured.iaeSeconds / 2)
  await codeOf('tuning.open', id)
  const { model } = later().model.analysis.identification
  expect(model.gain / model.tau / (0.12 / 120)).toBeCloseTo(1, 0.5)
})

test('a parallel PID at float registers gets a rule’s gains, or typed ones, but never unstable ones', async () => {
  const { ask, read, codeOf, state } = await armedAt('regulator')
  await ask('test.run', {})
  expect(await codeOf('gains.apply', { id: 'typed', words: { kp: 5000, ti: 900, td: 0 } })).toBe(
    'unstable-gains',
  )
  expect(await read('40005:F:ABCD')).toEqual([5])
  await ask('gains.apply', { id: 'simc' })
  // By the half rule, SIMC gives 15.25 / (0.8 × 2 × 2.45) counts a count, and 1 % a bar is a tenth of that.
  expect((await read('40005:F:ABCD'))[0]).toSatisfy((kp) => kp > 30 && kp < 55)
  await ask('gains.apply', { id: 'typed', words: { kp: 12.5, ti: 1.5, td: 0 } })
  const [first, second] = state().workspace.tunings
  const { before } = await ask('tuning.get', second.id)
  expect(before.words).toEqual((await ask('tuning.get', first.id)).after.words)
  expect(await read('40005:F:ABCD', '40007:F:ABCD', '00001')).toEqual([12.5, 1.5, true])

  await ask('gains.keep', { id: 'typed', words: { kp: 5000, ti: 900, td: 0 } })
  const { id } = state().workspace.tunings.at(-1)
  expect(await codeOf('tuning.putBack', { id, side: 'after' })).toBe('unstable-gains')
  await ask('link.connect', 'sim:flow')
  expect([state().model, await codeOf('gains.keep', { id: 'ferrule' })]).toEqual([null, 'too-early'])
})

test('the faceplate goes to manual without a bump, keeps to the ranges, and notes the PID’s errors', async () => {
  const { ask, read, codeOf } = await armedAt('oven')
  await ask('loop.operate', { manual: true })
  expect(await read('%M2', '%MW18')).toEqual([true, expect.closeTo(2200, -2)])
  expect(await codeOf('loop.operate', { setpoint: 20_000 })).toBe('usage')
  await ask('memory.write', { address: '%MW17', value: '9' })
  const latest = async () => (await ask('loops.poll'))[0].states.map(({ state }) => state)[0]
  await expect.poll(latest).toBe(0x8001)
})

test('a heater driven by PWM is tuned with its pulses counted', async () => {
  const { ask, state } = await armedAt('hot-plate')
  await ask('test.run', {})
  const { tuning } = state().proposal.proposed
  expect(tuning).toMatchObject({ pwmSeconds: 4, td: 0 })
  expect(state().proposal.warnings.join()).toMatch(/For PID, sample every 4 s/)
  expect(textbookMs({ gain: 0.42, lags: [160, 12], theta: 10 + 2 }, tuning)).toBeLessThan(1.8)
})

test('a loop that reaches into the agent’s words can be neither tested nor run by hand', async () => {
  const { ask, codeOf, state } = await armedAt('oven')
  const { loop } = state().workspace
  await ask('loop.save', { ...loop, addresses: { ...loop.addresses, manualOutput: '%MW140' } })
  expect(await codeOf('test.run', {})).toBe('not-tunable')
  expect(await codeOf('loop.operate', { manual: true })).toBe('not-tunable')
})
