import type { StepOptions } from '@shared/pid/experiment/step-plan'
import { create } from 'zustand'

export type StepId = 'loop' | 'test' | 'model' | 'gains' | 'apply'

interface WizardState {
  step: StepId
  source: 'test' | 'log'
  options: StepOptions
  /** The live trend's width; null to follow the loop's own pace. */
  trendSeconds: number | null
}

/** Kept outside the screen, so that a visit to another job loses nothing. */
export const useWizard = create<WizardState>(() => ({
  step: 'loop',
  source: 'test',
  options: {},
  trendSeconds: null,
}))

export function goToStep(step: StepId): void {
  useWizard.setState({ step })
}
