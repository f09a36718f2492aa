import type { TestMethod, TestOptions } from '@shared/pid/experiment/methods'
import { checkReadiness } from '@shared/pid/experiment/readiness'
import type { LoopCheck } from '@shared/pid/loop-checks'
import { useApp, useLiveValues } from '../../../app/api'
import { useWizard } from '../wizard-state'

export interface PlannedTest {
  options: TestOptions & { method: TestMethod }
  /** What is wrong with it on the loop as that stands. */
  faults: LoopCheck[]
  change(changed: TestOptions): void
}

export function usePlannedTest(): PlannedTest {
  const loop = useApp((app) => app.workspace.loop)
  const connection = useApp((app) => app.connection)
  const values = useLiveValues()
  const { source, options: typed } = useWizard()
  const options = { ...typed, method: source === 'log' ? 'step' : source }
  return {
    options,
    faults: values && connection ? checkReadiness(loop, values, options, connection.recognition) : [],
    change: (changed) => useWizard.setState({ options: { ...typed, ...changed } }),
  }
}
