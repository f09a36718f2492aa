import { withRackTerminals } from '@shared/agent/for-program'
import type { Network } from '@shared/canopen/plan/network'
import { OWN_SIMULATOR } from '@shared/link/link-spec'
import { type Problem, withoutFlags } from '@shared/problem'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { goTo } from '../../../app/shell-state'
import { Button } from '../../../ui/Button'
import { Empty } from '../../../ui/Panel'
import { BusAgentOffer, needsBusAgent } from '../../controller/AgentOffers'
import { extendAgent } from '../../controller/agent-access'
import { goToStep, useCanopen } from '../plan/canopen-state'
import { chooseWay, noteConfigured, useWay } from './live-state'

interface NoBusProps {
  network: Network
  problem: Problem | undefined
}

const EXAMPLE = 'sim:canopen-drive'

export async function extendForBus(): Promise<void> {
  await extendAgent(withRackTerminals, 'canopen')
  if (useApp.getState().connection?.isSimulated) noteConfigured()
}

export function setUpAdapter(): void {
  chooseWay('adapter')
  goToStep('bring-up')
}

/** Stands in for the live bus, and says what is in the way. */
export function NoBus(props: NoBusProps): ReactNode {
  return useWay() === 'agent' ? <NoController {...props} /> : <NoAdapter {...props} />
}

function Simulate({ network }: { network: Network }): ReactNode {
  const way = useWay()
  const hasPlan = network.master !== undefined && network.nodes.length > 0
  const simulate = async (): Promise<void> => {
    if (await act('link.connect', hasPlan ? OWN_SIMULATOR : EXAMPLE)) chooseWay(way)
  }
  return <Button onClick={simulate}>{hasPlan ? 'Simulate this plan' : 'Try the simulated drive'}</Button>
}

function NoController({ network, problem }: NoBusProps): ReactNode {
  const connection = useApp((app) => app.connection)
  if (!connection)
    return (
      <Empty text="Connect to the controller to see its CANopen bus.">
        <Button onClick={() => goTo('connect')}>Connect</Button>
        <Simulate network={network} />
      </Empty>
    )
  if (connection.condition.state === 'silent')
    return <Empty text="The controller does not answer. It is stopped, or the link is down." />
  if (!problem || !needsBusAgent(problem)) return <Waiting problem={problem} />
  if (!network.master)
    return (
      <Empty text="This project has no CANopen master. Add one, or reach the bus through a CAN adapter.">
        <Button onClick={() => goToStep('network')}>Plan the network</Button>
      </Empty>
    )
  return <BusAgentOffer problem={problem} onExtend={extendForBus} />
}

function NoAdapter({ network, problem }: NoBusProps): ReactNode {
  const adapter = useApp((app) => app.canAdapter)
  const isConnected = useApp((app) => app.connection !== null)
  const isAtForm = useCanopen((state) => state.step === 'bring-up')
  if (adapter?.isOpen) return <Waiting problem={problem} />
  const text = adapter
    ? `The adapter on ${adapter.path} went away. Plug it in and connect again.`
    : 'Connect a CAN adapter to see the bus.'
  return (
    <Empty text={text}>
      {!isAtForm && <Button onClick={setUpAdapter}>Connect the adapter</Button>}
      {isAtForm && !adapter && !isConnected && <Simulate network={network} />}
    </Empty>
  )
}

function Waiting({ problem }: Pick<NoBusProps, 'problem'>): ReactNode {
  return <Empty text={problem ? withoutFlags(`${problem.title} ${problem.remedy}`) : 'Reading the bus…'} />
}
