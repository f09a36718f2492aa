import { convertTo, misfits, plainFormat } from './gain-format'
import { LAW_IDS, type LawId } from './laws'
import type { GainWords, Tuning } from './tuning'

/** The same gains as each law's words; null where a law cannot hold them. Generic laws take seconds and counts. */
export function equivalentsOf(tuning: Tuning): Record<LawId, GainWords | null> {
  const entries = LAW_IDS.map((law) => {
    const format = plainFormat(law)
    const words = convertTo(format, tuning, tuning.ts)
    return [law, words && misfits(format, words, tuning).length === 0 ? words : null]
  })
  return Object.fromEntries(entries)
}
