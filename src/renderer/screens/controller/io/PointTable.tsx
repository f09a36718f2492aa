import './io.css'
import { ioCheckSchema, type IoCheck as Mark } from '@shared/project/io-checks'
import { type ReactNode, useEffect, useRef, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { NumberField, TextField } from '../../../ui/Field'
import { LongTable } from '../../../ui/Table'
import { TrendIcon } from '../../trends/ToTrends'
import { agentCan } from '../agent-access'
import { useSymbols } from '../use-program'
import type { ValueOf } from '../use-values'
import { HoldButton } from './HoldButton'
import type { Point } from './points'

export type Marks = Partial<Record<string, Mark>>

interface PointTableProps {
  points: Point[]
  checks: Marks
  liveValue: ValueOf
  selected?: string
  noteWidth: number
  /** What stands in for the test of a point that has no value. */
  unread?: ReactNode
}

const RESULTS = { pass: 'Pass', fail: 'Fail' } as const

/** Points to tick off, each with its live state, its test, its result and a note. */
export function PointTable({
  points,
  checks,
  liveValue,
  selected,
  noteWidth,
  unread,
}: PointTableProps): ReactNode {
  const canHold = useApp(({ connection }) => agentCan(connection, 'outputs'))
  const symbolOf = useSymbols()
  const test = ({ variable, isInput, isReserved }: Point): ReactNode => {
    if (isReserved) return <span className="muted">A pulse block has it</span>
    const value = liveValue(variable.name)
    if (value === undefined && unread) return unread
    const isBit = variable.type === 'bit'
    if (isInput)
      return (
        !checks[variable.key]?.result && (
          <span className="muted">{isBit ? 'Toggle it in the field' : 'Compare with a meter'}</span>
        )
      )
    const disabled = !canHold || value === undefined
    return isBit ? (
      <HoldButton address={variable.name} isOn={value === 1} disabled={disabled} />
    ) : (
      <HoldAt address={variable.name} disabled={disabled} />
    )
  }
  return (
    <LongTable
      label="Points"
      rows={points}
      rowKey={({ variable }) => variable.key}
      rowClass={({ variable }) => (variable.key === selected ? 'selected' : undefined)}
      reveal={points.findIndex(({ variable }) => variable.key === selected)}
      columns={[
        { title: 'Point', width: 122, cell: ({ variable }) => variable.name },
        {
          title: 'Symbol',
          cell: ({ variable }) => (
            <>
              {symbolOf(variable)?.symbol} <span className="muted">{symbolOf(variable)?.comment}</span>
            </>
          ),
        },
        {
          title: 'State',
          width: 66,
          cell: (point) => <State point={point} value={liveValue(point.variable.name)} />,
        },
        { title: '', width: 32, cell: ({ variable }) => <TrendIcon row={{ address: variable.name }} /> },
        { title: 'Test', width: 160, cell: test },
        {
          title: 'Result',
          width: 130,
          cell: (point) => <Result point={point} mark={checks[point.variable.key]} />,
        },
        {
          title: 'Note',
          width: noteWidth,
          cell: ({ variable: { key, name } }) => (
            <TextField
              bare
              label={`Note on ${name}`}
              value={checks[key]?.note ?? ''}
              check={(note) => ioCheckSchema.shape.note.safeParse(note).error?.issues[0].message}
              onCommit={(note) => act('io.mark', { [key]: { note } })}
            />
          ),
        },
      ]}
    />
  )
}

/** Such as "3 of 8 passed, 1 failed". */
export function describeResults(points: readonly Point[], checks: Marks): string {
  const marks = points.flatMap(({ variable }) => checks[variable.key] ?? []).filter(({ result }) => result)
  const failed = marks.filter(({ result }) => result === 'fail').length
  const simulated = marks.filter((mark) => mark.simulated).length
  return `${marks.length - failed} of ${points.length} passed${failed > 0 ? `, ${failed} failed` : ''}${simulated > 0 ? ` (${simulated} simulated)` : ''}`
}

/** Tells of the discrete inputs that are seen to change, unless they already have a result. */
export function useToggled<P extends Point>(
  points: P[],
  checks: Marks,
  liveValue: ValueOf,
  onToggled: (points: P[]) => void,
): void {
  const lastSeen = useRef(new Map<string, number | undefined>())
  useEffect(() => {
    const changed = points.filter(({ variable: { key, name, type }, isInput }) => {
      const [value, before] = [liveValue(name), lastSeen.current.get(key)]
      lastSeen.current.set(key, value)
      if (!isInput || type !== 'bit' || value === undefined) return false
      return before !== undefined && before !== value && !checks[key]?.result
    })
    if (changed.length > 0) onToggled(changed)
  })
}

export function pass(points: readonly Point[]): void {
  void act('io.mark', Object.fromEntries(points.map(({ variable }) => [variable.key, { result: 'pass' }])))
}

function HoldAt({ address, disabled }: { address: string; disabled: boolean }): ReactNode {
  const [counts, setCounts] = useState<number>()
  const check = (typed = 0): string | undefined =>
    Number.isInteger(typed) && Math.abs(typed) <= 32_767 ? undefined : 'Up to ±32767.'
  return (
    <div className="row">
      <NumberField
        bare
        label={`Counts for ${address}`}
        placeholder="Counts"
        value={counts}
        check={check}
        onCommit={setCounts}
      />
      <HoldButton
        address={address}
        counts={counts}
        isOn={false}
        disabled={disabled || counts === undefined}
      />
    </div>
  )
}

function State({ point, value }: { point: Point; value: number | undefined }): ReactNode {
  if (value === undefined) return <span className="muted">–</span>
  if (point.variable.type !== 'bit') return value
  return value ? <strong>On</strong> : <span className="muted">Off</span>
}

function Result({ point: { variable }, mark }: { point: Point; mark: Mark | undefined }): ReactNode {
  return (Object.keys(RESULTS) as (keyof typeof RESULTS)[]).map((result) => (
    <button
      key={result}
      type="button"
      className={`verdict ${result}`}
      aria-label={`${RESULTS[result]} ${variable.name}`}
      aria-pressed={mark?.result === result}
      onClick={() => act('io.mark', { [variable.key]: { result: mark?.result === result ? null : result } })}
    >
      {RESULTS[result]}
    </button>
  ))
}
