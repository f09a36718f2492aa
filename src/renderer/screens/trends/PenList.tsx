import type { PenReading } from '@shared/api/trend'
import { toUnits } from '@shared/format'
import { formatPreciseMoment } from '@shared/trend/moments'
import { scaleOf } from '@shared/trend/pens'
import { type ReactNode, useCallback } from 'react'
import { useApp } from '../../app/api'
import { useLatest } from '../../app/use-latest'
import { Flag } from '../../ui/Flag'
import { AddPens } from './AddPens'
import { editPen } from './edits'
import { PenDetails } from './PenDetails'
import { PenTag } from './PenTag'
import { keyOf, type ShownPen } from './shown-pens'
import { askMeasurements, showValue } from './values'
import { pointedOf, useView } from './view-state'

/** The legend: each pen with its value now, or at the pointer. */
export function PenList({ pens }: { pens: ShownPen[] }): ReactNode {
  const isLive = useApp((app) => app.trend.opened === null)
  const selected = useView((state) => state.selected)
  const pointed = useView(pointedOf)
  const shiftSeconds = useView((state) => state.shiftSeconds)
  const atPointer = useLatest(
    useCallback(async () => {
      const drawn = pens.filter(({ isHidden }) => !isHidden)
      return pointed === null ? null : askMeasurements(drawn, [pointed, pointed], shiftSeconds)
    }, [pens, pointed, shiftSeconds]),
  )
  const detailed = pens.find((pen) => keyOf(pen) === selected)
  const restingHeading = isLive ? 'Now' : 'Point at the chart for values'
  const hasLinks = new Set(pens.flatMap(({ source, run }) => (run === 'overlay' ? [] : source))).size > 1
  const valueCell = (pen: ShownPen): ReactNode => {
    if (pointed !== null) return <Value pen={pen} value={atPointer?.get(keyOf(pen))?.atA} />
    return pen.run === 'live' ? <LiveValue pen={pen} /> : <span className="muted">{scaleOf(pen).unit}</span>
  }
  return (
    <>
      {isLive && <AddPens />}
      {pens.length > 0 && (
        <p className="pen-heading muted fine">
          {pointed === null ? restingHeading : `At ${formatPreciseMoment(pointed)}`}
        </p>
      )}
      <ul className="side-list" aria-label="Pens">
        {pens.map((pen) => (
          <li key={keyOf(pen)} className="row check">
            <input
              type="checkbox"
              aria-label={`Show ${pen.name}${pen.run === 'overlay' ? ' of the overlay' : ''}`}
              checked={!pen.isHidden}
              onChange={({ target }) => editPen(pen, { isHidden: !target.checked || undefined })}
            />
            <button
              type="button"
              className="list-row"
              aria-expanded={pen === detailed}
              title={[pen.name, pen.address, pen.source].filter(Boolean).join(', ')}
              onClick={() => useView.setState({ selected: pen === detailed ? null : keyOf(pen) })}
            >
              <PenTag pen={pen} />
              <span className="list-name">
                {pen.name}
                {hasLinks && <span className="muted fine"> {pen.source}</span>}
              </span>
              {valueCell(pen)}
            </button>
          </li>
        ))}
      </ul>
      {detailed && <PenDetails key={selected} pen={detailed} pens={pens} />}
    </>
  )
}

function LiveValue({ pen }: { pen: ShownPen }): ReactNode {
  const reading: PenReading | undefined = useView((state) => state.live?.readings[pen.channel])
  if (reading && 'problem' in reading)
    return (
      <Flag tone="warning" title={`${reading.problem.title} ${reading.problem.remedy}`}>
        Not read
      </Flag>
    )
  return <Value pen={pen} value={reading && toUnits(reading.value, scaleOf(pen))} />
}

function Value({ pen, value }: { pen: ShownPen; value: number | null | undefined }): ReactNode {
  const scale = scaleOf(pen)
  return (
    <span className="pen-value">
      <strong>{showValue(value, scale)}</strong> <span className="muted">{scale.unit}</span>
    </span>
  )
}
