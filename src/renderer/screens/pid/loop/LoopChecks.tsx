import type { WorkspaceState } from '@shared/api/state'
import { latestModelOf } from '@shared/pid/kept-tuning'
import { checkLoop, type LoopCheck } from '@shared/pid/loop-checks'
import { checkSettings } from '@shared/pid/settings/setting-checks'
import { withoutFlags } from '@shared/problem'
import { type ReactNode, useMemo } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { Notice } from '../../../ui/Notice'

const TONES = { ok: 'ok', warning: 'warning', blocker: 'alarm' } as const
const WORST_FIRST = ['blocker', 'warning', 'ok']
const SOUND_SETTINGS: LoopCheck = { level: 'ok', title: 'The settings agree with each other.', remedy: '' }

/** Of the settings, and of the loop as it runs. */
export function LoopChecks(): ReactNode {
  const sample = useApp((app) => app.sample)
  const workspace = useApp((app) => app.workspace)
  const values = useLiveValues()
  const tsSeconds = values?.tsSeconds
  // These lay out the whole agent, and do not change from one sample to the next.
  const findings = useMemo(() => settingChecks(workspace, tsSeconds), [workspace, tsSeconds])
  const checks = [
    ...(values ? checkLoop(workspace.loop, values) : []),
    ...(findings.length > 0 ? findings : [SOUND_SETTINGS]),
  ]
  return (
    <>
      <CheckList checks={WORST_FIRST.flatMap((level) => checks.filter((check) => check.level === level))} />
      {!sample && (
        <p className="muted">
          Once connected: is the loop enabled, in which mode, and is its measurement plausible?
        </p>
      )}
    </>
  )
}

function settingChecks(workspace: WorkspaceState, tsSeconds: number | undefined): LoopCheck[] {
  const { loop, controller, controllerLoops: loops, tunings } = workspace
  return checkSettings(loop, { controller, loops, dynamics: latestModelOf(loop, tunings), tsSeconds }).map(
    ({ severity, message }) => ({
      level: severity === 'error' ? 'blocker' : 'warning',
      title: message,
      remedy: '',
    }),
  )
}

/** Led by the reason, if the loop cannot be read. */
export function CheckList({ checks }: { checks: LoopCheck[] }): ReactNode {
  const problem = useApp(({ sample }) => (sample && sample.quality !== 'good' ? sample.problem : null))
  if (!problem && checks.length === 0) return null
  return (
    <div className="checks">
      {problem && (
        <Notice tone="alarm" title={problem.title}>
          {problem.remedy}
        </Notice>
      )}
      {checks.map(({ level, title, remedy }, place) => (
        <Notice key={place} tone={TONES[level]} title={remedy && title}>
          {withoutFlags(remedy) || title}
        </Notice>
      ))}
    </div>
  )
}
