import type { BusTask } from '@shared/api/canopen-live'
import type { NodeStatus } from '@shared/canopen/bring-up'
import { formatTimeOfDay } from '@shared/format'
import { type Problem, withoutFlags } from '@shared/problem'
import { RefreshCw } from 'lucide-react'
import { type ReactNode, useCallback } from 'react'
import { call } from '../../../app/api'
import { usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import type { Tone } from '../../../ui/Flag'
import { Notice, type NoticeTone } from '../../../ui/Notice'
import { Progress } from '../../../ui/Progress'
import type { Answer } from './use-answer'

const PROGRESS_MS = 120

export function toneOf({ isPresent, hasError, state, remedy }: NodeStatus): Tone {
  if (isPresent === false || hasError) return 'alarm'
  return remedy || (state !== null && state !== 'operational') ? 'warning' : undefined
}

export function ProblemNotice({
  problem,
  tone = 'warning',
  actions,
}: {
  problem: Problem
  tone?: NoticeTone
  actions?: ReactNode
}): ReactNode {
  return (
    <Notice tone={tone} title={problem.title} actions={actions}>
      {withoutFlags(problem.remedy)}
    </Notice>
  )
}

/** Says how old an answer is, as it does not keep itself up to date. */
export function ReadAgain({ answer, what }: { answer: Answer<unknown>; what: string }): ReactNode {
  if (answer.atMs === undefined) return null
  return (
    <Button small tone="quiet" Icon={RefreshCw} aria-label={`Read ${what} again`} onClick={answer.askAgain}>
      {answer.problem ? 'Try again' : `Read at ${formatTimeOfDay(answer.atMs)}`}
    </Button>
  )
}

export function TaskProgress({
  task,
  label,
  stop,
}: {
  task: BusTask
  label: string
  stop: string
}): ReactNode {
  const progress = usePolled(
    useCallback(() => call('canopen.progress', task), [task]),
    PROGRESS_MS,
  )
  return (
    <div className="row canopen-task">
      <div>
        <span className="muted">{progress?.text ?? label}…</span>
        <Progress label={label} share={progress && progress.done / Math.max(1, progress.total)} />
      </div>
      <Button small onClick={() => call('canopen.stop', task)}>
        {stop}
      </Button>
    </div>
  )
}
