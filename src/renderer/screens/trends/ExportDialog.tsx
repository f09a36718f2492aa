import type { CsvStyle } from '@shared/trend/csv'
import { type ReactNode, useState } from 'react'
import { call, useApp } from '../../app/api'
import { announceSaved } from '../../app/save-file'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { SelectField } from '../../ui/Field'
import { Segments } from '../../ui/Segments'
import { savePicture } from './save-picture'
import { mainRunOf, type ShownPen } from './shown-pens'
import { useStretch } from './use-stretch'

const FORMS = { csv: 'CSV', png: 'Picture', copy: 'Recording' }
const DESCRIPTIONS = {
  csv: 'Every sample of the pens that are shown, in their units, with the marks. Times are in UTC.',
  png: 'A PNG of the chart in the present theme, with a heading and a legend.',
  copy: 'A copy of the whole file, which Ferrule opens on any laptop.',
}

/** The first time, as the laptop's own spreadsheet would want it. */
let lastStyle: CsvStyle = (1.5).toLocaleString().includes(',')
  ? { separator: 'semicolon', decimal: 'comma' }
  : { separator: 'comma', decimal: 'point' }

/** `pens` are those that are not hidden. */
export function ExportDialog({ pens, onClose }: { pens: ShownPen[]; onClose(): void }): ReactNode {
  const trend = useApp((app) => app.trend)
  const [form, setForm] = useState<keyof typeof FORMS>('csv')
  const [style, setStyle] = useState(lastStyle)
  const [isSaving, setSaving] = useState(false)
  const { time, field } = useStretch()
  const run = mainRunOf(trend)

  const save = async (): Promise<string | null> => {
    if (form === 'copy') return call('trend.saveCopy', run)
    if (!time) return null
    if (form === 'png') return savePicture(pens, time)
    lastStyle = style
    const channels = pens.filter((pen) => pen.run === run).map(({ channel }) => channel)
    return call('trend.saveCsv', { run, channels, time, style })
  }
  const submit = async (): Promise<void> => {
    setSaving(true)
    await announceSaved(save())
    onClose()
  }
  const { copy, ...ofAnyRun } = FORMS
  return (
    <Dialog
      title="Export"
      description={DESCRIPTIONS[form]}
      onCancel={onClose}
      onSubmit={submit}
      submit={
        <Button type="submit" tone="primary" disabled={isSaving}>
          {isSaving ? 'Saving…' : 'Save'}
        </Button>
      }
    >
      <Segments
        label="Form"
        options={trend.opened?.path ? FORMS : (ofAnyRun as typeof FORMS)}
        value={form}
        onChange={setForm}
      />
      <div className="fields">
        {form !== 'copy' && field}
        {form === 'csv' && <StyleFields style={style} onChange={setStyle} />}
      </div>
    </Dialog>
  )
}

function StyleFields({ style, onChange }: { style: CsvStyle; onChange(style: CsvStyle): void }): ReactNode {
  return (
    <>
      <SelectField
        label="Separator"
        value={style.separator}
        options={[
          ['comma', 'Comma'],
          ['semicolon', 'Semicolon'],
          ['tab', 'Tab'],
        ]}
        onChange={(separator) => onChange({ ...style, separator: separator as CsvStyle['separator'] })}
      />
      <SelectField
        label="Decimal mark"
        value={style.decimal}
        options={[
          ['point', 'Point: 1.5'],
          ['comma', 'Comma: 1,5'],
        ]}
        onChange={(decimal) => onChange({ ...style, decimal: decimal as CsvStyle['decimal'] })}
      />
    </>
  )
}
