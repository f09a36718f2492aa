import { asChange } from '@shared/format'
import { significant } from '@shared/numbers'
import type { Measurement } from '@shared/trend/measure'
import { formatInterval, formatPreciseMoment } from '@shared/trend/moments'
import { scaleOf } from '@shared/trend/pens'
import { type ReactNode, useCallback } from 'react'
import { useLatest } from '../../app/use-latest'
import { Button } from '../../ui/Button'
import { Table, type TableColumn } from '../../ui/Table'
import { PenTag } from './PenTag'
import { keyOf, type ShownPen } from './shown-pens'
import { zoomToCursors } from './use-gestures'
import { useRevision } from './use-time'
import { askMeasurements, showStatistic, showValue } from './values'
import { useView } from './view-state'

/** Each pen at the two cursors, and over every sample between them. */
export function CursorTable({ pens, cursors }: { pens: ShownPen[]; cursors: [number, number] }): ReactNode {
  const shiftSeconds = useView((state) => state.shiftSeconds)
  const revision = useRevision()
  const measured = useLatest(
    useCallback(() => askMeasurements(pens, cursors, shiftSeconds), [pens, cursors, shiftSeconds, revision]),
  )
  const column = (
    title: string,
    show: (figures: Measurement, pen: ShownPen) => string,
  ): TableColumn<ShownPen> => ({
    title,
    numeric: true,
    width: 74,
    cell: (pen) => {
      const figures = measured?.get(keyOf(pen))
      return figures ? show(figures, pen) : '–'
    },
  })
  const [a, b] = cursors
  return (
    <section className="cursor-table" aria-label="Cursors">
      <div className="row toolbar">
        <span>
          <strong>A</strong> {formatPreciseMoment(a)}
        </span>
        <span>
          <strong>B</strong> {formatPreciseMoment(b)}
        </span>
        <span>
          <strong>B − A</strong> {formatInterval(b - a)}
        </span>
        <span className="spacer" />
        <Button small onClick={zoomToCursors}>
          Zoom to them
        </Button>
      </div>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it. */}
      <div className="cursor-rows" tabIndex={0}>
        <Table
          label="Between the cursors"
          rows={pens}
          rowKey={keyOf}
          columns={[
            { title: 'Pen', cell: (pen) => <Name pen={pen} /> },
            column('A', ({ atA }, pen) => showValue(atA, scaleOf(pen))),
            column('B', ({ atB }, pen) => showValue(atB, scaleOf(pen))),
            column('B − A', differenceOf),
            column('Minimum', ({ min }, pen) => showValue(min, scaleOf(pen))),
            column('Maximum', ({ max }, pen) => showValue(max, scaleOf(pen))),
            column('Mean', ({ mean }) => showStatistic(mean)),
            column('Deviation', ({ deviation }) => showStatistic(deviation && significant(deviation, 3))),
            column('Samples', ({ samples }) => String(samples)),
          ]}
        />
      </div>
    </section>
  )
}

function Name({ pen }: { pen: ShownPen }): ReactNode {
  return (
    <span title={pen.name}>
      <PenTag pen={pen} /> {pen.name} <span className="muted">{scaleOf(pen).unit}</span>
    </span>
  )
}

function differenceOf({ atA, atB }: Measurement, pen: ShownPen): string {
  return showValue(atA === null || atB === null ? null : atB - atA, asChange(scaleOf(pen)))
}
