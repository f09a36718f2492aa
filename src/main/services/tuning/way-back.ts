import type { Value } from '@shared/address/values'
import { largestSmoothStep } from '@shared/pid/gains/robustness'
import { followSeconds, type LoopValues, presentTuning } from '@shared/pid/loop-values'
import type { LoopRole } from '@shared/pid/settings/roles'
import { toRaw } from '@shared/pid/settings/scales'
import type { Loop } from '@shared/project/loop'
import type { RestoreStep } from '../safety/restore-points'

const MAX_RAMP_PAUSE_SECONDS = 5

/** The steps that put these settings back exactly. One that has no address needs none. */
export function asFound(loop: Loop, found: LoopValues, ...roles: LoopRole[]): RestoreStep[] {
  return roles.flatMap((role) => {
    const [address, value] = [loop.addresses[role], found.raw[role]]
    return address && value !== undefined ? [{ address, value }] : []
  })
}

/** The step that gives a setting a value in counts, if it has an address. */
export function settingTo(loop: Loop, found: LoopValues, role: LoopRole, working: Value): RestoreStep[] {
  const address = loop.addresses[role]
  return address ? [{ address, value: toRaw(loop, found.conversion, role, working) }] : []
}

/** The steps that put the loop in manual at `output`, with no bump. */
export function heldAt(loop: Loop, found: LoopValues, output: number): RestoreStep[] {
  return [...settingTo(loop, found, 'manualOutput', output), ...settingTo(loop, found, 'manual', true)]
}

/** Makes the last of `steps` wait for the PID's output to stand at `output`. */
export function followedTo(
  loop: Loop,
  found: LoopValues,
  output: number,
  steps: RestoreStep[],
): RestoreStep[] {
  const value = Number(toRaw(loop, found.conversion, 'output', output))
  const until = { address: loop.addresses.output, value, seconds: followSeconds(found) }
  return steps.map((step, at) => (at === steps.length - 1 ? { ...step, until } : step))
}

/** A setpoint is stepped towards the output's roomy side, so the way back may be too tight for one derivative kick. */
export function setpointBack(loop: Loop, rest: LoopValues, step: number): RestoreStep[] {
  const { output, outputLimits, conversion, tsSeconds } = rest
  const headroom = Math.min(outputLimits.max - output, output - outputLimits.min) / 2
  const counts = largestSmoothStep(presentTuning(loop, rest, 'reverse'), headroom)
  const steps = asFound(loop, rest, 'setpoint')
  if (counts >= Math.abs(step)) return steps
  const [from, to] = [0, counts].map((each) => Number(toRaw(loop, conversion, 'setpoint', each)))
  const ramp = {
    size: Math.max(1, Math.floor(to - from)),
    seconds: Math.min(tsSeconds, MAX_RAMP_PAUSE_SECONDS),
  }
  return steps.map((each) => ({ ...each, ramp }))
}
