import { isWritable } from '../../address/address'
import { PROFILES } from '../../controllers/profiles'
import { PID_SCALE } from '../../controllers/twido'
import { formatInUnits, OUTPUT_PERCENT } from '../../format'
import { clamp, type Range } from '../../numbers'
import type { Loop } from '../../project/loop'
import { lawOf } from '../law/laws'
import { blocker, type LoopCheck, warning } from '../loop-checks'
import { countsOf, hasAutoTuneMode, type LoopValues } from '../loop-values'
import { type LoopRole, roleName } from '../settings/roles'
import { addressOf } from '../settings/scales'
import { has } from '../settings/setting-checks'
import { defaultStep } from './step-plan'

export interface AutoTunePlan {
  /** Between which the controller will move its output. */
  swing: Range
  /** The auto-tune's own settings, in counts, to write where they are words. */
  settings: [LoopRole, number | undefined][]
  checks: LoopCheck[]
}

const WRITTEN: LoopRole[] = ['mode', 'kp', 'ti', 'td', 'action']

/** What the controller's own auto-tune would do from here, and what stands in its way. */
export function planAutoTune(loop: Loop, values: LoopValues, step?: number): AutoTunePlan {
  const { autoTune, title } = lawOf(loop)
  if (!autoTune) {
    const checks = [blocker(`Ferrule knows no auto-tune of a ${title}.`, 'Use one of Ferrule’s own tests.')]
    return { swing: values.outputLimits, settings: [], checks }
  }
  const plan = autoTune === 'steps' ? planSteps(loop, values, step) : planRelay(loop, values, step)
  const lacking = lackingRoles(loop, autoTune)
  return {
    ...plan,
    checks: lacking.length > 0 ? [lackCheck(loop, lacking)] : [...modeChecks(values), ...plan.checks],
  }
}

export function describeSwing({ min, max }: Range): string {
  return `between ${formatInUnits(min, OUTPUT_PERCENT)} and ${formatInUnits(max, OUTPUT_PERCENT)}`
}

function lackingRoles(loop: Loop, autoTune: 'steps' | 'relay'): LoopRole[] {
  const written: LoopRole[] = autoTune === 'relay' ? [...WRITTEN, 'atTrigger'] : WRITTEN
  const read: LoopRole[] = autoTune === 'steps' ? ['state', 'atLimit', 'atStep'] : ['state']
  return [...written.filter((role) => !canWrite(loop, role)), ...read.filter((role) => !has(loop, role))]
}

function lackCheck(loop: Loop, lacking: LoopRole[]): LoopCheck {
  return blocker(
    `The auto-tune needs a memory address for: ${lacking.map((role) => roleName(loop, role)).join(', ')}.`,
    `Give each in ${lawOf(loop).editor}, with AT authorised, and in the loop’s settings here.`,
  )
}

function modeChecks(values: LoopValues): LoopCheck[] {
  if (!hasAutoTuneMode(values)) return []
  const title = `The loop is already in mode ${values.mode}, in which it tunes again at every RUN.`
  return [blocker(title, 'Set its mode word to 1 first, so that there is a safe mode to come back to.')]
}

/** The Twido steps up from the present output to its AT output, twice. */
function planSteps(loop: Loop, values: LoopValues, step?: number): AutoTunePlan {
  const { output, outputLimits, pv } = values
  const own = (role: LoopRole): number => countsOf(loop, values, role) ?? 0
  const usual = Math.min(Math.abs(defaultStep(outputLimits, output)), outputLimits.max - output)
  const target = canWrite(loop, 'atStep') ? Math.round(output + (step ?? usual)) : own('atStep')
  const abortLimit = clamp(loop.limits.max, PID_SCALE.min, PID_SCALE.max)
  const keepsLimit = !canWrite(loop, 'atLimit') || (own('atLimit') > pv && own('atLimit') <= abortLimit)
  const limit = keepsLimit ? own('atLimit') : abortLimit
  const checks = [
    (target <= output || target > outputLimits.max) &&
      blocker(
        `The AT output, ${formatInUnits(target, OUTPUT_PERCENT)}, must lie between the present output and its high limit.`,
        canWrite(loop, 'atStep')
          ? 'Give a step upwards that fits.'
          : 'Change that constant, or make it a word.',
      ),
    limit <= pv &&
      blocker(
        `The AT measurement limit, ${formatInUnits(limit, loop.measurement)}, is not above the measurement.`,
        'Raise it, or make it a word.',
      ),
    step !== undefined &&
      !canWrite(loop, 'atStep') &&
      warning('The AT output is a constant.', 'Your step is not used.'),
  ]
  return {
    swing: { min: Math.min(output, target), max: Math.max(output, target) },
    settings: [
      ['atLimit', keepsLimit ? undefined : limit],
      ['atStep', canWrite(loop, 'atStep') ? target : undefined],
    ],
    checks: checks.filter((check) => check !== false),
  }
}

/** The M221 throws its output between its limits, whenever the measurement is a band away from the setpoint. */
function planRelay(loop: Loop, values: LoopValues, step?: number): AutoTunePlan {
  const { setpoint, outputLimits } = values
  const band = autoTuneBand(loop, values)
  const reach = (counts: number): string => formatInUnits(counts, loop.measurement)
  const checks = [
    (setpoint + band >= loop.limits.max || setpoint - band <= loop.limits.min) &&
      blocker(
        `The auto-tune takes the measurement past ${reach(setpoint - band)} and ${reach(setpoint + band)}, which the test’s limits forbid.`,
        'Narrow the AT range, move the setpoint, or widen the limits if that is safe.',
      ),
    step !== undefined && warning('An M221 swings between its output limits.', 'Your step is not used.'),
  ]
  return { swing: outputLimits, settings: [], checks: checks.filter((check) => check !== false) }
}

/** The M221's h: a hundredth of its AT range. */
export function autoTuneBand(loop: Loop, values: LoopValues): number {
  const [min, max] = [countsOf(loop, values, 'atRangeMin'), countsOf(loop, values, 'atRangeMax')]
  return ((max ?? PID_SCALE.max) - (min ?? PID_SCALE.min)) / 100
}

function canWrite(loop: Loop, role: LoopRole): boolean {
  const name = loop.addresses[role]
  if (!name) return false
  const address = addressOf(loop, name)
  return !address.inner && isWritable(address, PROFILES[lawOf(loop).profile])
}
