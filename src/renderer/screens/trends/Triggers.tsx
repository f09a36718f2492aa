import type { TrendLayout } from '@shared/trend/layout'
import { scaleOf } from '@shared/trend/pens'
import {
  CONDITIONS,
  type Condition,
  describeTrigger,
  describeWindow,
  needsLevel,
  type Trigger,
  triggerSchema,
} from '@shared/trend/triggers'
import { X } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Check } from '../../ui/Check'
import { focusInvalidField, NumberField, SelectField } from '../../ui/Field'
import { Notice } from '../../ui/Notice'
import { Empty } from '../../ui/Panel'
import { editLayout, editPen } from './edits'
import type { ShownPen } from './shown-pens'

const FOR_BITS: Condition[] = ['on', 'off', 'changes']
const FOR_NUMBERS: Condition[] = ['above', 'below', 'changes']

/** `pens` are the live ones. */
export function Triggers({ pens }: { pens: ShownPen[] }): ReactNode {
  const layout = useApp(({ trend }) => trend.layouts[trend.shown])
  const isRecording = useApp((app) => app.trend.recording !== null)
  if (pens.length === 0) return <Empty text="A trigger watches a pen. Add one first." />
  const triggers = pens.flatMap((pen) => triggersOf(layout, pen).map((trigger) => ({ pen, trigger })))
  return (
    <>
      <NewTrigger pens={pens} layout={layout} />
      <Check
        label="Record only the time around triggers"
        checked={layout.keepsEventsOnly ?? false}
        disabled={isRecording}
        onChange={(isOn) => editLayout(() => ({ keepsEventsOnly: isOn || undefined }))}
      />
      {triggers.length > 0 && !isRecording && (
        <Notice tone="warning">Nothing goes to the disk until you press Record.</Notice>
      )}
      <ul className="side-list" aria-label="Triggers">
        {triggers.map(({ pen, trigger }, at) => (
          <li key={at} className="row trigger">
            <span className="two-lines">
              {describeTrigger(pen, trigger)}
              <span className="muted fine">{describeWindow(trigger)}</span>
            </span>
            <Button
              small
              tone="quiet"
              Icon={X}
              aria-label={`Remove the trigger: ${describeTrigger(pen, trigger)}`}
              onClick={() =>
                editPen(pen, { triggers: triggersOf(layout, pen).filter((each) => each !== trigger) })
              }
            />
          </li>
        ))}
      </ul>
    </>
  )
}

function NewTrigger({ pens, layout }: { pens: ShownPen[]; layout: TrendLayout }): ReactNode {
  const canStart = useApp(
    ({ trend, connection, canAdapter }) => !trend.recording && Boolean(connection ?? canAdapter),
  )
  const [channel, setChannel] = useState<number>()
  const [typed, setTyped] = useState<Trigger>({ when: 'above', beforeSeconds: 30, afterSeconds: 30 })
  const [lacksLevel, setLacksLevel] = useState(false)
  const pen = pens.find((each) => each.channel === channel) ?? pens[0]
  const offered = pen.isBit ? FOR_BITS : FOR_NUMBERS
  const when = offered.includes(typed.when) ? typed.when : offered[0]
  const trigger = { ...typed, when, ...(!needsLevel(when) && { level: undefined, deadBand: undefined }) }
  const { unit } = scaleOf(pen)

  const add = async (): Promise<void> => {
    const isComplete = triggerSchema.safeParse(trigger).success
    setLacksLevel(!isComplete)
    if (focusInvalidField() || !isComplete) return
    const isAdded = await editPen(pen, { triggers: [...triggersOf(layout, pen), trigger] })
    if (isAdded && canStart) await act('trend.record')
  }
  const secondsField = (key: 'beforeSeconds' | 'afterSeconds', label: string): ReactNode => (
    <NumberField
      label={label}
      value={typed[key]}
      check={(seconds) => triggerSchema.shape[key].safeParse(seconds).error?.issues[0].message}
      onCommit={(seconds = 0) => setTyped({ ...typed, [key]: seconds })}
    />
  )
  return (
    <div className="fields fixed">
      <SelectField
        wide
        label="When"
        value={String(pen.channel)}
        options={pens.map((each) => [String(each.channel), `${each.tag} ${each.name}`])}
        onChange={(chosen) => setChannel(Number(chosen))}
      />
      <SelectField
        label="Condition"
        wide
        value={when}
        options={offered.map((each) => [each, CONDITIONS[each]])}
        onChange={(chosen) => setTyped({ ...typed, when: chosen as Condition })}
      />
      {needsLevel(when) && (
        <NumberField
          label={unit ? `Level (${unit})` : 'Level'}
          value={typed.level}
          onCommit={(level) => setTyped({ ...typed, level })}
        />
      )}
      {needsLevel(when) && (
        <NumberField
          label="Dead band"
          value={typed.deadBand}
          placeholder="for a noisy value"
          check={(deadBand) => triggerSchema.shape.deadBand.safeParse(deadBand).error?.issues[0].message}
          onCommit={(deadBand) => setTyped({ ...typed, deadBand })}
        />
      )}
      {secondsField('beforeSeconds', 'Keep before (s)')}
      {secondsField('afterSeconds', 'Keep after (s)')}
      <div className="field wide">
        {lacksLevel && needsLevel(when) && typed.level === undefined && (
          <span className="field-error">Give a level.</span>
        )}
        <Button onClick={add}>{canStart ? 'Add it, and record' : 'Add it'}</Button>
      </div>
    </div>
  )
}

function triggersOf({ pens }: TrendLayout, { index }: ShownPen): Trigger[] {
  return pens.at(index)?.triggers ?? []
}
