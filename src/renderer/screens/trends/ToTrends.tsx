import { hasPen } from '@shared/trend/layout'
import type { WatchRow } from '@shared/watch/watch-table'
import { ChartLine } from 'lucide-react'
import type { MouseEvent, ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import type { TableColumn } from '../../ui/Table'
import { addPens } from './edits'

async function showLivePens(): Promise<void> {
  if (useApp.getState().trend.opened) await act('trend.close', 'opened')
  goTo('trends')
}

/** An icon beside a live value. The screen stays, so that several can be sent; a second press goes to Trends. */
export function TrendIcon({ row }: { row: WatchRow }): ReactNode {
  const isTrended = useApp(({ trend, connection }) =>
    hasPen(trend.layouts[trend.shown], row.address, connection?.link),
  )
  const send = (event: MouseEvent): void => {
    event.stopPropagation()
    void (isTrended ? showLivePens() : addPens([row]))
  }
  const label = isTrended ? `See ${row.address} in Trends` : `Send ${row.address} to Trends`
  return (
    <button
      type="button"
      className={isTrended ? 'trend-icon sent' : 'trend-icon'}
      aria-label={label}
      title={label}
      onClick={send}
    >
      <ChartLine size={14} />
    </button>
  )
}

export function trendColumn<Row>(rowOf: (row: Row) => WatchRow | undefined): TableColumn<Row> {
  return {
    title: 'Trend',
    width: 50,
    cell: (each) => {
      const row = rowOf(each)
      return row && <TrendIcon row={row} />
    },
  }
}

/** Sends several values, and goes there. */
export function ToTrends({ rows, small = true }: { rows: WatchRow[]; small?: boolean }): ReactNode {
  return (
    <Button small={small} Icon={ChartLine} onClick={async () => (await addPens(rows)) && showLivePens()}>
      To Trends
    </Button>
  )
}
