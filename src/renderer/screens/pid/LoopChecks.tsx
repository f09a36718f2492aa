import { checkLoop } from '@shared/pid/loop-checks'
import { withoutFlags } from '@shared/problem'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Notice } from '../../ui/Notice'
import { Empty } from '../../ui/Panel'

const TONES = { ok: 'ok', warning: 'warning', blocker: 'alarm' } as const

export function LoopChecks({ faultsOnly = false }: { faultsOnly?: boolean }): ReactNode {
  const sample = useApp((app) => app.sample)
  const loop = useApp((app) => app.workspace.loop)
  if (!sample)
    return faultsOnly ? null : (
      <Empty text="Once connected: is the loop enabled, in which mode, and is its measurement plausible?" />
    )
  if (sample.quality !== 'good') {
    return (
      <Notice tone="alarm" title={sample.problem.title}>
        {sample.problem.remedy}
      </Notice>
    )
  }
  const checks = checkLoop(loop, sample.values).map((check, place) => ({ ...check, place }))
  const faults = checks.filter(({ level }) => level !== 'ok')
  const shown = faultsOnly ? faults : [...faults, ...checks.filter(({ level }) => level === 'ok')]
  return (
    <div className="checks">
      {shown.map(({ level, title, remedy, place }) => (
        <Notice key={place} tone={TONES[level]} title={remedy && title}>
          {withoutFlags(remedy) || title}
        </Notice>
      ))}
    </div>
  )
}
