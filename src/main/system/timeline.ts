import { uptime } from 'node:os'
import type { Clock } from './clock'

/** The laptop's three ideas of the time, in seconds. */
export interface LaptopClocks {
  /** Since 1970. It jumps when it is set. */
  wall(): number
  /** Never jumps, but on Linux stands still while the laptop sleeps. */
  steady(): number
  /** Counts sleep too, coarsely. */
  sinceBoot(): number
}

const LAPTOP: LaptopClocks = {
  wall: () => Date.now() / 1000,
  steady: () => performance.now() / 1000,
  sinceBoot: uptime,
}

/** Where the time since boot is in whole seconds, two readings can differ by nearly this for no reason. */
const LEAST_JUMP_SECONDS = 2
const RECHECK_SECONDS = 60

/** Seconds since 1970 that neither run back when the laptop's clock is set, nor leave out the time that it slept. */
export class Timeline {
  /** Called with how far the laptop's clock was set forward, or back if negative. */
  onClockSet?: (seconds: number) => void
  /** Whether it has parted from the laptop's clock. */
  isOffTheClock = false
  private seconds: number
  private wall: number
  private steady: number
  private checked: { steady: number; sinceBoot: number }
  private plant?: { clock: Clock; seconds: number }

  constructor(private readonly clocks = LAPTOP) {
    this.wall = clocks.wall()
    this.steady = clocks.steady()
    this.checked = { steady: this.steady, sinceBoot: clocks.sinceBoot() }
    this.seconds = this.wall
  }

  get plantClock(): Clock | undefined {
    return this.plant?.clock
  }

  /** From now on it passes as a simulated plant's time does, or with none as the laptop's. */
  follow(clock: Clock | undefined): void {
    this.now()
    this.plant = clock && { clock, seconds: clock.seconds() }
    this.isOffTheClock ||= clock !== undefined
  }

  /** To the millisecond. */
  now(): number {
    const [wall, steady] = [this.clocks.wall(), this.clocks.steady()]
    const awake = steady - this.steady
    const jump = wall - this.wall - awake
    const needsCheck = Math.abs(jump) > LEAST_JUMP_SECONDS || steady - this.checked.steady > RECHECK_SECONDS
    const slept = needsCheck ? this.sleptSeconds(steady, jump) : 0
    this.wall = wall
    this.steady = steady

    if (this.plant) {
      const plantSeconds = this.plant.clock.seconds()
      this.seconds += plantSeconds - this.plant.seconds
      this.plant.seconds = plantSeconds
    } else {
      this.seconds += awake + slept
      if (Math.abs(jump - slept) > LEAST_JUMP_SECONDS) {
        this.isOffTheClock = true
        this.onClockSet?.(jump - slept)
      }
    }
    return Math.round(1000 * this.seconds) / 1000
  }

  private sleptSeconds(steady: number, jump: number): number {
    const sinceBoot = this.clocks.sinceBoot()
    const slept = sinceBoot - this.checked.sinceBoot - (steady - this.checked.steady)
    this.checked = { steady, sinceBoot }
    if (slept < LEAST_JUMP_SECONDS) return 0
    // Where the two agree, the wall clock is the finer measure.
    return Math.abs(jump - slept) <= LEAST_JUMP_SECONDS ? jump : slept
  }
}
