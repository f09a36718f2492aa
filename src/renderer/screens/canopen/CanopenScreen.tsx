import './canopen.css'
import { ArrowRight } from 'lucide-react'
import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Empty } from '../../ui/Panel'
import { Wizard } from '../../ui/Wizard'
import { LIVE_STEPS } from './live/steps'
import { CheckStep } from './plan/CheckStep'
import { type CanopenStep, goToStep, useCanopen, useNetwork } from './plan/canopen-state'
import { useFileDrop } from './plan/catalogue-state'
import { ExportStep } from './plan/ExportStep'
import { LinkingStep } from './plan/LinkingStep'
import { MappingStep } from './plan/MappingStep'
import { NetworkStep } from './plan/NetworkStep'

const STEPS: CanopenStep[] = [
  { id: 'network', title: 'Network', View: NetworkStep },
  { id: 'mapping', title: 'Mapping', View: MappingStep, needsNodes: true },
  { id: 'linking', title: 'Linking', View: LinkingStep, needsNodes: true },
  { id: 'check', title: 'Check', View: CheckStep, needsNodes: true },
  { id: 'export', title: 'Export', View: ExportStep, needsNodes: true },
  ...LIVE_STEPS,
]

export function CanopenScreen(): ReactNode {
  const network = useNetwork()
  const wanted = useCanopen((state) => state.step)
  const canUndo = useApp((app) => app.workspace.toUndo !== null)
  useFileDrop()

  const isReachable = ({ needsNodes }: CanopenStep): boolean => !needsNodes || network?.nodes.length !== 0
  const step = STEPS.find((each) => each.id === wanted && isReachable(each)) ?? STEPS[0]
  const next: CanopenStep | undefined = STEPS[STEPS.indexOf(step) + 1]
  const { View, Strip } = step
  return (
    <Wizard
      title={<h1>CANopen</h1>}
      steps={STEPS.map((each) => ({ id: each.id, title: each.title, reachable: isReachable(each) }))}
      current={step.id}
      onGo={goToStep}
      onUndo={canUndo ? () => act('history.undo') : undefined}
      strip={network && Strip && <Strip network={network} />}
      actions={
        next && (
          <Button tone="primary" disabled={!isReachable(next)} onClick={() => goToStep(next.id)}>
            Next: {next.title} <ArrowRight size={15} />
          </Button>
        )
      }
    >
      {network ? <View network={network} /> : <Empty text="Reading the devices’ descriptions…" />}
    </Wizard>
  )
}
