import type { ReactNode } from 'react'
import { Segments } from '../../ui/Segments'
import { useWizard } from './wizard-state'

const SOURCES = { test: 'Step the live loop', log: 'Open a log file' }

export function SourceChoice(): ReactNode {
  const source = useWizard((wizard) => wizard.source)
  return (
    <Segments
      label="Source of the data"
      options={SOURCES}
      value={source}
      onChange={(next) => useWizard.setState({ source: next })}
    />
  )
}
