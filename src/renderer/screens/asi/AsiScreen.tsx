import './asi.css'
import { MASTER_REFERENCE, type PlannedBus } from '@shared/asi/buses'
import { EMPTY_BUS } from '@shared/asi/settings'
import { BUS_LIMITS } from '@shared/hardware/modules'
import { refusalOf } from '@shared/hardware/rack-checks'
import { ArrowRight, Plus } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, call, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { askNothing, useLive } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { Empty, Panel } from '../../ui/Panel'
import { Segments } from '../../ui/Segments'
import { Wizard } from '../../ui/Wizard'
import { ASI_EXAMPLE_LINKS } from '../connect/example'
import { agentCan } from '../controller/agent-access'
import { openBus, type StepId, useAsi, useBuses } from './asi-state'
import { AsiBench } from './live/AsiBench'
import { BringUpStep } from './live/BringUpStep'
import { DropOutsStep } from './live/DropOutsStep'
import { IoStep } from './live/IoStep'
import { PlanStep } from './plan/PlanStep'
import { SheetsStep } from './plan/SheetsStep'

interface Step {
  title: string
  View(props: { bus: PlannedBus }): ReactNode
  isLive?: boolean
  needsPlan?: boolean
}

const STEPS: Record<StepId, Step> = {
  plan: { title: 'Plan', View: PlanStep, needsPlan: true },
  sheets: { title: 'Options and sheets', View: SheetsStep, needsPlan: true },
  'bring-up': { title: 'Bring up', View: BringUpStep, isLive: true },
  io: { title: 'I/O check', View: IoStep, isLive: true, needsPlan: true },
  'drop-outs': { title: 'Drop-outs', View: DropOutsStep, isLive: true },
}
const FIND_MS = 2000
const STEP_IDS = Object.keys(STEPS) as StepId[]

export function AsiScreen(): ReactNode {
  const planned = useBuses()
  const isPlanned = planned.length > 0
  const found = useFoundBuses(!isPlanned)
  const buses = isPlanned ? planned : found
  const { step: wanted, position } = useAsi()
  const isReachable = (id: StepId): boolean => isPlanned || STEPS[id].needsPlan !== true
  const step = isReachable(wanted) ? wanted : 'bring-up'
  const canUndo = useApp((app) => app.workspace.toUndo !== null)
  const link = useApp((app) => app.connection?.link)
  const isSimulated = useApp((app) => app.connection?.isSimulated)
  if (buses.length === 0) return <NoMaster />

  const bus = buses.find((each) => each.position === position) ?? buses[0]
  const { View, isLive } = STEPS[step]
  const next = STEP_IDS.slice(STEP_IDS.indexOf(step) + 1).find(isReachable)
  const go = (to: StepId): void => useAsi.setState({ step: to })
  const subject = `${link} ${bus.position}`
  return (
    <Wizard
      title={<MasterChoice buses={buses} position={bus.position} isPlanning={step === 'plan'} />}
      steps={STEP_IDS.map((id) => ({ id, title: STEPS[id].title, reachable: isReachable(id) }))}
      current={step}
      onGo={go}
      onUndo={canUndo ? () => act('history.undo') : undefined}
      strip={isSimulated && isLive && <AsiBench key={subject} bus={bus} />}
      actions={
        next && (
          <Button tone="primary" onClick={() => go(next)}>
            Next: {STEPS[next].title} <ArrowRight size={15} />
          </Button>
        )
      }
    >
      <View key={subject} bus={bus} />
    </Wizard>
  )
}

const readPositions = (): Promise<number[]> => call('asi.positions')

/** With no master in the project, those that the controller has: a bad slave can be found before anything is planned. */
function useFoundBuses(isWanted: boolean): PlannedBus[] {
  const hasPart = useApp(({ connection }) => agentCan(connection, 'asi'))
  const positions = useLive<number[] | null>(isWanted && hasPart ? readPositions : askNothing, FIND_MS)
  return (positions ?? []).map((position) => ({ ...EMPTY_BUS, position }))
}

async function addMaster(): Promise<void> {
  if (await act('rack.add', { reference: MASTER_REFERENCE }))
    useAsi.setState({
      step: 'plan',
      selected: '1A',
      position: useApp.getState().workspace.controller.modules?.length,
    })
}

interface MasterChoiceProps {
  buses: PlannedBus[]
  position: number
  isPlanning: boolean
}

function MasterChoice({ buses, position, isPlanning }: MasterChoiceProps): ReactNode {
  const hasRoom = useApp(({ workspace }) => refusalOf(workspace.controller, MASTER_REFERENCE) === undefined)
  if (buses.length === BUS_LIMITS['AS-Interface'])
    return (
      <>
        <h1>AS-Interface</h1>
        <Segments
          label="Master"
          options={Object.fromEntries(buses.map((bus) => [bus.position, `Module ${bus.position}`]))}
          value={String(position)}
          onChange={(chosen) => openBus(Number(chosen))}
        />
      </>
    )
  return (
    <>
      <h1>AS-Interface: module {position}</h1>
      {hasRoom && isPlanning && (
        <Button small tone="quiet" Icon={Plus} onClick={addMaster}>
          Second master
        </Button>
      )}
    </>
  )
}

function NoMaster(): ReactNode {
  const refusal = useApp(({ workspace }) => refusalOf(workspace.controller, MASTER_REFERENCE))
  const tryExample = async (link: string): Promise<void> => {
    if (await act('link.connect', link)) useAsi.setState({ step: 'bring-up' })
  }
  return (
    <div className="screen">
      <header>
        <h1>AS-Interface</h1>
      </header>
      <Panel title="Masters" grow>
        <Empty
          text={`Plan an AS-Interface bus, bring it up, and find a bad slave. ${refusal ?? 'The rack has no master yet.'}`}
        >
          {refusal ? (
            <Button onClick={() => goTo('hardware')}>Open the rack</Button>
          ) : (
            <Button tone="primary" onClick={addMaster}>
              Add a {MASTER_REFERENCE}
            </Button>
          )}
          <Button onClick={() => tryExample(ASI_EXAMPLE_LINKS.healthy)}>Try the simulated conveyor</Button>
          <Button onClick={() => tryExample(ASI_EXAMPLE_LINKS.faulty)}>Try one with faults</Button>
        </Empty>
      </Panel>
    </div>
  )
}
