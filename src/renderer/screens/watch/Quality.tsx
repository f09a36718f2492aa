import type { Profile } from '@shared/controllers/profile'
import { formatDuration } from '@shared/format'
import type { ReactNode } from 'react'
import { Flag } from '../../ui/Flag'
import type { HeardReading } from './use-heard'
import type { LiveReading } from './use-readings'

/** Why the agent gave no value, by the problem's code. */
const AGENT_NOTES: Partial<Record<string, string>> = {
  'needs-agent': 'Needs the agent',
  'not-mirrored': 'Not in the agent',
  'not-running': 'Not running',
  'stale-agent': 'Stale agent',
  'foreign-agent': 'Foreign agent',
  'reserved-output': 'Pulse output',
  'other-layout': 'Plan changed',
  'node-down': 'Node not running',
}

export function Quality({ reading, profile }: { reading?: LiveReading; profile: Profile }): ReactNode {
  if (!reading) return <span className="muted">Not read</span>
  const { isLive, ageMs, cells, problem } = reading
  const age = ageMs < 1000 ? 'now' : formatDuration(Math.floor(ageMs / 1000))
  if (isLive) return <span className="muted">Good, {age}</span>
  const agentNote = AGENT_NOTES[problem?.code ?? '']
  if (agentNote) return <Warning text={agentNote} title={problem?.title} />
  if (problem?.code === 'exception') {
    const lacks = profile.allocatesWords ? 'Not allocated' : 'No such address'
    return <Warning text={problem.title.includes('exception 02') ? lacks : 'Refused'} title={problem.title} />
  }
  return (
    <Warning text={cells ? `Old, ${ageMs < 1000 ? 'under 1 s' : age}` : 'No answer'} title={problem?.title} />
  )
}

export function HeardQuality({ trouble }: HeardReading): ReactNode {
  return trouble ? (
    <Warning text={trouble.note} title={trouble.reason} />
  ) : (
    <span className="muted">Good, now</span>
  )
}

export function Warning({ text, title }: { text: string; title?: string }): ReactNode {
  return (
    <Flag tone="warning" title={title}>
      {text}
    </Flag>
  )
}
