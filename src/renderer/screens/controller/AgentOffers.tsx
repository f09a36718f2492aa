import type { Problem } from '@shared/problem'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Notice } from '../../ui/Notice'
import { Empty } from '../../ui/Panel'

const MENDED_BY_AN_AGENT = ['needs-agent', 'lacks-part', 'no-master', 'stale-agent', 'foreign-agent']

export function needsBusAgent({ code }: Problem): boolean {
  return MENDED_BY_AN_AGENT.includes(code)
}

/** Stands in for a bus that the controller's agent does not reach. */
export function BusAgentOffer({ problem, onExtend }: { problem: Problem; onExtend(): void }): ReactNode {
  const isSimulated = useApp((app) => app.connection?.isSimulated)
  return (
    <Empty text={problem.title}>
      <Button tone="primary" onClick={onExtend}>
        {isSimulated ? 'Download the plan and its agent' : 'Make an agent that reaches the bus'}
      </Button>
    </Empty>
  )
}

export function MirrorOffer({ children, onExtend }: { children: ReactNode; onExtend(): void }): ReactNode {
  return (
    <Notice
      tone="warning"
      actions={
        <Button small onClick={onExtend}>
          Add to the agent
        </Button>
      }
    >
      {children}
    </Notice>
  )
}
