import {
  CONTROL_WORD,
  DRIVE_STATES,
  type DriveState,
  ERROR_CODE,
  STATUS_FLAGS,
  STATUS_WORD,
} from '@shared/canopen/protocol/drive-state'
import { clamp } from '@shared/numbers'
import type { Behaviour, Device } from './behaviour'
import { STEP_MS } from './bus'

const OBJECT = {
  targetSpeed: 0x6042,
  demandedSpeed: 0x6043,
  speed: 0x6044,
  mode: 0x6060,
  modeShown: 0x6061,
  position: 0x6064,
  demandedVelocity: 0x606b,
  velocity: 0x606c,
  current: 0x6078,
  targetVelocity: 0x60ff,
}
const CONTROL = { switchOn: 1, voltage: 2, noQuickStop: 4, enable: 8, faultReset: 0x80, halt: 0x100 }
const PROFILE_VELOCITY_MODE = 3
/** The simulator's own figures: a ramp takes about a second, and current follows speed. */
const LEAST_RAMP_PER_SECOND = 500
const CURRENT_PER_SPEED = 0.2

/** CiA 402: the state machine, and a speed that ramps to its target. */
export class Drive implements Behaviour {
  readonly owns = [STATUS_WORD, ...Object.values(OBJECT)]
  readonly faults = [0x2310, 0x3210, 0x3220, 0x4210, 0x7121]
  private state: DriveState = 'Switch on disabled'
  private speed = 0
  private position = 0
  private lastControl = 0

  constructor(private readonly device: Device) {}

  step(): void {
    const { memory, errors } = this.device
    const control = memory.unsigned(CONTROL_WORD) ?? 0
    if (this.state === 'Fault' && control & ~this.lastControl & CONTROL.faultReset) {
      errors.set('bench', 0)
      this.state = 'Switch on disabled'
    }
    this.lastControl = control
    const fault = errors.codeFrom('bench') || errors.codeFrom('watchdog')
    if (fault) memory.set(ERROR_CODE, 0, fault)
    this.state = fault ? 'Fault' : this.stateAfter(control)
    if (this.state !== 'Fault') memory.set(ERROR_CODE, 0, 0)

    const isDriven = this.state === 'Operation enabled'
    const target = isDriven && !(control & CONTROL.halt) ? this.target() : 0
    this.ramp(target)
    const flags = STATUS_FLAGS['voltage enabled'] | STATUS_FLAGS.remote
    const reached = isDriven && this.speed === target ? STATUS_FLAGS['target reached'] : 0
    memory.set(STATUS_WORD, 0, DRIVE_STATES[this.state].bits | flags | reached)
    memory.set(OBJECT.modeShown, 0, memory.number(OBJECT.mode))
    memory.set(OBJECT.current, 0, isDriven ? Math.abs(this.speed) * CURRENT_PER_SPEED : 0)
  }

  private stateAfter(control: number): DriveState {
    const { state } = this
    if (state === 'Fault') return state
    if (!(control & CONTROL.voltage)) return 'Switch on disabled'
    if (state === 'Quick stop active') return this.speed === 0 ? 'Switch on disabled' : state
    if (!(control & CONTROL.noQuickStop))
      return state === 'Operation enabled' ? 'Quick stop active' : 'Switch on disabled'
    if (!(control & CONTROL.switchOn)) return 'Ready to switch on'
    if (state === 'Switch on disabled') return state
    return control & CONTROL.enable ? 'Operation enabled' : 'Switched on'
  }

  private target(): number {
    const { memory } = this.device
    const usesProfile =
      memory.number(OBJECT.mode) === PROFILE_VELOCITY_MODE || !memory.dictionary.find(OBJECT.targetSpeed, 0)
    return memory.number(usesProfile ? OBJECT.targetVelocity : OBJECT.targetSpeed)
  }

  private ramp(target: number): void {
    const { memory } = this.device
    const most = (Math.max(LEAST_RAMP_PER_SECOND, Math.abs(target), Math.abs(this.speed)) * STEP_MS) / 1000
    this.speed = clamp(target, this.speed - most, this.speed + most)
    this.position = (this.position + (this.speed * STEP_MS) / 1000) % 2 ** 31
    for (const index of [OBJECT.demandedSpeed, OBJECT.speed, OBJECT.demandedVelocity, OBJECT.velocity])
      memory.set(index, 0, this.speed)
    memory.set(OBJECT.position, 0, this.position)
  }
}
