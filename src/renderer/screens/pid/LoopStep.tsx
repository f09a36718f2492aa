import { OUTPUT_PERCENT, type Scale, toCounts, toUnits } from '@shared/format'
import type { ReactNode } from 'react'
import { NumberField, TextField } from '../../ui/Field'
import { Panel } from '../../ui/Panel'
import { AddressPanel } from './AddressPanel'
import { LiveTrend } from './LiveTrend'
import { LoopChecks } from './LoopChecks'
import { useLoopEditor } from './loop-edits'

const SHORT_UNIT = 3

export function LoopStep(): ReactNode {
  return (
    <>
      <AddressPanel />
      <div className="stack">
        <div className="pair loop-top">
          <UnitsPanel />
          <Panel title="Live checks">
            <LoopChecks />
          </Panel>
        </div>
        <LiveTrend />
      </div>
    </>
  )
}

function UnitsPanel(): ReactNode {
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
  const endField = (
    section: 'measurement' | 'limits' | 'output',
    end: 'min' | 'max',
    label: string,
    scale: Scale,
  ): ReactNode => (
    <NumberField
      label={label}
      value={toUnits(loop[section][end], scale)}
      {...editing((value: number | undefined) => ({
        [section]: { ...loop[section], [end]: value === undefined ? undefined : toCounts(value, scale) },
      }))}
    />
  )
  return (
    <Panel title="Units and limits">
      <div className="fields three">
        <TextField
          label="Unit"
          value={measurement.unit}
          {...editing((text) => ({ measurement: { ...measurement, unit: text } }))}
        />
        {scaleField('perCount', 'Units per count')}
        {scaleField('offset', 'Value at 0 counts')}
        {endField('measurement', 'min', `Sensor from${unit}`, measurement)}
        {endField('output', 'min', 'Output from (%)', OUTPUT_PERCENT)}
        {endField('limits', 'min', `Abort below${unit}`, measurement)}
        {endField('measurement', 'max', `Sensor to${unit}`, measurement)}
        {endField('output', 'max', 'Output to (%)', OUTPUT_PERCENT)}
        {endField('limits', 'max', `Abort above${unit}`, measurement)}
      </div>
    </Panel>
  )
}
