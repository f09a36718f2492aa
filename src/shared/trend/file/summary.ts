/** All that is kept of one channel's values over a stretch of time. Two stretches add up exactly. */
export class Summary {
  count = 0
  gaps = 0
  min = Infinity
  max = -Infinity
  mean = 0
  /** The sum of squared distances from the mean, which unlike a sum of squares keeps its digits. */
  spread = 0
  /** NaN if the stretch begins, or ends, in a gap. */
  first = Number.NaN
  last = Number.NaN

  constructor(readonly channel: number) {}

  get isEmpty(): boolean {
    return this.count + this.gaps === 0
  }

  addValue(value: number): void {
    if (this.isEmpty) this.first = value
    this.last = value
    if (Number.isNaN(value)) {
      this.gaps++
      return
    }
    const distance = value - this.mean
    this.mean += distance / ++this.count
    this.spread += distance * (value - this.mean)
    if (value < this.min) this.min = value
    if (value > this.max) this.max = value
  }

  addLater(later: Summary): void {
    if (this.isEmpty) this.first = later.first
    this.last = later.last
    this.gaps += later.gaps
    if (later.count === 0) return
    const distance = later.mean - this.mean
    const share = later.count / (this.count + later.count)
    this.spread += later.spread + (this.count && distance * distance * this.count * share)
    this.mean += distance * share
    this.count += later.count
    this.min = Math.min(this.min, later.min)
    this.max = Math.max(this.max, later.max)
  }
}

export const FIGURES = ['count', 'gaps', 'min', 'max', 'mean', 'spread', 'first', 'last'] as const

/** A summary for each channel that turns up. */
export class Summaries {
  readonly all: Summary[] = []
  private readonly byChannel: (Summary | undefined)[] = []

  of(channel: number): Summary {
    let summary = this.byChannel[channel]
    if (!summary) {
      summary = new Summary(channel)
      this.byChannel[channel] = summary
      this.all.push(summary)
    }
    return summary
  }
}
