import type { Law } from '../law/laws'
import type { TestMethod } from './methods'

export const PHASE_NAMES = {
  holding: 'Going to manual without a bump',
  baseline: 'Measuring the baseline and its noise',
  waiting: 'Stepped: waiting for the response',
  swinging: 'Swinging until the model is certain',
  fitting: 'Fitting until the model is certain',
  starting: 'Starting the controller’s auto-tune',
  steps1: 'Phase 1: waiting for a steady process',
  steps2: 'Phase 2: the first step',
  steps3: 'Phase 3: relaxing',
  steps4: 'Phase 4: the second step',
  relay1: 'Phase 1: full output, up to the setpoint',
  relay2: 'Phase 2: one whole swing',
  relay3: 'Phase 3: least output',
  relay4: 'Phase 4: full output, then the gains',
  restoring: 'Putting the loop back',
} as const

export type TestPhase = keyof typeof PHASE_NAMES

export function autoTunePhases({ autoTune = 'steps' }: Law): TestPhase[] {
  return ([1, 2, 3, 4] as const).map((number) => `${autoTune}${number}` as const)
}

/** In order. */
export function phasesOf(method: TestMethod, law: Law): TestPhase[] {
  const phases: Record<TestMethod, TestPhase[]> = {
    step: ['holding', 'baseline', 'waiting', 'fitting'],
    relay: ['holding', 'baseline', 'waiting', 'swinging'],
    setpoint: ['baseline', 'waiting', 'fitting'],
    onboard: ['starting', ...autoTunePhases(law)],
  }
  return [...phases[method], 'restoring']
}

const LEFT_ALONE: Record<TestMethod, string> = {
  step: 'it stays in manual until Ferrule is back',
  relay: 'it stays in manual until Ferrule is back',
  setpoint: 'it keeps the stepped setpoint until Ferrule is back',
  onboard: 'the auto-tune runs to its end, and the loop stays in mode 2 until Ferrule is back',
}

export function guardNote(method: TestMethod, isGuarded: boolean): string {
  return isGuarded
    ? 'If the link is lost, the controller’s agent ends the test by itself.'
    : `No agent guards this loop: if the link is lost, ${LEFT_ALONE[method]}.`
}
