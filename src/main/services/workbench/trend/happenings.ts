import type { ConnectionState } from '@shared/api/connection-state'
import { RUN_STATE_NAMES } from '@shared/api/run-states'
import type { JournalEntry } from '@shared/api/state'
import { isUp } from '@shared/link/link-state'
import { TERMS } from '@shared/pid/law/tuning'
import { describeMode, type LoopValues } from '@shared/pid/loop-values'
import { roleName } from '@shared/pid/settings/roles'
import type { Loop } from '@shared/project/loop'
import type { Happening } from '@shared/trend/marks'
import { linkMark } from '../../recording/notices'

const OUTCOMES = {
  confirmed: '',
  'not-held': ' It did not hold.',
  refused: ' It was refused.',
  unknown: ' It is not known whether it took.',
}

/** `loops` are those of the controller that was written to. */
export function ofWrite(entry: JournalEntry, loops: readonly Loop[]): Happening {
  const { address, why, outcome } = entry
  const [from, to] = [entry.old, entry.new].map((value) =>
    typeof value === 'boolean' ? Number(value) : value,
  )
  const change = `from ${from} to ${to}. ${why.replace(/\.?$/, '.')}${OUTCOMES[outcome]}`
  for (const loop of loops) {
    const role = TERMS.find((each) => loop.addresses[each] === address)
    if (role) return { kind: 'gains', text: `${loop.name}: ${roleName(loop, role)} (${address}) ${change}` }
  }
  return { kind: 'write', text: `${address} ${change}` }
}

/** What became of one link, and of its controller. Undefined is a link that is not open. */
export function ofConnection(
  before: ConnectionState | undefined,
  now: ConnectionState | undefined,
): Happening[] {
  if (!now) return before ? [{ kind: 'link', text: `${before.name} was disconnected.` }] : []
  if (!before) return [{ kind: 'link', text: `${now.name} was connected.` }]
  if (isUp(before.state) === isUp(now.state) || now.state.phase === 'closed') return []
  return [linkMark(now.name, now.state)]
}

/** Both were read from a controller that answered. */
export function ofCondition(
  { condition: before }: ConnectionState,
  { name, condition }: ConnectionState,
): Happening[] {
  const texts = condition.state === before.state ? [] : [`${RUN_STATE_NAMES[condition.state]}.`]
  const lacks = (faults: typeof before.faults, code: string): boolean =>
    !faults.some((each) => each.code === code)
  for (const { code, message } of condition.faults) if (lacks(before.faults, code)) texts.push(message)
  // A controller that is not running tells of no faults, which is not to say that they have gone.
  for (const { code, message } of condition.state === 'not-running' ? [] : before.faults)
    if (lacks(condition.faults, code)) texts.push(`Cleared: ${message}`)
  return texts.map((text) => ({ kind: 'state', text: `${name}: ${text}` }))
}

/** `isOwnWrite` tells of a gain that Ferrule wrote, which has its mark already. */
export function ofLoop(
  loop: Loop,
  [before, now]: [LoopValues, LoopValues],
  isOwnWrite: (address: string, value: number) => boolean,
): Happening[] {
  const gains = TERMS.filter(
    (role) => now[role] !== before[role] && !isOwnWrite(loop.addresses[role] ?? '', now[role]),
  ).map((role) => `${roleName(loop, role)} from ${before[role]} to ${now[role]}`)
  const happenings: Happening[] = []
  if (gains.length > 0)
    happenings.push({ kind: 'gains', text: `${loop.name}: ${gains.join(', ')}, not by Ferrule.` })
  if (describeMode(now) !== describeMode(before))
    happenings.push({ kind: 'state', text: `${loop.name}: ${describeMode(now)}.` })
  return happenings
}
