import { clamp, median, type Range } from '../../numbers'
import type { Problem } from '../../problem'
import { defaultStep, stepFits } from './step-plan'

export interface RelaySettings {
  restOutput: number
  /** How far the output swings each way. Its sign is that of the first move. */
  amplitude: number
  limits: Range
  /** The measurement at rest, and its standard deviation there. */
  centre: number
  noise: number
}

/** Readings whose median is compared with the band, so that one spike switches nothing. */
const SMOOTHING = 5
const NOISE_MULTIPLE = 3
/** In counts: more than a converter's flicker. */
const LEAST_HYSTERESIS = 1.5
/** The bias may move the swing by this share of its amplitude. */
const MAX_BIAS = 0.5
const LEAST_AMPLITUDE_SHARE = 0.02

/** The usual step, or as much of it as fits both ways. */
export function defaultAmplitude(limits: Range, restOutput: number): number {
  const room = Math.floor(Math.min(limits.max - restOutput, restOutput - limits.min))
  return Math.min(Math.abs(defaultStep(limits, restOutput)), room)
}

export function relayFits(limits: Range, restOutput: number, amplitude?: number): boolean {
  if (amplitude !== undefined)
    return [amplitude, -amplitude].every((step) => stepFits(limits, restOutput, step))
  return defaultAmplitude(limits, restOutput) >= LEAST_AMPLITUDE_SHARE * (limits.max - limits.min)
}

export const NO_ROOM_TO_SWING: Problem = {
  code: 'step-too-large',
  title: 'The output has no room to swing that far both ways.',
  remedy: 'Use a smaller swing, bring the process to its working point first, or use a step test.',
}

/** Åström and Hägglund's relay: it pushes the measurement back whenever that leaves a band about its centre. */
export class Relay {
  hysteresis: number
  /** When each switch after the first move came. */
  readonly switches: number[] = []
  /** 1 if the measurement rises with the output, -1 if it falls; learnt from the first move unless it is given. */
  direction?: number
  bias = 0
  private side: number
  private recent: number[] = []

  constructor(private readonly settings: RelaySettings) {
    this.hysteresis = Math.max(NOISE_MULTIPLE * settings.noise, LEAST_HYSTERESIS)
    this.side = Math.sign(settings.amplitude)
  }

  get output(): number {
    const { restOutput, amplitude, limits } = this.settings
    return Math.round(clamp(restOutput + this.bias + this.side * Math.abs(amplitude), limits.min, limits.max))
  }

  /** Takes a reading, and tells whether `output` has changed. */
  read(seconds: number, pv: number): boolean {
    this.recent = [...this.recent, pv].slice(-SMOOTHING)
    const away = median(this.recent) - this.settings.centre
    // The first move must show beyond doubt, as nothing else says which way is up.
    const band = (this.switches.length === 0 ? 2 : 1) * this.hysteresis
    if (this.recent.length < SMOOTHING || Math.abs(away) <= band) return false
    this.direction ??= Math.sign(away) * this.side
    if (Math.sign(away) !== this.direction * this.side) return false
    this.switches.push(seconds)
    if (this.switches.length % 2 === 1 && this.switches.length >= 3) this.rebalance()
    this.side = -this.side
    return true
  }

  /** Heating and cooling are seldom equally strong. Moving both levels towards the slower side evens the halves. */
  private rebalance(): void {
    const [start, middle, end] = this.switches.slice(-3)
    const imbalance = (end - middle - (middle - start)) / (end - start)
    const amplitude = Math.abs(this.settings.amplitude)
    this.bias = clamp(
      this.bias + this.side * amplitude * imbalance,
      -MAX_BIAS * amplitude,
      MAX_BIAS * amplitude,
    )
  }
}
