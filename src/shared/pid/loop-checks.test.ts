import { valuesOf } from '@test/support/loops'
import { describe, expect, test } from 'vitest'
import { backupAdvice, coldStartListing, constantInTheWay, planApply } from './apply-plan'
import { limitPassed } from './experiment/limits'
import { defaultStep, planTakeOver } from './experiment/step-plan'
import { checkLoop } from './loop-checks'
import { quickStartLoop } from './settings/new-loop'

const loop = { ...quickStartLoop('plc'), limits: { min: 0, max: 5000 } }
const faults = (changed) => checkLoop(loop, valuesOf(loop, changed)).filter(({ level }) => level !== 'ok')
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
  ])('%o is a %s', (changed, level, title) => {
    expect(faults(changed)).toMatchObject([{ level, title: expect.stringMatching(title) }])
  })

  test('a sampling period of 0 is a blocker', () => {
    const [first] = checkLoop(loop, { ...valuesOf(loop), tsSeconds: 0 })
    expect(first).toMatchObject({ level: 'blocker', title: expect.stringMatching(/sampling period/) })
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
    expect([defaultStep(loop.output, 2200), defaultStep(loop.output, 8000)]).toEqual([1000, -1000])
  })
})

describe('the order of writes', () => {
  const off = { enable: false, mode: 0 }

  test('taking over sets the manual output first and enables last', () => {
    expect(writes(planTakeOver(loop, valuesOf(loop, off), 2200))).toEqual([
      '%MW18=2200',
      '%M2=1',
      '%MW17=1',
      '%M0=1',
    ])
  })

  test('applying goes to automatic last', () => {
    const changes = planApply(
      loop,
      valuesOf(loop, { ...off, manual: true }),
      { kp: 1, ti: 2, td: 3 },
      'direct',
    )
    expect(writes(changes)).toEqual(['%MW10=1', '%MW11=2', '%MW12=3', '%M1=1', '%MW17=1', '%M0=1', '%M2=0'])
  })

  test('mode 4 is left only when the gains need Td', () => {
    const inPi = (td) =>
      writes(planApply(loop, valuesOf(loop, { mode: 4 }), { kp: 300, ti: 900, td }, 'reverse'))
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

test('a gain that is a constant in the program stands in the way, unless it is already right', () => {
  const fixed = { ...loop, addresses: { ...loop.addresses, ti: null }, constants: { ti: 900 } }
  const obstacle = (ti) => constantInTheWay(fixed, valuesOf(fixed), { kp: 1, ti, td: 0 }, 'reverse')
  expect(obstacle(450).remedy).toMatch(/set Ti to 450/)
  expect(obstacle(900)).toBeUndefined()
})
