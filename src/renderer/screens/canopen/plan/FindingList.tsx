import type { NetworkFinding } from '@shared/canopen/plan/finding'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { editNetwork, useCanopen } from './canopen-state'

interface FindingListProps {
  findings: readonly NetworkFinding[]
  /** What the screen already says of the place, and need not be said again. */
  within?: string
  /** Offers to go to the step where a finding is put right. */
  leadsOn?: boolean
}

/** Each finding with the edit that mends it, where there is one. */
export function FindingList({ findings, within = '', leadsOn }: FindingListProps): ReactNode {
  return findings.map(({ severity, where, message, fix, node, topic = 'network' }, at) => {
    const place = where.replace(within, '').replace(/^, /, '')
    const show = (): void => useCanopen.setState({ step: topic, node, device: undefined })
    return (
      <Notice
        key={`${where} ${message} ${at}`}
        tone={severity === 'error' ? 'alarm' : 'warning'}
        actions={
          <>
            {fix && (
              <Button small onClick={() => editNetwork(fix.edit)}>
                {fix.label}
              </Button>
            )}
            {leadsOn && node !== undefined && (
              <Button small tone="quiet" aria-label={`Show ${where}`} onClick={show}>
                Show
              </Button>
            )}
          </>
        }
      >
        {place && <b>{place}: </b>}
        {message}
      </Notice>
    )
  })
}
