import { PID_ERROR, PID_STATE } from '@shared/controllers/pid-states'
import { PID_MODE, PID_SCALE } from '@shared/controllers/twido'
import { isBuiltIn, lawOf } from '@shared/pid/law/laws'
import { HALF_SCALE, SampledPid } from '@shared/pid/law/sampled-pid'
import { TERMS, type Tuning } from '@shared/pid/law/tuning'
import {
  alarmOf,
  everyAddressOf,
  hasAutoTuneMode,
  hasRegulatingMode,
  type LoopValues,
  loopValuesFrom,
  presentTuning,
} from '@shared/pid/loop-values'
import type { LoopRole } from '@shared/pid/settings/roles'
import { toRaw } from '@shared/pid/settings/scales'
import type { Loop } from '@shared/project/loop'
import type { Cell } from '../memory'
import type { AutoTune } from './auto-tune'
import { M221AutoTune } from './m221-auto-tune'
import { TwidoAutoTune } from './twido-auto-tune'

/** A PID, configured as the loop describes it: the instruction `[PID n]`, or a device's own function. */
export class PidBlock {
  private readonly cells: Record<string, Cell>
  private law?: SampledPid
  private scansToWait = 0
  private isStarted = false
  private autoTune?: AutoTune
  /** The state in which an auto-tune left the PID stopped. Only a new start clears it. */
  private halt?: number
  private wasTriggered = false
  private approach?: { setpoint: number; side: number }
  private readonly pulse = { scans: 0, onScans: 0, place: 0, duty: 0, seconds: 0 }

  constructor(
    private readonly loop: Loop,
    cellOf: (address: string) => Cell,
  ) {
    this.cells = Object.fromEntries(everyAddressOf(loop).map((address) => [address, cellOf(address)]))
  }

  /** `isFirstScan` is the first after a start or a RUN. */
  scan(isCalled: boolean, scanSeconds: number, isFirstScan = false): void {
    if (isFirstScan || (this.isStarted && !isCalled)) this.stop(PID_STATE.inactive)
    if (--this.scansToWait <= 0) this.sample(isCalled, scanSeconds)
    if (this.loop.addresses.pwmOutput) this.modulate(scanSeconds)
  }

  private sample(isCalled: boolean, scanSeconds: number): void {
    const { loop } = this
    const values = loopValuesFrom(loop, (address) => this.cells[address].get())
    // The real period is a whole number of scans.
    this.scansToWait = Math.max(1, Math.round(values.tsSeconds / scanSeconds))
    const tuning = { ...presentTuning(loop, values, 'reverse'), ts: this.scansToWait * scanSeconds }
    this.law ??= new SampledPid(
      values.output,
      PID_SCALE,
      lawOf(loop).hasHalfScaleOffset ? HALF_SCALE : undefined,
    )
    this.law.limits = values.outputLimits

    const isOff = !isCalled || values.enable === false || (loop.law === 'm221' && values.mode === 0)
    const fault = isOff ? PID_STATE.inactive : faultOf(loop, values, scanSeconds)
    if (fault !== undefined) this.stop(fault)
    else this.startIfDue(values)
    const output = fault === undefined ? this.outputFor(this.law, values, tuning) : undefined
    if (output === undefined) this.law.follow(values.output, values.setpoint, values.pv, tuning)
    else this.put('output', output)
    this.pulse.duty = (output ?? values.output) / PID_SCALE.max
    this.pulse.seconds = tuning.pwmSeconds ?? 0
    if (fault !== undefined) return
    this.put('alarmLowOutput', alarmOf(loop, values) === 'low')
    this.put('alarmHighOutput', alarmOf(loop, values) === 'high')
  }

  private stop(state: number): void {
    this.isStarted = false
    this.autoTune = undefined
    this.halt = undefined
    this.approach = undefined
    this.report(state)
  }

