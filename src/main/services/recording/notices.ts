import { formatDuration } from '@shared/format'
import { isUp, type LinkState, outageOf } from '@shared/link/link-state'
import { FerruleError, hasCode, messageOf } from '@shared/problem'
import type { Happening } from '@shared/trend/marks'

export function recordingStopped(path: string, error: unknown): FerruleError {
  const isFull = ['ENOSPC', 'EDQUOT'].some((code) => hasCode(error, code))
  return new FerruleError(
    'not-saved',
    `The recording has stopped: ${isFull ? 'the disk is full' : `the disk took no more (${messageOf(error)})`}.`,
    `What was written until then is kept in ${path}. Make room on the disk, and record again.`,
  )
}

export function clockMark(setBySeconds: number): Happening {
  const change = `${setBySeconds < 0 ? 'back' : 'forward'} by ${formatDuration(Math.abs(setBySeconds))}`
  return { kind: 'clock', text: `The laptop’s clock was set ${change}. Times here carry on as before.` }
}

/** For a link that has just gone down or come up. */
export function linkMark(name: string, state: LinkState): Happening {
  const text = isUp(state) ? `${name} is back.` : `${name} was lost. ${outageOf(state)?.problem.title ?? ''}`
  return { kind: 'link', text: text.trim() }
}
