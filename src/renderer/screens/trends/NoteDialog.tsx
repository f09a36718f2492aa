import { MAX_MARK_CHARACTERS } from '@shared/trend/marks'
import { formatMoment } from '@shared/trend/moments'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../app/api'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { mainRunOf } from './shown-pens'
import { isFollowing, mainExtentOf, useView, viewOf } from './view-state'

const NOT_KEPT =
  ' This file is left as it is, so the note lasts only while it is open, and in what you export.'

/** The note's time is fixed when the dialog opens, as typing it takes a while. */
export function NoteDialog({ onClose }: { onClose(): void }): ReactNode {
  const [{ seconds, place }] = useState(placeOfNote)
  const [text, setText] = useState('')
  const isKept = useApp(({ trend }) => trend.opened?.keepsNotes ?? true)
  const submit = async (): Promise<void> => {
    if (await act('trend.note', { run: mainRunOf(useApp.getState().trend), seconds, text })) onClose()
  }
  return (
    <Dialog
      title="Add a note"
      description={`It goes ${place}, at ${formatMoment(seconds)}.${isKept ? '' : NOT_KEPT}`}
      onCancel={onClose}
      onSubmit={submit}
      submit={
        <Button type="submit" tone="primary" disabled={text.trim() === ''}>
          Add the note
        </Button>
      }
    >
      <input
        aria-label="Note"
        maxLength={MAX_MARK_CHARACTERS}
        value={text}
        onChange={(event) => setText(event.target.value)}
      />
    </Dialog>
  )
}

function placeOfNote(): { seconds: number; place: string } {
  const state = useView.getState()
  const { min, max } = viewOf(state) ?? { min: 0, max: 0 }
  if (isFollowing(state)) return { seconds: max, place: 'where the chart is now' }
  if (state.cursors) return { seconds: state.cursors[0], place: 'at cursor A' }
  const extent = mainExtentOf(state) ?? { min, max }
  const seconds = (Math.max(min, extent.min) + Math.min(max, extent.max)) / 2
  return { seconds, place: 'in the middle of what is shown (place the cursors to choose)' }
}
