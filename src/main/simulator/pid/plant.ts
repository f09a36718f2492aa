import { seededRandom } from '@shared/numbers'
import type { PlantSettings, PlantUpset } from '@shared/project/simulation'

/** Lags in series behind a dead time, seen through a noisy converter. */
export class Plant {
  upset: PlantUpset = { load: 0, stiction: 0 }
  private readonly stages: number[]
  private readonly approach: number[]
  private readonly pipeline: number[]
  private head = 0
  private actuator: number
  /** What a level has gained since power-up, in count-seconds of output. */
  private filled = 0
  private readonly uniform = seededRandom(1)

  /** Starts at rest under `output`. */
  constructor(
    private readonly settings: PlantSettings,
    private readonly stepSeconds: number,
    output: number,
  ) {
    this.actuator = output
    this.stages = settings.lagsSeconds.map(() => output)
    this.approach = settings.lagsSeconds.map((lag) => -Math.expm1(-stepSeconds / lag))
    this.pipeline = new Array(Math.round(settings.deadTimeSeconds / stepSeconds) + 1).fill(output)
  }

  /** Holds `output` for one step, and returns the converter's reading at its end. */
  step(output: number): number {
    if (Math.abs(output - this.actuator) > this.upset.stiction) this.actuator = output
    this.pipeline[this.head] = this.actuator + this.upset.load
    this.head = (this.head + 1) % this.pipeline.length
    let level = this.pipeline[this.head]
    for (let stage = 0; stage < this.stages.length; stage++) {
      this.stages[stage] += this.approach[stage] * (level - this.stages[stage])
      level = this.stages[stage]
    }
    const { ambient, gain, noise, quantum, balancedAt } = this.settings
    if (balancedAt !== undefined) {
      // A tank can be no less than empty.
      const empty = gain > 0 ? -ambient / gain : -Infinity
      this.filled = Math.max(empty, this.filled + (level - balancedAt) * this.stepSeconds)
      level = this.filled
    }
    return quantum * Math.round((ambient + gain * level + noise * this.gaussian()) / quantum)
  }

  /** By Box and Muller's method. */
  private gaussian(): number {
    return Math.sqrt(-2 * Math.log(this.uniform())) * Math.cos(2 * Math.PI * this.uniform())
  }
}
