import { ASSUMED_INTERVAL_MS, busLoad } from '@shared/canopen/plan/bus-load'
import { BUSY_SHARE } from '@shared/canopen/plan/checks'
import type { Network } from '@shared/canopen/plan/network'
import { count, formatPercent } from '@shared/format'
import type { ReactNode } from 'react'
import { Figures } from '../../../ui/Figures'
import { Notice } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { Progress } from '../../../ui/Progress'
import { Table } from '../../../ui/Table'
import { useFindings } from './canopen-state'
import { FindingList } from './FindingList'

const CHECKED = [
  'No COB-ID is reserved or has two senders.',
  'Every linked PDO is on, fits the master, and is sent on change.',
  'Every analog input has an inhibit time or a delta.',
  'Every slave is supervised, and runs at this bit rate.',
  `The worst-case bus load is within ${formatPercent(BUSY_SHARE)}.`,
]

export function CheckStep({ network }: { network: Network }): ReactNode {
  const findings = useFindings(network)
  const errors = findings.filter(({ severity }) => severity === 'error').length
  const tally = `${count(errors, 'error')}, ${count(findings.length - errors, 'warning')}`
  return (
    <>
      <BusLoad network={network} />
      <Panel title="Checks" aside={<span className="muted">{tally}</span>}>
        <FindingList findings={findings} leadsOn />
        {findings.length === 0 &&
          CHECKED.map((text) => (
            <Notice key={text} tone="ok">
              {text}
            </Notice>
          ))}
      </Panel>
    </>
  )
}

function BusLoad({ network }: { network: Network }): ReactNode {
  const { share, traffic } = busLoad(network)
  const framesPerSecond = traffic.reduce((sum, { everyMs }) => sum + 1000 / everyMs, 0)
  return (
    <Panel title="Bus load">
      <Figures
        figures={{
          'At worst': formatPercent(share),
          'Bit rate': `${network.bitRateKbit} kbit/s`,
          Messages: `${Math.round(framesPerSecond)} /s`,
        }}
      />
      <div className={`canopen-gauge${share > 1 ? ' alarm' : share > BUSY_SHARE ? ' warning' : ''}`}>
        <Progress label="Worst-case bus load" share={share} />
      </div>
      <div className="canopen-scroll canopen-load">
        <Table
          label="Traffic"
          rows={traffic}
          columns={[
            { title: 'Message', cell: ({ source }) => <span title={source}>{source}</span> },
            {
              title: 'Every',
              numeric: true,
              width: 80,
              cell: ({ everyMs, isAssumed }) => `${isAssumed ? '* ' : ''}${everyMs} ms`,
            },
            { title: 'Load', numeric: true, width: 64, cell: (row) => `${(100 * row.share).toFixed(1)} %` },
          ]}
        />
      </div>
      {traffic.some(({ isAssumed }) => isAssumed) && (
        <p className="muted fine">
          * No inhibit time holds it back. It is taken to change every {ASSUMED_INTERVAL_MS} ms, and may be
          faster.
        </p>
      )}
    </Panel>
  )
}
