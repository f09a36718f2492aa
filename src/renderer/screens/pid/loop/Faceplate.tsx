import { PID_SCALE } from '@shared/controllers/twido'
import { clearerSpellings, formatInUnits, OUTPUT_PERCENT, type Scale, toCounts } from '@shared/format'
import { clamp, type Range } from '@shared/numbers'
import { alarmOf, countsOf, describeMode, hasAutoTuneMode, type LoopValues } from '@shared/pid/loop-values'
import type { Loop } from '@shared/project/loop'
import { type FormEvent, type ReactNode, useState } from 'react'
import { useApp, useLiveValues } from '../../../app/api'
import { actArmed } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { InputField } from '../../../ui/Field'
import { Flag } from '../../../ui/Flag'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'

export function Faceplate(): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const values = useLiveValues()
  const isBusy = useApp((app) => app.job !== null)
  if (!values) {
    return (
      <Panel title="Faceplate">
        <Empty text="It shows the loop, and lets you run it by hand, once the loop can be read." />
      </Panel>
    )
  }
  const { measurement, addresses } = loop
  const alarmMarks = (['alarmLow', 'alarmHigh'] as const).flatMap(
    (role) => countsOf(loop, values, role) ?? [],
  )
  return (
    <Panel title="Faceplate" aside={<Mode loop={loop} values={values} isBusy={isBusy} />}>
      <div className="faceplate">
        <Gauge
          name="Measurement"
          counts={values.pv}
          scale={measurement}
          range={measurement}
          marks={alarmMarks}
        />
        <Alarm loop={loop} values={values} />
        <Gauge name="Setpoint" counts={values.setpoint} scale={measurement} range={measurement} />
        <Entry
          label="New setpoint"
          scale={measurement}
          disabled={isBusy || !addresses.setpoint}
          onSet={(setpoint) => actArmed('change the setpoint', 'loop.operate', { setpoint })}
        />
        <Gauge name="Output" counts={values.output} scale={OUTPUT_PERCENT} range={PID_SCALE} />
        <Entry
          label="New output"
          scale={OUTPUT_PERCENT}
          disabled={isBusy || !addresses.manualOutput || !values.manual}
          onSet={(manualOutput) => actArmed('change the output', 'loop.operate', { manualOutput })}
        />
      </div>
      {hasAutoTuneMode(values) && addresses.mode && (
        <Notice
          tone="warning"
          actions={
            <Button
              small
              disabled={isBusy}
              onClick={() => actArmed('change the mode', 'loop.operate', { mode: 1 })}
            >
              Set mode 1
            </Button>
          }
        >
          In mode {values.mode} it tunes again at every RUN.
        </Notice>
      )}
    </Panel>
  )
}

function Mode({ loop, values, isBusy }: { loop: Loop; values: LoopValues; isBusy: boolean }): ReactNode {
  const mode = describeMode(values)
  if (mode !== 'Automatic' && mode !== 'Manual') return <Flag tone="warning">{mode}</Flag>
  return (
    <Segments
      label="Mode"
      options={{ Automatic: 'Automatic', Manual: 'Manual' }}
      value={mode}
      disabled={isBusy || !loop.addresses.manual}
      onChange={(next) =>
        actArmed(`go to ${next.toLowerCase()}`, 'loop.operate', { manual: next === 'Manual' })
      }
    />
  )
}

function Alarm({ loop, values }: { loop: Loop; values: LoopValues }): ReactNode {
  const alarm = alarmOf(loop, values)
  if (alarm) return <Flag tone="alarm">{alarm === 'low' ? 'Low' : 'High'} alarm</Flag>
  const hasAlarms = values.raw.alarmLow !== undefined || values.raw.alarmHigh !== undefined
  return <span className="muted">{hasAlarms ? 'No alarm' : 'No alarms set'}</span>
}

interface GaugeProps {
  name: string
  counts: number
  scale: Scale
  range: Range
  /** Alarm thresholds, in counts. */
  marks?: number[]
}

function Gauge({ name, counts, scale, range: { min, max }, marks = [] }: GaugeProps): ReactNode {
  const placeOf = (value: number): string => `${100 * clamp((value - min) / (max - min), 0, 1)}%`
  return (
    <figure className="gauge" aria-label={name}>
      <figcaption>
        <span className="muted">{name}</span> <strong>{formatInUnits(counts, scale)}</strong>
      </figcaption>
      <div className="gauge-track">
        <div style={{ width: placeOf(counts), background: `var(--pen-${name.toLowerCase()})` }} />
        {marks.map((mark, at) => (
          <i key={at} title={`Alarm at ${formatInUnits(mark, scale)}`} style={{ left: placeOf(mark) }} />
        ))}
      </div>
    </figure>
  )
}

interface EntryProps {
  label: string
  scale: Scale
  disabled: boolean
  onSet(counts: number): Promise<boolean>
}

/** Writes only on Enter or its button: leaving the field must not move a machine. */
function Entry({ label, scale, disabled, onSet }: EntryProps): ReactNode {
  const [text, setText] = useState('')
  const value = /^\s*[+-]?[\d.,]+\s*$/.test(text) ? Number(text.replace(',', '.')) : Number.NaN
  const error = text.trim() && (Number.isFinite(value) ? clearerSpellings(text.trim()) : 'Give a number.')
  const canSet = !disabled && Number.isFinite(value) && !error
  const submit = async (event: FormEvent): Promise<void> => {
    event.preventDefault()
    if (canSet && (await onSet(toCounts(value, scale)))) setText('')
  }
  return (
    <form className="row" onSubmit={submit}>
      <InputField
        bare
        label={label}
        value={text}
        placeholder={scale.unit}
        disabled={disabled}
        error={error || undefined}
        onChange={setText}
      />
      <Button small type="submit" aria-label={`Write the ${label.toLowerCase()}`} disabled={!canSet}>
        Set
      </Button>
    </form>
  )
}
