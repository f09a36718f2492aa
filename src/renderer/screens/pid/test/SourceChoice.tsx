import type { ReactNode } from 'react'
import { Segments } from '../../../ui/Segments'
import { useWizard } from '../wizard-state'

const SOURCES = { step: 'Step', relay: 'Relay', setpoint: 'Setpoint', onboard: 'On-board', log: 'Log file' }

export function SourceChoice(): ReactNode {
  const source = useWizard((wizard) => wizard.source)
  return (
    <Segments
      label="Source of the data"
      options={SOURCES}
      value={source}
      // Each method means another thing by its step.
      onChange={(next) =>
        useWizard.setState(({ options }) => ({ source: next, options: { ...options, step: undefined } }))
      }
    />
  )
}
