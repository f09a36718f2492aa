import { withRackTerminals } from '@shared/agent/for-program'
import { OWN_SIMULATOR } from '@shared/link/link-spec'
import { type Problem, withoutFlags } from '@shared/problem'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { goTo } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { Empty } from '../../../ui/Panel'
import { BusAgentOffer, needsBusAgent } from '../../controller/AgentOffers'
import { extendAgent } from '../../controller/agent-access'

export function extendForBus(): Promise<void> {
  return extendAgent(withRackTerminals, 'asi')
}

/** Stands in for the live bus, and says what is in the way. */
export function NotRead({ problem }: { problem: Problem | null | undefined }): ReactNode {
  const connection = useApp((app) => app.connection)
  if (!connection)
    return (
      <Empty text="Connect to the controller to see its bus, or try this plan on the simulator.">
        <Button onClick={() => goTo('connect')}>Connect</Button>
        <Button onClick={() => act('link.connect', OWN_SIMULATOR)}>Simulate this plan</Button>
      </Empty>
    )
  if (connection.condition.state === 'silent') return <Empty text="The controller does not answer." />
  if (!problem) return <Empty text="Reading the bus…" />
  if (!needsBusAgent(problem)) return <Empty text={withoutFlags(`${problem.title} ${problem.remedy}`)} />
  return <BusAgentOffer problem={problem} onExtend={extendForBus} />
}
