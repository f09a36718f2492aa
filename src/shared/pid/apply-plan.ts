import { parseAddress } from '../address/address'
import { PID_MODE, TWIDO } from '../controllers/twido'
import type { Problem } from '../problem'
import type { Loop } from '../project/loop'
import { lawOf } from './law/laws'
import { type Action, type GainWords, TERMS } from './law/tuning'
import { actionOf, changesTo, hasRegulatingMode, type LoopChange, type LoopValues } from './loop-values'
import { roleName } from './settings/roles'

/** Everything that puts new gains in force. The loop goes to automatic last, when they are all there. */
export function planApply(loop: Loop, values: LoopValues, words: GainWords, action: Action): LoopChange[] {
  const ignoresTd = values.mode === PID_MODE.pi && words.td > 0
  return changesTo(loop, values, [
    ['kp', words.kp],
    ['ti', words.ti],
    ['td', words.td],
    ['action', action === 'direct'],
    ['mode', ignoresTd || !hasRegulatingMode(values) ? PID_MODE.pid : undefined],
    ['enable', true],
    ['manual', false],
  ])
}

/** A constant in the program that these gains would need changed. Part of a set of gains is never written. */
export function constantInTheWay(
  loop: Loop,
  values: LoopValues,
  words: GainWords,
  action: Action,
): Problem | undefined {
  const { addresses } = loop
  const needed = [
    ...TERMS.filter((term) => !addresses[term] && values[term] !== words[term]).map(
      (term) => `${roleName(loop, term)} to ${words[term]}`,
    ),
    ...(!addresses.action && actionOf(values, action) !== action ? [`the action to ${action}`] : []),
    ...(!addresses.mode && values.mode === PID_MODE.pi && words.td > 0 ? ['the corrector to PID'] : []),
  ]
  if (needed.length === 0) return undefined
  return {
    code: 'constant-gains',
    title: 'These gains need a change to what is a constant in the program.',
    remedy: `In ${lawOf(loop).editor}, set ${needed.join(', ')}; or give each an address there and here.`,
  }
}

/** Rungs that set the gains again at a cold start (%S0), which clears memory words. */
export function coldStartListing({ addresses }: Loop, words: GainWords, action: Action): string {
  const setAction =
    addresses.action === null ? [] : [`${action === 'direct' ? 'S' : 'R'} ${addresses.action}`]
  const setGains = TERMS.flatMap((term) => (addresses[term] ? `[${addresses[term]} := ${words[term]}]` : []))
  return ['LD %S0', ...setGains, ...setAction].join('\n')
}

export function gainsFitBackup(loop: Loop): boolean {
  return wordsToSave(loop) <= TWIDO.maxBackupWords
}

/** How to save the gains to the controller's EEPROM instead, or why they cannot be. */
export function backupAdvice(loop: Loop, hasAgent: boolean): string {
  if (!gainsFitBackup(loop))
    return `The controller’s own backup cannot keep them: it saves only the first ${TWIDO.maxBackupWords} words.`
  if (hasAgent)
    return 'Or have the controller save its words. They come back when the program, or you, ask for a restore.'
  return loop.law === 'm221'
    ? ''
    : `Or back the words up to EEPROM from TwidoSuite: with the program itself backed up, set %SW97 to ${wordsToSave(loop)} or more, then %SW96:X0 to 1.`
}

function wordsToSave({ addresses }: Loop): number {
  return (
    1 + Math.max(0, ...TERMS.flatMap((term) => addresses[term] ?? []).map((word) => parseAddress(word).index))
  )
}
