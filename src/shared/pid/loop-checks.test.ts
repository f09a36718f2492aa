import { describe, expect, test } from 'vitest'
import { quickStartLoop } from '../project/loop'
import { backupAdvice, coldStartListing, planApply } from './apply-plan'
import { limitPassed } from './experiment/limits'
import { defaultStep, planTakeOver } from './experiment/step-plan'
import { checkLoop } from './loop-checks'

const loop = { ...quickStartLoop('plc'), limits: { min: 0, max: 5000 } }
const running = {
  pv: 600,
  setpoint: 600,
  output: 2200,
  kp: 300,
  ti: 900,
  td: 0,
  manual: false,
  manualOutput: 0,
  mode: 1,
  enable: true,
  action: false,
  tsSeconds: 1,
}
const faults = (changed) => checkLoop(loop, { ...running, ...changed }).filter(({ level }) => level !== 'ok')
const writes = (changes) => changes.map(({ address, to }) => `${address}=${Number(to)}`)

describe('live checks', () => {
  test('a running loop passes', () => expect(faults({})).toEqual([]))

  test.each([
    [{ enable: false }, 'warning', /not enabled/],
    [{ mode: 0 }, 'warning', /not a PID mode/],
    [{ mode: 2 }, 'warning', /auto-tune/],
    [{ pv: 0 }, 'warning', /bottom of its range/],
    [{ output: 10_000 }, 'warning', /at a limit/],
    [{ pv: 32767 }, 'blocker', /limit of its range/],
    [{ pv: 5001 }, 'blocker', /outside the test’s limits/],
    [{ output: -7 }, 'blocker', /outside its limits/],
    [{ tsSeconds: 0 }, 'blocker', /sampling period/],
  ])('%o is a %s', (changed, level, title) => {
    expect(faults(changed)).toMatchObject([{ level, title: expect.stringMatching(title) }])
  })
})

describe('limits', () => {
  test('a limit may be reached but not passed', () => {
    expect(limitPassed(loop, 600, 5000)).toBeUndefined()
    expect(limitPassed(loop, 600, 5001).code).toBe('limit-passed')
  })

  test('falling to the bottom of the range stops a test, but starting there does not', () => {
    expect(limitPassed(loop, 600, 0).code).toBe('range-limit')
    expect(limitPassed(loop, 0, 0)).toBeUndefined()
  })

  test('the usual step goes down from a high output', () => {
    expect([defaultStep(loop, 2200), defaultStep(loop, 8000)]).toEqual([1000, -1000])
  })
})

describe('the order of writes', () => {
  const off = { ...running, enable: false, mode: 0 }

  test('taking over sets the manual output first and enables last', () => {
    expect(writes(planTakeOver(loop, off, 2200))).toEqual(['%MW18=2200', '%M2=1', '%MW17=1', '%M0=1'])
  })

  test('applying goes to automatic last', () => {
    const changes = planApply(loop, { ...off, manual: true }, { kp: 1, ti: 2, td: 3 }, 'direct')
    expect(writes(changes)).toEqual(['%MW10=1', '%MW11=2', '%MW12=3', '%M1=1', '%MW17=1', '%M0=1', '%M2=0'])
  })

  test('mode 4 is left only when the gains need Td', () => {
    const inPi = (td) => writes(planApply(loop, { ...running, mode: 4 }, { kp: 300, ti: 900, td }, 'reverse'))
    expect([inPi(0), inPi(5)]).toEqual([[], ['%MW12=5', '%MW17=1']])
  })
})

test('gains vanish at the next cold start: the IL that sets them and the backup are offered', () => {
  expect(coldStartListing(loop, { kp: 1, ti: 2, td: 3 }, 'direct')).toBe(
    'LD %S0\n[%MW10 := 1]\n[%MW11 := 2]\n[%MW12 := 3]\nS %M1',
  )
  expect(backupAdvice(loop)).toMatch(/%SW97 to 13/)
  expect(backupAdvice({ addresses: { ...loop.addresses, td: '%MW512' } })).toMatch(/only the first 512/)
})
