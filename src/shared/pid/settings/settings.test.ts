import { valuesOf } from '@test/support/loops'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { loopSchema } from '../../project/loop'
import { planAutoTune } from '../experiment/auto-tune-plan'
import { LAW_IDS } from '../law/laws'
import { alarmOf, changesTo } from '../loop-values'
import { loopSheet } from './entry-sheet'
import { addedLoop, withoutLoop } from './loop-list'
import { quickStartLoop, USUAL_DEVICE, withLaw } from './new-loop'
import { rolesOf } from './roles'
import { checkSettings } from './setting-checks'
import { settingText, withSettingText } from './setting-text'

const controller = { id: 'plc', name: 'PLC', profile: 'twido', scanMs: 40 }
const typedInto = (loop, texts) =>
  Object.entries(texts).reduce((each, [role, text]) => withSettingText(each, role, text), loop)
const loopWith = (texts, changed = {}, law = 'twido') =>
  loopSchema.parse({ ...typedInto(quickStartLoop('plc', law), texts), ...changed })

describe('a setting is an address or a constant', () => {
  test.each([
    ['kp', '250', '250'],
    ['kp', ' mw40 ', '%MW40'],
    ['setpoint', '%KW3', '%KW3'],
    ['action', 'Direct', 'direct'],
    ['mode', '4', 'PI'],
    ['outputMax', '8000', '8000'],
    ['enable', '', ''],
  ])('%s typed as "%s"', (role, typed, shown) =>
    expect(settingText(loopWith({ [role]: typed }), role)).toBe(shown),
  )

  test.each([
    [{ pv: '' }, /./],
    [{ kp: '' }, /cannot be empty/],
    [{ pwmPeriod: '501' }, /from 1 to 500/],
    [{ manual: '%MW40' }, /must be a bit/],
    [{ state: '%MW10' }, /cannot be both/],
  ])('%o is refused', (texts, message) => expect(() => loopWith(texts)).toThrow(message))

  test('whatever is typed is refused, or reads back as the same loop', () => {
    const text = fc.oneof(
      fc.string({ maxLength: 8 }),
      fc.integer().map(String),
      fc.nat(300).map((n) => `%MW${n}`),
    )
    fc.assert(
      fc.property(fc.constantFrom(...LAW_IDS), fc.nat(), text, (law, at, typed) => {
        const role = rolesOf({ law })[at % rolesOf({ law }).length]
        const { data } = loopSchema.safeParse(withSettingText(quickStartLoop('plc', law), role, typed))
        if (data) expect(loopSchema.parse(withSettingText(data, role, settingText(data, role)))).toEqual(data)
      }),
    )
  })

  test('with a conversion, the setpoint and the alarms are in its range', () => {
    const loop = loopWith({ conversionMin: '-200', conversionMax: '800', alarmHigh: '300' })
    const values = valuesOf(loop, { setpoint: 50, pv: 5000 })
    expect([values.setpoint, alarmOf(loop, values)]).toEqual([2500, 'high'])
    expect(changesTo(loop, values, [['setpoint', 7500]])).toMatchObject([{ to: 550 }])
  })

  test('a device’s output limits are typed in its own units', () => {
    const device = { ...USUAL_DEVICE, output: { min: 4, max: 20 } }
    const loop = withSettingText({ ...quickStartLoop('plc', 'ideal'), device }, 'outputMax', '16')
    expect([loop.output.max, settingText(loop, 'outputMin')]).toEqual([7500, '4'])
  })

  test('any law can follow any other', () => {
    for (const from of LAW_IDS)
      for (const to of LAW_IDS)
        expect(loopSchema.safeParse(withLaw(quickStartLoop('plc', from), to)).error).toBeUndefined()
  })
})

describe('the checks', () => {
  const findings = (loop, around = {}) =>
    checkSettings(loop, { controller, loops: [loop], ...around }).map(
      ({ severity, message }) => `${severity}: ${message}`,
    )
  const PWM = { pwmPeriod: '20' }
  const compact = { controller: { ...controller, base: 'TWDLCAA24DRF' } }

  test('pass the guide’s quick start', () => expect(findings(loopWith({}))).toEqual([]))

  test.each([
    [loopWith({}, { samplingPeriod: 0.02 }), {}, /^warning.*shorter than the scan/],
    [loopWith({}, { samplingPeriod: 0.1 }), {}, /^warning.*no whole number of 40 ms scans/],
    [
      loopWith({}),
      { dynamics: { kind: 'fopdt', tau: 2, theta: 0.3 } },
      /^warning.*longer than the process’s delay/,
    ],
    [loopWith({ kp: '250' }), {}, /^warning: Not in a word: Kp/],
    [loopWith({ ...PWM, pwmOutput: '%Q0.0.1' }), compact, /^error.*is a relay/],
    [loopWith({ ...PWM, pwmOutput: '%Q0.0.1' }), {}, /^warning: Check that %Q0.0.1 is no relay/],
    [loopWith(PWM), {}, /^error.*needs “PWM output”/],
    [loopWith({ setpoint: '12000' }), {}, /^error: Setpoint must be from 0 to 10000/],
  ])('find fault %#', (loop, around, finding) =>
    expect(findings(loop, around)).toEqual([expect.stringMatching(finding)]),
  )

  test('an auto-tune names every address that it lacks', () => {
    const lack = (loop) => planAutoTune(loop, valuesOf(loop)).checks[0].title
    expect(lack(loopWith({ kp: '300' }))).toMatch(/for: Kp, State word, AT measurement limit, AT output\./)
    expect(lack(loopWith({ mode: '' }, {}, 'm221'))).toMatch(/for: Mode word, AT trigger, State word\./)
  })
})

test('a controller takes 14 loops, which share no address and keep their numbers', () => {
  const agent = { start: 128, size: 110 }
  const loops = [quickStartLoop('plc')]
  while (loops.length < 14) loops.push(addedLoop(loops, 'plc', 'twido', agent))
  expect(() => addedLoop(loops, 'plc', 'twido', agent)).toThrow(/up to 14 loops/)
  expect(new Set(loops.flatMap(({ addresses }) => Object.values(addresses))).size).toBe(14 * 11)
  const words = loops
    .flatMap(({ addresses }) => Object.values(addresses))
    .map((name) => Number(name.slice(3)))
  expect(words.filter((word) => word >= 128 && word < 238)).toEqual([])
  const rest = withoutLoop(loops, loops[3])
  expect([rest[3].number, addedLoop(rest, 'plc', 'twido', agent).number]).toEqual([4, 3])
})

test('the entry sheet has the Twido’s tabs in its units, and the TD240’s rungs', () => {
  const sheetOf = (loop) => loopSheet(loop, { controller, loops: [loop] })
  expect(sheetOf(loopWith({ ti: '900' }, { samplingPeriod: 0.2 }))).toMatch(
    /General tab.*Input tab.*PID tab\s+Sampling period +20 .*Ti +900 +\(90 s\).*AT tab.*Output tab.*LD %M0\s+\[PID 0\]/s,
  )
  expect(sheetOf(loopWith({}, {}, 'td240'))).toMatch(
    /StartPID\( PID1: band V10.*M3 is off.*SetOutPID\( PID1: V18/s,
  )
})
