import type { NetworkFinding } from '@shared/canopen/plan/finding'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { Notice } from '../../../ui/Notice'
import { editNetwork } from './canopen-state'

interface FindingListProps {
  findings: readonly NetworkFinding[]
  /** What the screen already says of the place, and need not be said again. */
  within?: string
}

/** Each finding with the edit that mends it, where there is one. */
export function FindingList({ findings, within = '' }: FindingListProps): ReactNode {
  return findings.map(({ severity, where, message, fix }, at) => {
    const place = where.replace(within, '').replace(/^, /, '')
    return (
      <Notice
        key={`${where} ${message} ${at}`}
        tone={severity === 'error' ? 'alarm' : 'warning'}
        actions={
          fix && (
            <Button small onClick={() => editNetwork(fix.edit)}>
              {fix.label}
            </Button>
          )
        }
      >
        {place && <b>{place}: </b>}
        {message}
      </Notice>
    )
  })
}
