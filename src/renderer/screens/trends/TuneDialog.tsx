import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { SelectField } from '../../ui/Field'
import { useWizard } from '../pid/wizard-state'
import { mainRunOf, type ShownPen } from './shown-pens'
import { useStretch } from './use-stretch'

export function TuneDialog({ pens, onClose }: { pens: ShownPen[]; onClose(): void }): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const own = pens.filter(({ run }) => run !== 'overlay')
  const ofLoop = (role: 'pv' | 'output'): ShownPen | undefined =>
    own.find(({ address, name }) => [address, name].includes(loop.addresses[role]))
  const [pv, setPv] = useState(String(ofLoop('pv')?.channel ?? ''))
  const [output, setOutput] = useState(String(ofLoop('output')?.channel ?? ''))
  const [isFitting, setFitting] = useState(false)
  const { time, field } = useStretch()
  const options = [
    ['', 'Choose a pen'] as const,
    ...own.map(({ channel, name }) => [String(channel), name] as const),
  ]

  const submit = async (): Promise<void> => {
    if (!time) return
    setFitting(true)
    const run = mainRunOf(useApp.getState().trend)
    const isSent = await act('trend.tune', { run, output: Number(output), pv: Number(pv), time })
    onClose()
    if (!isSent) return
    const { model, log } = useApp.getState()
    useWizard.setState({ source: 'log', step: model && log?.choices.pvCounts ? 'model' : 'test' })
    goTo('pid')
  }
  return (
    <Dialog
      title={`Tune ${loop.name} from this trend`}
      description="Choose a time in which the output changes and the measurement follows. Nothing is written to the controller."
      onCancel={onClose}
      onSubmit={submit}
      submit={
        <Button
          type="submit"
          tone="primary"
          disabled={isFitting || pv === '' || output === '' || pv === output}
        >
          {isFitting ? 'Fitting…' : 'Fit a model'}
        </Button>
      }
    >
      <div className="fields">
        <SelectField label="Measurement" value={pv} options={options} onChange={setPv} />
        <SelectField label="Output" value={output} options={options} onChange={setOutput} />
        {field}
      </div>
    </Dialog>
  )
}
