import { toCounts, toUnits } from '@shared/format'
import { isBuiltIn } from '@shared/pid/law/laws'
import { numberOf } from '@shared/pid/settings/new-loop'
import { scanMsOf } from '@shared/pid/settings/setting-checks'
import { controllerSchema } from '@shared/project/project'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { NumberField, TextField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { DevicePanel } from './DevicePanel'
import { useLoopEditor } from './loop-edits'

const SHORT_UNIT = 5

export function UnitsPanels(): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  return (
    <>
      <NamePanel />
      <MeasurementPanel />
      {!isBuiltIn(loop) && <DevicePanel />}
    </>
  )
}

function NamePanel(): ReactNode {
  const { loop, editing } = useLoopEditor()
  const { controller, controllerLoops } = useApp((app) => app.workspace)
  return (
    <Panel title="Name" fixed>
      <div className="fields four">
        <TextField wide label="Name" value={loop.name} {...editing((name) => ({ name }))} />
        <NumberField
          label="PID number"
          value={numberOf(loop, controllerLoops)}
          {...editing((number) => ({ number }))}
        />
        <NumberField
          label="Controller’s scan (ms)"
          value={scanMsOf(controller)}
          placeholder="not known"
          check={(scanMs) => controllerSchema.shape.scanMs.safeParse(scanMs).error?.issues[0].message}
          onCommit={(scanMs) => act('controller.edit', { scanMs })}
        />
      </div>
    </Panel>
  )
}

function MeasurementPanel(): ReactNode {
  const { loop, editing } = useLoopEditor()
  const { measurement } = loop
  // A long unit would wrap the labels, and it stands in the first field anyway.
  const unit = measurement.unit && measurement.unit.length <= SHORT_UNIT ? ` (${measurement.unit})` : ''
  const scaleField = (key: 'perCount' | 'offset', label: string): ReactNode => (
    <NumberField
      label={label}
      value={measurement[key]}
      {...editing((value) => ({ measurement: { ...measurement, [key]: value } }))}
    />
  )
  const endField = (section: 'measurement' | 'limits', end: 'min' | 'max', label: string): ReactNode => (
    <NumberField
      label={label + unit}
      value={toUnits(loop[section][end], measurement)}
      {...editing((value: number | undefined) => ({
        [section]: {
          ...loop[section],
          [end]: value === undefined ? undefined : toCounts(value, measurement),
        },
      }))}
    />
  )
  return (
    <Panel title="Units and limits" fixed>
      <div className="fields four">
        <TextField
          wide
          label="Unit"
          value={measurement.unit}
          {...editing((text) => ({ measurement: { ...measurement, unit: text } }))}
        />
        {scaleField('perCount', 'Units per count')}
        {scaleField('offset', 'Value at 0 counts')}
        {endField('measurement', 'min', 'Sensor from')}
        {endField('measurement', 'max', 'Sensor to')}
        {endField('limits', 'min', 'Abort below')}
        {endField('limits', 'max', 'Abort above')}
      </div>
      <p className="muted">
        A test stops and puts the loop back as soon as the measurement passes an abort limit.
      </p>
    </Panel>
  )
}
