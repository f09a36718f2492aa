import { MARK_NAMES, type MarkKind, type ShownMark } from '@shared/trend/marks'
import { type Box, MARKS_HEIGHT } from './arrange'
import { type Easel, tokenOf } from './easel'
import type { LanePen, Scene } from './scene'

export const TAG_HEIGHT = 13
export const GAP_STRIP_HEIGHT = 5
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
