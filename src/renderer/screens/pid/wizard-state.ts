import type { TestMethod, TestOptions } from '@shared/pid/experiment/methods'
import type { ContenderId } from '@shared/pid/gains/compare'
import type { Term } from '@shared/pid/law/tuning'
import { create } from 'zustand'
import { useApp } from '../../app/api'

export type StepId = 'loop' | 'test' | 'model' | 'gains' | 'apply' | 'history'
export type LoopView = 'faceplate' | 'settings' | 'units' | 'sheet' | 'errors'

interface WizardState {
  step: StepId
  /** Null for whichever suits the project. */
  loopView: LoopView | null
  source: TestMethod | 'log'
  options: TestOptions
  /** The row of the comparison that Apply would write. */
  chosenId: ContenderId
  /** Gains as they were typed by hand. */
  typed: Record<Term, string> | null
  /** The live trend's width; null to follow the loop's own pace. */
  trendSeconds: number | null
}

const OWN_GAINS = { chosenId: 'ferrule', typed: null } as const

/** Kept outside the screen, so that a visit to another job loses nothing. */
export const useWizard = create<WizardState>(() => ({
  step: 'loop',
  loopView: null,
  source: 'step',
  options: {},
  trendSeconds: null,
  ...OWN_GAINS,
}))

useApp.subscribe((now, before) => {
  const [law, lawBefore] = [now, before].map(({ workspace }) => workspace?.loop.law)
  if (now.model !== before.model || law !== lawBefore) useWizard.setState(OWN_GAINS)
  // A step that suits one process may wreck another.
  const [loop, loopBefore] = [now, before].map(({ workspace }) => `${workspace?.name} ${workspace?.loop.id}`)
  if (loop !== loopBefore) useWizard.setState({ options: {} })
})

export function goToStep(step: StepId): void {
  useWizard.setState({ step })
}
