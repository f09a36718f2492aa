import { MARK_NAMES, type MarkKind, type ShownMark } from '@shared/trend/marks'
import { type Box, MARKS_HEIGHT, type PlacedLane, TITLE_HEIGHT } from './arrange'
import { type Easel, tokenOf } from './easel'
import type { LanePen, Scene } from './scene'

export const TAG_HEIGHT = 13
export const GAP_STRIP_HEIGHT = 5
/** A pen's number, and the space around its name. */
const TITLE_EXTRA_WIDTH = 30
const MARK_SIZE = 13

/** A mark is grey unless it needs attention, and always has its letter. */
export const MARK_TOKENS: Partial<Record<MarkKind, string>> = {
  trigger: 'alarm',
  link: 'warning',
  note: 'accent',
}

/** A pen's number on its colour, from `left` on. Gives its width. */
export function paintTag(
  easel: Pick<Easel, 'context' | 'theme'>,
  { tag = '', ink, isFaint }: Pick<LanePen, 'tag' | 'ink' | 'isFaint'>,
  left: number,
  y: number,
): number {
  const width = Math.max(TAG_HEIGHT, 6 * tag.length + 4)
  paintBadge(easel, tag, { x: left + width / 2, y, width }, tokenOf(ink), isFaint)
  return width
}

/** Names a lane's pens. What room the short names leave goes to the long ones. */
export function paintTitle(easel: Easel, { lane, title, left, top, width }: PlacedLane): void {
  const { context, theme } = easel
  const named = lane.pens.filter((pen) => !pen.isFaint || lane.pens.every(({ isFaint }) => isFaint))
  const texts = named.map(({ name, scale }) => (scale.unit ? `${name} (${scale.unit})` : name))
  const spare = (title === 'above' ? width : width / 3) - named.length * TITLE_EXTRA_WIDTH
  const widths = texts.map((text) => context.measureText(text).width).sort((a, b) => a - b)
  const room = Math.max(...widths.map((_, at) => (spare - sumOf(widths.slice(0, at))) / (widths.length - at)))
  const y = title === 'above' ? top - TITLE_HEIGHT / 2 - 1 : top + TAG_HEIGHT / 2
  let x = left
  named.forEach((pen, at) => {
    const text = cutTo(context, texts[at], room)
    const textWidth = context.measureText(text).width
    x += paintTag(easel, pen, x, y)
    // Pale enough for a spike to show through.
    Object.assign(context, { fillStyle: theme.colour('surface'), globalAlpha: 0.7 })
    context.fillRect(x, y - TAG_HEIGHT / 2, textWidth + 8, TAG_HEIGHT)
    Object.assign(context, { fillStyle: theme.colour('text'), globalAlpha: 1, textAlign: 'left' })
    context.fillText(text, x + 4, y)
    x += textWidth + 14
  })
}

/** Shortened, with an ellipsis, to fit in that many pixels. */
export function cutTo(context: CanvasRenderingContext2D, text: string, room: number): string {
  const { width } = context.measureText(text)
  if (width <= room + 0.01) return text
  const kept = Math.floor((text.length * room) / width) - 2
  return kept > 0 ? `${text.slice(0, kept).trimEnd()}…` : ''
}

function sumOf(numbers: number[]): number {
  return numbers.reduce((sum, number) => sum + number, 0)
}

/** Behind the pens: a line down from each mark, and a tint over what a trigger kept. */
export function paintMarkLines({ context, theme, plot, time, x }: Easel, marks: readonly ShownMark[]): void {
  for (const { seconds, kind, kept } of marks) {
    context.fillStyle = theme.colour(MARK_TOKENS[kind] ?? 'line-strong')
    context.globalAlpha = 0.55
    context.fillRect(Math.round(x(seconds)), plot.top - 4, 1, plot.height + 4)
    if (!kept) continue
    const [from, until] = [x(Math.max(kept.min, time.min)), x(Math.min(kept.max, time.max))]
    context.globalAlpha = 0.06
    context.fillRect(from, plot.top, until - from, plot.height)
  }
  context.globalAlpha = 1
}

export function paintMarks(easel: Easel, marks: readonly ShownMark[]): void {
  for (const { seconds, kind } of marks) {
    const place = { x: Math.round(easel.x(seconds)) + 0.5, y: MARKS_HEIGHT / 2 - 1, width: MARK_SIZE }
    paintBadge(easel, MARK_NAMES[kind][0], place, MARK_TOKENS[kind] ?? 'text-muted', true)
  }
}

/** A comb under the lane, which cannot pass for a pen, and shows a gap that is narrower than a pixel. */
export function paintGaps({ context, theme }: Easel, { top, height }: Box, gaps: number[][]): void {
  context.fillStyle = theme.colour('warning')
  for (const [from, until] of gaps) {
    context.fillRect(Math.floor(from), top + height + 1, 1, GAP_STRIP_HEIGHT)
    for (let x = 3 * Math.ceil((from + 2) / 3); x < until; x += 3)
      context.fillRect(x, top + height + 1, 1, GAP_STRIP_HEIGHT)
  }
}

export function paintCursors(easel: Easel, cursors: NonNullable<Scene['cursors']>): void {
  const { context, theme, plot, time, x } = easel
  for (const { seconds, label } of cursors) {
    if (seconds < time.min || seconds > time.max) continue
    context.fillStyle = theme.colour(label ? 'solid' : 'line-strong')
    context.fillRect(Math.round(x(seconds)), plot.top, 1, plot.height)
    if (label)
      paintBadge(
        easel,
        label,
        { x: Math.round(x(seconds)) + 0.5, y: plot.top + plot.height, width: 15 },
        'solid',
      )
  }
}

function paintBadge(
  { context, theme }: Pick<Easel, 'context' | 'theme'>,
  text: string,
  { x, y, width }: { x: number; y: number; width: number },
  token: string,
  isOutlined = false,
): void {
  const [left, top] = [Math.round(x - width / 2), Math.round(y - TAG_HEIGHT / 2)]
  context.fillStyle = theme.colour(token)
  context.fillRect(left, top, width, TAG_HEIGHT)
  context.fillStyle = theme.colour('surface')
  if (isOutlined) {
    context.fillRect(left + 1, top + 1, width - 2, TAG_HEIGHT - 2)
    context.fillStyle = theme.colour(token)
  }
  const { font } = context
  context.font = theme.font(10, 700)
  context.textAlign = 'center'
  context.fillText(text, left + width / 2, top + TAG_HEIGHT / 2 + 0.5)
  context.font = font
}
