import { parseWatched } from '@shared/canopen/watched-object'
import { withoutFlags } from '@shared/problem'
import type { TrendPen } from '@shared/trend/layout'
import { freeLane, INKS, penLookSchema } from '@shared/trend/pens'
import { Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Check } from '../../ui/Check'
import { NumberField, SelectField, TextField } from '../../ui/Field'
import { Notice } from '../../ui/Notice'
import { ScaleFields } from '../../ui/ScaleFields'
import { editPen, removePen } from './edits'
import type { ShownPen } from './shown-pens'
import { useView } from './view-state'

const INK_NAMES = ['Blue', 'Orange', 'Green', 'Rose', 'Olive', 'Sky', 'Violet', 'Grey']

export function PenDetails({ pen, pens }: { pen: ShownPen; pens: ShownPen[] }): ReactNode {
  const edit = (changed: Partial<TrendPen>): void => void editPen(pen, changed)
  const hasAxis = !pen.isBit && !pen.hasTwin
  return (
    <section className="pen-details" aria-label={`Details of ${pen.name}`}>
      {pen.run === 'live' && <Trouble channel={pen.channel} />}
      <div className="fields three">
        <TextField
          wide
          label="Name"
          value={pen.name}
          check={(name) => penLookSchema.shape.name.safeParse(name).error?.issues[0].message}
          onCommit={(name) => edit({ name })}
        />
        <SelectField
          label="Colour"
          value={String(pen.ink)}
          disabled={pen.hasTwin}
          options={INK_NAMES.slice(0, INKS).map((name, ink) => [String(ink), name])}
          onChange={(ink) => edit({ ink: Number(ink) })}
        />
      </div>
      {!pen.isBit && <ScaleFields scale={pen.scale} onChange={(scale) => edit({ scale })} />}
      {hasAxis && <AxisFields pen={pen} pens={pens} edit={edit} />}
      {pen.run === 'live' ? (
        <SourceFields pen={pen} edit={edit} />
      ) : (
        <p className="muted fine">
          {[pen.address, pen.source].filter(Boolean).join(' on ')} Changes here are not saved in the file.
        </p>
      )}
    </section>
  )
}

interface PartProps {
  pen: ShownPen
  edit(changed: Partial<TrendPen>): void
}

function Trouble({ channel }: { channel: number }): ReactNode {
  const reading = useView((state) => state.live?.readings[channel])
  if (!reading || !('problem' in reading)) return null
  return (
    <Notice tone="warning">
      {reading.problem.title} {withoutFlags(reading.problem.remedy)}
    </Notice>
  )
}

function AxisFields({ pen, pens, edit }: PartProps & { pens: ShownPen[] }): ReactNode {
  const ofRun = useApp(({ trend }) => (pen.run === 'live' ? trend : trend[pen.run])?.pens) ?? []
  const others = pens.filter(
    (other) => other.run === pen.run && other !== pen && !other.isBit && !other.hasTwin,
  )
  const leaders = others.filter((other, at) => others.findIndex(({ lane }) => lane === other.lane) === at)
  const { axisMin = -Infinity, axisMax = Infinity } = pen
  const checkEnds = (min: number, max: number): string | undefined =>
    min < max ? undefined : 'From must be below To.'
  return (
    <div className="fields three">
      <SelectField
        label="Axis"
        value={String(leaders.find(({ lane }) => lane === pen.lane)?.index ?? '')}
        options={[
          ['', 'Its own'],
          ...leaders.map(({ index, tag, name }) => [String(index), `With ${tag} ${name}`] as const),
        ]}
        onChange={(index) => edit({ lane: index === '' ? freeLane(ofRun) : ofRun[Number(index)].lane })}
      />
      <NumberField
        label="From"
        value={pen.axisMin}
        placeholder="auto"
        check={(min = -Infinity) => checkEnds(min, axisMax)}
        onCommit={(min) => edit({ axisMin: min })}
      />
      <NumberField
        label="To"
        value={pen.axisMax}
        placeholder="auto"
        check={(max = Infinity) => checkEnds(axisMin, max)}
        onCommit={(max) => edit({ axisMax: max })}
      />
    </div>
  )
}

function SourceFields({ pen, edit }: PartProps): ReactNode {
  const connections = useApp((app) => app.connections)
  const saved: TrendPen | undefined = useApp(({ trend }) => trend.layouts[trend.shown].pens[pen.index])
  const isHeard = parseWatched(pen.address) !== undefined
  const link = connections.find(({ name }) => name === pen.source)?.link
  const remove = async (): Promise<void> => {
    if (!(await removePen(pen))) return
    useView.setState({ selected: null })
    document.querySelector<HTMLElement>('.add-pens input')?.focus()
  }
  const hasChoice = !isHeard && connections.some((each) => each.link !== link)
  return (
    <>
      {hasChoice && (
        <SelectField
          label="Link"
          value={link ?? ''}
          options={[
            ...(link ? [] : [['', `${pen.source} (not connected)`] as const]),
            ...connections.map((each) => [each.link, each.name] as const),
          ]}
          onChange={(chosen) => edit({ link: chosen })}
        />
      )}
      <div className="row">
        <span className="where muted">{pen.address}</span>
        {!pen.isBit && !isHeard && saved?.format !== 'float' && (
          <Check
            label="Unsigned"
            checked={saved?.format === 'unsigned'}
            onChange={(isUnsigned) => edit({ format: isUnsigned ? 'unsigned' : undefined })}
          />
        )}
        <Button small Icon={Trash2} onClick={remove}>
          Remove
        </Button>
      </div>
    </>
  )
}
