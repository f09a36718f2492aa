import { findPidError, formatPidState } from '../controllers/pid-states'
import { PID_MODE, PID_WORDS } from '../controllers/twido'
import { formatInUnits } from '../format'
import { FerruleError } from '../problem'
import type { Loop } from '../project/loop'
import { isBuiltIn, lawOf } from './law/laws'
import { describeMode, type LoopValues } from './loop-values'

/** A blocker stops a test from starting; a warning does not. */
export interface LoopCheck {
  level: 'ok' | 'warning' | 'blocker'
  title: string
  remedy: string
}

const ok = (title: string): LoopCheck => ({ level: 'ok', title, remedy: '' })
export const warning = (title: string, remedy: string): LoopCheck => ({ level: 'warning', title, remedy })
export const blocker = (title: string, remedy: string): LoopCheck => ({ level: 'blocker', title, remedy })

export function requireReady(checks: LoopCheck[]): void {
  const found = checks.find(({ level }) => level === 'blocker')
  if (found) throw new FerruleError('not-ready', found.title, found.remedy)
}

export function checkLoop(loop: Loop, values: LoopValues): LoopCheck[] {
  return [
    checkRunning(values),
    ...(isBuiltIn(loop) ? [checkMode(values)] : []),
    checkMeasurement(loop, values),
    checkOutput(values),
    ...checkState(loop, values),
  ]
}

function checkRunning(values: LoopValues): LoopCheck {
  const { min, max, perUnit } = PID_WORDS.ts
  if (values.tsSeconds < min / perUnit || values.tsSeconds > max / perUnit) {
    return blocker(
      `A sampling period of ${values.tsSeconds} s is not valid.`,
      'Check its address, or give it in seconds.',
    )
  }
  if (values.enable === false) {
    return warning(
      'The loop is not enabled.',
      'The test enables it in manual, and switches it off again afterwards.',
    )
  }
  const mode = describeMode(values)
  return ok(
    mode === 'Manual' || mode === 'Automatic'
      ? `The loop is enabled, in ${mode.toLowerCase()}.`
      : 'The loop is enabled.',
  )
}

function checkMode({ mode }: LoopValues): LoopCheck {
  if (mode === null) return ok('The mode is fixed in the program, and taken to be PID.')
  if (mode === PID_MODE.pid) return ok('Mode 1: PID.')
  if (mode === PID_MODE.pi) return ok('Mode 4: PI, which ignores Td.')
  if (mode === PID_MODE.autoTune || mode === PID_MODE.autoTuneThenPid) {
    return warning(
      `Mode ${mode} is the controller’s own auto-tune.`,
      'It tunes again at every RUN. A test runs in mode 1, and putting this mode back may start an auto-tune.',
    )
  }
  return warning(
    `Mode ${mode} is not a PID mode.`,
    'The test runs in mode 1, and puts this value back afterwards.',
  )
}

function checkMeasurement({ measurement, limits }: Loop, { pv }: LoopValues): LoopCheck {
  const reading = formatInUnits(pv, measurement)
  if (pv < measurement.min || pv >= measurement.max) {
    return blocker(
      `The measurement, ${reading}, sits at or beyond a limit of its range.`,
      'Check the sensor, its wiring, the address and the range (--pv-min, --pv-max).',
    )
  }
  if (pv < limits.min || pv > limits.max) {
    return blocker(
      `The measurement, ${reading}, is already outside the test’s limits.`,
      'Wait for it, or widen the limits.',
    )
  }
  if (pv === measurement.min) {
    return warning(
      `The measurement, ${reading}, is at the bottom of its range.`,
      'Check that the sensor is wired and that the program copies it to this word.',
    )
  }
  return ok(`The measurement, ${reading}, is plausible.`)
}

function checkState(loop: Loop, { state }: LoopValues): LoopCheck[] {
  const error = findPidError(state ?? 0, lawOf(loop).profile)
  return error
    ? [warning(`The PID reports ${formatPidState(error.code)}: ${error.meaning}.`, error.remedy)]
    : []
}

function checkOutput(values: LoopValues): LoopCheck {
  const { output, outputLimits } = values
  if (output < 0 || output > outputLimits.max) {
    return blocker(
      `The output word holds ${output}, which is outside its limits.`,
      'Check its address and the output limits.',
    )
  }
  const isPinned = output <= outputLimits.min || output === outputLimits.max
  return isPinned && describeMode(values) === 'Automatic'
    ? warning(
        'The output is at a limit.',
        'The process may be far from its setpoint, or the action may be wrong.',
      )
    : ok('The output has room to move.')
}
