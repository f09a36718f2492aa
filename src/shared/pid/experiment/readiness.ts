import type { Recognition } from '../../controllers/profiles'
import type { Loop } from '../../project/loop'
import { isBuiltIn, LAWS, lawOf } from '../law/laws'
import { blocker, checkLoop, type LoopCheck } from '../loop-checks'
import { describeMode, type LoopValues } from '../loop-values'
import { planAutoTune } from './auto-tune-plan'
import type { TestOptions } from './methods'
import { NO_ROOM_TO_SWING, relayFits } from './relay'

/** What is wrong with the loop, or with this test on it, as it stands. */
export function checkReadiness(
  loop: Loop,
  values: LoopValues,
  options: TestOptions,
  device: Recognition,
): LoopCheck[] {
  const checks = [
    ...checkLoop(loop, values),
    ...checkLaw(loop, options, device),
    ...checksOfMethod(loop, values, options),
  ]
  return checks.filter(({ level }) => level !== 'ok')
}

/** The two laws' words mean the same, but their auto-tunes move the output very differently. */
function checkLaw(loop: Loop, { method }: TestOptions, { profile, by }: Recognition): LoopCheck[] {
  const isKnown = by === 'identification' || by === 'choice'
  const isOther =
    (profile === 'twido' || profile === 'm221') && isBuiltIn(loop) && lawOf(loop).profile !== profile
  if (method !== 'onboard' || !isKnown || !isOther) return []
  const title = `This is a ${LAWS[profile].title}, and the loop has the law of a ${lawOf(loop).title}.`
  return [blocker(title, 'Change the law in the loop’s settings (--law).')]
}

function checksOfMethod(loop: Loop, values: LoopValues, { method = 'step', step }: TestOptions): LoopCheck[] {
  const { setpoint, manual, manualOutput } = loop.addresses
  if (method === 'onboard') return planAutoTune(loop, values, step).checks
  if (method === 'setpoint') {
    if (!setpoint) return [blocker('The setpoint is a constant.', 'Give it an address, or use another test.')]
    return describeMode(values) === 'Automatic'
      ? []
      : [
          blocker(
            'A setpoint test needs the loop in automatic.',
            'Hand it over with stable gains, or use a step test.',
          ),
        ]
  }
  if (!manual || !manualOutput) {
    const title = 'This test needs addresses for the manual bit and the manual output.'
    return [blocker(title, 'Give them, or use a setpoint test, which leaves the loop in automatic.')]
  }
  const lacksRoom = method === 'relay' && !relayFits(values.outputLimits, values.output, step)
  return lacksRoom ? [blocker(NO_ROOM_TO_SWING.title, NO_ROOM_TO_SWING.remedy)] : []
}
