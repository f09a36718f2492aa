import type { Band } from '@shared/trend/columns'
import type { Box } from './arrange'
import { LINE_WIDTH, type Projection } from './draw-pens'

let image: ImageData | undefined

/**
 * Dense pens, set pixel by pixel: a bar for each column, reaching to its neighbour. As thousands of rectangles
 * or as a line they take several times as long where there is no graphics card.
 */
export class BandLayer {
  private readonly image: ImageData
  private readonly pixels: Uint32Array
  private readonly density: number

  constructor(private readonly context: CanvasRenderingContext2D) {
    const { width, height } = context.canvas
    if (image?.width !== width || image.height !== height) image = new ImageData(width, height)
    this.image = image
    this.pixels = new Uint32Array(image.data.buffer).fill(0)
    this.density = context.getTransform().a
  }

  /** `colour` is as #rrggbb. Nothing is set outside `box`. */
  add(
    { fromSeconds, stepSeconds, low, high }: Band,
    colour: string,
    alpha: number,
    to: Projection,
    box: Box,
  ): void {
    const { density } = this
    const ink = inkOf(colour)
    const [leftmost, rightmost] = [box.left, box.left + box.width].map((x) => Math.round(density * x))
    const [highest, lowest] = [box.top - 1, box.top + box.height + 1].map((y) => Math.round(density * y))
    const edgeOf = (column: number): number => Math.round(density * to.x(fromSeconds + column * stepSeconds))
    let isJoined = false
    let [lastTop, lastBottom] = [0, 0]
    for (let column = 0; column < low.length; column++) {
      const least = low[column]
      const most = high[column]
      if (least === null || most === null) {
        isJoined = false
        continue
      }
      const one = to.y(least)
      const other = to.y(most)
      const top = Math.min(one, other)
      const bottom = Math.max(one, other)
      const from = Math.max(highest, density * (Math.min(top, isJoined ? lastBottom : top) - LINE_WIDTH / 2))
      const until = Math.min(
        lowest,
        density * (Math.max(bottom, isJoined ? lastTop : bottom) + LINE_WIDTH / 2),
      )
      isJoined = true
      lastTop = top
      lastBottom = bottom
      if (from >= until) continue
      // The first and last columns are partly outside, and what is in them must still show.
      const left = Math.min(rightmost - 1, Math.max(leftmost, edgeOf(column)))
      const right = Math.min(rightmost, Math.max(left + 1, edgeOf(column + 1)))
      for (let x = left; x < right; x++) this.setBar(x, from, until, ink, 255 * alpha)
    }
  }

  /** It replaces whatever the canvas holds. */
  put(): void {
    this.context.putImageData(this.image, 0, 0)
  }

  /** The pixels at its two ends are paler by the share of them that it leaves, which smooths the edge. */
  private setBar(x: number, from: number, until: number, ink: number, alpha: number): void {
    const { pixels } = this
    const { width } = this.image
    const solid = ink | (alpha << 24)
    const first = Math.floor(from)
    const last = Math.ceil(until) - 1
    for (let at = (first + 1) * width + x; at < last * width; at += width) pixels[at] = solid
    this.setEnd(first * width + x, ink, alpha * (first + 1 - from))
    this.setEnd(last * width + x, ink, alpha * (until - last))
  }

  private setEnd(at: number, ink: number, alpha: number): void {
    const under = this.pixels[at] >>> 24
    if (2 * alpha > under) this.pixels[at] = ink | (Math.max(alpha, under) << 24)
  }
}

/** Red is the lowest byte of a pixel. */
function inkOf(colour: string): number {
  const [red, green, blue] = [1, 3, 5].map((at) => Number.parseInt(colour.slice(at, at + 2), 16))
  return red | (green << 8) | (blue << 16)
}
