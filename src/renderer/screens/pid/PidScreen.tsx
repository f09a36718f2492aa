import './pid.css'
import { ArrowRight } from 'lucide-react'
import { type ReactNode, useEffect } from 'react'
import { act, call, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { Wizard, type WizardStep } from '../../ui/Wizard'
import { ApplyActions } from './apply/ApplyActions'
import { ApplyStep } from './apply/ApplyStep'
import { useChosen } from './gains/chosen'
import { GainsStep } from './gains/GainsStep'
import { HistoryStep } from './history/HistoryStep'
import { LoopStep } from './loop/LoopStep'
import { ModelStep } from './model/ModelStep'
import { PlantBench } from './PlantBench'
import { LogStep } from './test/LogStep'
import { TestActions } from './test/TestActions'
import { TestStep } from './test/TestStep'
import { goToStep, type StepId, useWizard } from './wizard-state'

export function PidScreen(): ReactNode {
  const wanted = useWizard((wizard) => wizard.step)
  const source = useWizard((wizard) => wizard.source)
  const canUndo = useApp((app) => app.workspace.canUndo && !app.job)
  const testing = useApp((app) => app.job === 'test')
  const hasModel = useApp((app) => app.model !== null) && !testing
  const chosen = useChosen()
  const hasGains = useApp((app) => chosen !== null || app.applied !== null) && !testing
  const link = useApp((app) => app.connection?.link)
  useEffect(() => {
    if (link !== undefined) void call('loop.follow').catch(() => {})
  }, [link])

  const steps: WizardStep<StepId>[] = [
    { id: 'loop', title: 'Loop', reachable: !testing },
    { id: 'test', title: 'Test', reachable: true },
    { id: 'model', title: 'Model', reachable: hasModel },
    { id: 'gains', title: 'Gains', reachable: hasModel },
    { id: 'apply', title: 'Apply', reachable: hasGains },
    { id: 'history', title: 'History', reachable: !testing },
  ]
  const index = steps.findIndex(({ id, reachable }) => id === wanted && reachable)
  const [current, next] = steps.slice(index < 0 ? 1 : index)
  const isLiveTest = current.id === 'test' && (source !== 'log' || testing)

  const views: Record<StepId, ReactNode> = {
    loop: <LoopStep />,
    test: isLiveTest ? <TestStep /> : <LogStep />,
    model: <ModelStep />,
    gains: <GainsStep />,
    apply: <ApplyStep />,
    history: <HistoryStep />,
  }
  const forward = next && (
    <Button tone="primary" disabled={!next.reachable} onClick={() => goToStep(next.id)}>
      Next: {next.title} <ArrowRight size={15} />
    </Button>
  )
  return (
    <Wizard
      title={<LoopTitle />}
      steps={steps}
      current={current.id}
      onGo={goToStep}
      onUndo={canUndo && current.id === 'loop' ? () => act('project.undo') : undefined}
      actions={isLiveTest ? <TestActions /> : current.id === 'apply' ? <ApplyActions /> : forward}
      strip={(isLiveTest || current.id === 'apply') && <PlantBench />}
    >
      {views[current.id]}
    </Wizard>
  )
}

function LoopTitle(): ReactNode {
  const { loop, loops } = useApp((app) => app.workspace)
  const isBusy = useApp((app) => app.job !== null)
  if (loops.length === 1) return <h1>PID tuning: {loop.name}</h1>
  return (
    <>
      <h1>PID tuning:</h1>
      <SelectField
        bare
        label="Loop"
        value={loop.id}
        disabled={isBusy}
        options={loops.map(({ id, name }) => [id, name])}
        onChange={(id) => act('loop.select', id)}
      />
    </>
  )
}
