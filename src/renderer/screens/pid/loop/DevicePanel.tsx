import { lawOf } from '@shared/pid/law/laws'
import { TERMS } from '@shared/pid/law/tuning'
import { USUAL_DEVICE } from '@shared/pid/settings/new-loop'
import type { Device } from '@shared/project/loop'
import type { ReactNode } from 'react'
import { NumberField, SelectField } from '../../../ui/Field'
import { Panel } from '../../../ui/Panel'
import { useLoopEditor } from './loop-edits'

const CHOICES = {
  gainIn: ['Gain is in', { percent: '% per % of range', raw: 'units per unit' }],
  timeUnit: ['Times are in', { s: 'seconds', min: 'minutes' }],
  derivativeOn: ['Derivative acts on', { error: 'the error', measurement: 'the measurement' }],
  bitMeans: ['Manual bit at 1 means', { manual: 'manual', automatic: 'automatic' }],
} as const

/** What Ferrule cannot know of a PID that it has no manual of. */
export function DevicePanel(): ReactNode {
  const { loop, editing } = useLoopEditor()
  const { names, profile } = lawOf(loop)
  const device = loop.device ?? USUAL_DEVICE
  const numberField = (label: string, value: number, change: (value?: number) => object): ReactNode => (
    <NumberField
      key={label}
      label={label}
      value={value}
      {...editing((typed: number | undefined) => ({ device: { ...device, ...change(typed) } }))}
    />
  )
  const choiceField = (key: keyof typeof CHOICES & keyof Device): ReactNode => {
    const [label, options] = CHOICES[key]
    const { disabled, onCommit } = editing((value: string) => ({ device: { ...device, [key]: value } }))
    return (
      <SelectField
        label={label}
        value={device[key]}
        options={Object.entries(options)}
        disabled={disabled}
        onChange={onCommit}
      />
    )
  }
  return (
    <Panel title={profile === 'modbus' ? 'From the device’s manual' : 'The RANGE of its output'}>
      <div className="fields four">
        {numberField('Output value at 0 %', device.output.min, (min) => ({
          output: { ...device.output, min },
        }))}
        {numberField('Output value at 100 %', device.output.max, (max) => ({
          output: { ...device.output, max },
        }))}
        {profile === 'modbus' && (
          <>
            {choiceField('gainIn')}
            {choiceField('timeUnit')}
            {TERMS.map((term) =>
              numberField(`Register for ${names[term]} of 1`, device.perUnit[term], (value) => ({
                perUnit: { ...device.perUnit, [term]: value },
              })),
            )}
            {choiceField('bitMeans')}
            {choiceField('derivativeOn')}
            {numberField('Its filter, N in Td / N', device.derivativeFilter, (derivativeFilter) => ({
              derivativeFilter,
            }))}
          </>
        )}
      </div>
    </Panel>
  )
}
