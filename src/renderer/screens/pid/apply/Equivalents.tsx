import { equivalentsOf } from '@shared/pid/law/equivalents'
import { plainFormat } from '@shared/pid/law/gain-format'
import { LAW_IDS, LAWS } from '@shared/pid/law/laws'
import type { Tuning } from '@shared/pid/law/tuning'
import { describeGains } from '@shared/pid/settings/describe'
import type { ReactNode } from 'react'
import { Facts } from '../../../ui/Table'

export function Equivalents({ tuning }: { tuning: Tuning }): ReactNode {
  const equivalents = equivalentsOf(tuning)
  return (
    <details>
      <summary>The same gains in other laws</summary>
      <div className="fine">
        <Facts
          facts={LAW_IDS.map((law) => {
            const words = equivalents[law]
            return [LAWS[law].title, words ? describeGains(plainFormat(law), words) : 'cannot hold them']
          })}
        />
      </div>
      <p className="muted fine">
        At a period of {tuning.ts} s, with the same counts and an output of 0 to 10000.
      </p>
    </details>
  )
}
