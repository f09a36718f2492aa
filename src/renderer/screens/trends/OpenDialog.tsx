import type { Input } from '@shared/api/contract'
import type { KeptRecording, Slot } from '@shared/api/trend'
import { formatBytes } from '@shared/format'
import type { TimeChoices } from '@shared/log/log-choices'
import { LOG_LIMITS } from '@shared/log/table'
import { type Problem, toProblem, UsageError, withoutFlags } from '@shared/problem'
import { FolderOpen, Trash2 } from 'lucide-react'
import { type ReactNode, useRef, useState } from 'react'
import { act, call, useApp } from '../../app/api'
import { base64Of } from '../../app/FilePicker'
import { TimeChoiceFields } from '../../app/TimeChoiceFields'
import { usePolled } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { ConfirmButton } from '../../ui/ConfirmButton'
import { Dialog } from '../../ui/Dialog'
import { SelectField, TextField } from '../../ui/Field'
import { Notice } from '../../ui/Notice'

type Chosen = Input<'trend.open'>['file']

const REFRESH_MS = 500
const TEXTS = {
  again: ['Read the log another way', 'Whatever you leave is guessed.'],
  opened: ['Open a recording or a log', 'The live pens and any recording go on meanwhile.'],
  overlay: [
    'Lay another run over this one',
    'Pens with the same address or name share a lane. It may be the same recording.',
  ],
}

const list = (): Promise<KeptRecording[]> => call('trend.list')

/** What each slot was last opened from, so that a log can be read another way. */
const lastOpened = new Map<Slot, { file: Chosen; choices: TimeChoices }>()

interface OpenDialogProps {
  slot: Slot
  /** Starts from the log that is open. */
  isRereading?: boolean
  onClose(): void
}

export function OpenDialog({ slot, isRereading = false, onClose }: OpenDialogProps): ReactNode {
  const last = isRereading ? lastOpened.get(slot) : undefined
  const input = useRef<HTMLInputElement>(null)
  const [file, setFile] = useState(last?.file)
  const [choices, setChoices] = useState(last?.choices ?? {})
  const [problem, setProblem] = useState<Problem>()
  const [isReading, setReading] = useState(false)

  const open = async (choose: () => Promise<Chosen | undefined>, given: TimeChoices = {}): Promise<void> => {
    setReading(true)
    try {
      const chosen = await choose()
      if (!chosen) return
      setFile(chosen)
      setChoices(given)
      await call('trend.open', { slot, file: chosen, choices: given })
      lastOpened.set(slot, { file: chosen, choices: given })
      onClose()
    } catch (error) {
      setProblem(toProblem(error))
    } finally {
      setReading(false)
    }
  }
  const pick = async (): Promise<Chosen | undefined> => {
    const picked = await call('trend.pickFile')
    if (picked === 'unsupported') input.current?.click()
    return picked === 'unsupported' || picked === null ? undefined : picked
  }
  // A remedy that names a flag is one that these fields can give.
  const canBeTold =
    file !== undefined && (isRereading || /--/.test(problem?.remedy ?? '') || Object.keys(choices).length > 0)
  const [title, description] = TEXTS[isRereading ? 'again' : slot]
  return (
    <Dialog
      title={title}
      description={description}
      onCancel={onClose}
      onSubmit={() => open(async () => file, choices)}
      submit={
        <>
          <Button
            tone={canBeTold ? 'plain' : 'primary'}
            Icon={FolderOpen}
            disabled={isReading}
            onClick={() => open(pick)}
          >
            {isReading ? 'Reading…' : 'Another file…'}
          </Button>
          {canBeTold && (
            <Button tone="primary" disabled={isReading} onClick={() => open(async () => file, choices)}>
              Read it so
            </Button>
          )}
        </>
      }
    >
      {problem && (
        <Notice tone="alarm" title={problem.title}>
          {withoutFlags(problem.remedy)}
        </Notice>
      )}
      {canBeTold ? (
        <div className="fields">
          <TextField
            label="Time column"
            value={choices.time ?? ''}
            placeholder="its name or number"
            onCommit={(time) => setChoices({ ...choices, time: time.trim() || undefined })}
          />
          <TimeChoiceFields choices={choices} choose={(changed) => setChoices({ ...choices, ...changed })} />
          <SelectField
            label="Dates"
            value={choices.dateOrder ?? ''}
            options={[
              ['', 'automatic'],
              ['day-first', 'day first'],
              ['month-first', 'month first'],
            ]}
            onChange={(order) =>
              setChoices({ ...choices, dateOrder: (order || undefined) as TimeChoices['dateOrder'] })
            }
          />
        </div>
      ) : (
        <Recordings onOpen={(path) => open(async () => ({ path }))} />
      )}
      <input
        ref={input}
        hidden
        type="file"
        aria-label="Recording or log"
        onChange={({ target }) => {
          const chosen = target.files?.[0]
          if (chosen) void open(() => uploadOf(chosen))
          target.value = ''
        }}
      />
    </Dialog>
  )
}

function Recordings({ onOpen }: { onOpen(path: string): void }): ReactNode {
  const running = useApp((app) => app.trend.recording?.path)
  const recordings = usePolled(list, REFRESH_MS)?.filter(({ path }) => path !== running)
  if (!recordings) return null
  if (recordings.length === 0)
    return (
      <p className="muted">
        There is no finished recording on this laptop yet. Another file can be a recording or a CSV log.
      </p>
    )
  return (
    <ul className="recordings" aria-label="Recordings">
      {recordings.map(({ path, name, bytes }) => (
        <li key={path} className="row">
          <button type="button" className="list-row" title={path} onClick={() => onOpen(path)}>
            <span className="list-name">{name.replace(/\.\w+$/, '')}</span>
            <span className="muted">{formatBytes(bytes)}</span>
          </button>
          <ConfirmButton
            small
            isDangerous
            tone="quiet"
            Icon={Trash2}
            aria-label={`Delete ${name}`}
            question="Delete this recording?"
            effect={`${name} is removed from the disk, and cannot be brought back.`}
            answer="Delete it"
            onConfirm={() => act('trend.delete', path)}
          />
        </li>
      ))}
    </ul>
  )
}

/** A browser gives no path, so the file is sent whole. */
async function uploadOf(file: File): Promise<Chosen> {
  if (file.size > LOG_LIMITS.bytes)
    throw new UsageError(
      `A browser can send up to ${LOG_LIMITS.bytes / 1024 / 1024} MB.`,
      'Put a recording in the "recordings" folder of Ferrule’s data folder, and it is listed here.',
    )
  return { name: file.name, base64: await base64Of(file) }
}