  /** An auto-tune begins when the PID starts in one of its modes, and on an M221 at each rise of the trigger. */
  private startIfDue(values: LoopValues): void {
    const isTriggered = Boolean(values.raw.atTrigger)
    if (hasAutoTuneMode(values) && (!this.isStarted || (isTriggered && !this.wasTriggered))) {
      this.autoTune = new (this.loop.law === 'm221' ? M221AutoTune : TwidoAutoTune)(this.loop, values.output)
      this.halt = undefined
    }
    if (!hasAutoTuneMode(values) || values.manual) this.autoTune = undefined
    this.isStarted = true
    this.wasTriggered = isTriggered
  }

  /** Undefined while the PID leaves its output alone. */
  private outputFor(law: SampledPid, values: LoopValues, tuning: Tuning): number | undefined {
    const { setpoint, pv } = values
    if (this.halt !== undefined) return undefined
    if (this.autoTune) return law.follow(this.tune(this.autoTune, values), setpoint, pv, tuning)
    this.report(this.hasReached(values) ? PID_STATE.atSetpoint : PID_STATE.regulating)
    if (!values.manual) return law.step(setpoint, pv, tuning)
    const output = law.follow(values.manualOutput, setpoint, pv, tuning)
    if (lawOf(this.loop).form === 'band' && tuning.kp * Math.abs(setpoint - pv) > HALF_SCALE)
      law.clearIntegral()
    return output
  }

  private tune(autoTune: AutoTune, values: LoopValues): number {
    const step = autoTune.sample(values)
    if (step.kind === 'running') {
      this.report(PID_STATE.phases[step.phase - 1])
      return step.output
    }
    const isAlone = values.mode === PID_MODE.autoTune
    const state = step.kind === 'done' ? PID_STATE.tuned : step.code
    if (step.kind === 'done') {
      for (const term of TERMS) this.put(term, step.words[term])
      this.put('action', step.action === 'direct')
    }
    this.autoTune = undefined
    this.halt = isAlone || step.kind === 'failed' ? state : undefined
    this.report(state)
    return isAlone ? 0 : autoTune.startOutput
  }

  /** From when the measurement first meets a setpoint, until that changes. */
  private hasReached({ setpoint, pv }: LoopValues): boolean {
    const side = Math.sign(setpoint - pv)
    if (this.approach?.setpoint !== setpoint) this.approach = { setpoint, side }
    if (side !== this.approach.side) this.approach.side = 0
    return this.approach.side === 0
  }

  /** Each pulse is a whole number of scans long, and takes the duty that stands at its start. */
  private modulate(scanSeconds: number): void {
    const { pulse } = this
    if (++pulse.place >= pulse.scans) {
      pulse.scans = Math.max(1, Math.round(pulse.seconds / scanSeconds))
      pulse.onScans = Math.round(pulse.duty * pulse.scans)
      pulse.place = 0
    }
    this.put('pwmOutput', this.isStarted && pulse.place < pulse.onScans)
  }

  private report(state: number): void {
    this.put('state', (state << 16) >> 16)
  }

  private put(role: LoopRole, value: number | boolean): void {
    const address = this.loop.addresses[role]
    if (address) this.cells[address].set(toRaw(this.loop, null, role, value))
  }
}

/** The error code that keeps a Twido's or an M221's PID from running, if any does. */
function faultOf(loop: Loop, values: LoopValues, scanSeconds: number): number | undefined {
  const { raw, conversion, setpoint, outputLimits } = values
  if (!isBuiltIn(loop)) return undefined
  if (!hasRegulatingMode(values) && !hasAutoTuneMode(values)) return PID_ERROR.mode
  if (raw.conversionMin !== undefined && raw.conversionMax !== undefined && !conversion)
    return PID_ERROR.conversion
  if (outputLimits.min > outputLimits.max) return PID_ERROR.outputLimits
  // A loop that only says that its measurement leaves 0 to 10000 is taken to be converted to that range.
  const [min, max] = [
    Math.min(PID_SCALE.min, loop.measurement.min),
    Math.max(PID_SCALE.max, loop.measurement.max),
  ]
  if (setpoint < min || setpoint > max)
    return conversion ? PID_ERROR.setpointOutsideConversion : PID_ERROR.setpointOutsideScale
  const filterSeconds = Number(raw.filter ?? 0) / 10
  return filterSeconds > 0 && filterSeconds < 10 * scanSeconds ? PID_ERROR.filter : undefined
}
