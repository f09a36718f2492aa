import { createReadStream } from 'node:fs'
import type { HandlersOf } from '@shared/api/contract'
import type { RunId } from '@shared/api/trend'
import { UsageError } from '@shared/problem'
import { isSameDevice } from '@shared/project/connections'
import { RECORDING_EXTENSION, type Recording } from '@shared/trend/file/recording'
import type { Mark } from '@shared/trend/marks'
import { measure } from '@shared/trend/measure'
import type { RecordedPen } from '@shared/trend/pens'
import { pictureOf } from '@shared/trend/picture'
import { saveStream } from '../../../system/files'
import type { Workspace } from '../../project/workspace'
import { exportCsv } from '../../recording/runs'
import type { SaveFiles } from '../save-files'
import type { Store } from '../store'
import type { TuningService } from '../tuning-service'
import { stretchAsLog } from './stretch'

/** What a request about one run looks at. */
export interface Viewed {
  recording: Recording
  pens: readonly RecordedPen[]
  /** Default the recording's own. */
  marks?: readonly Mark[]
  path?: string
}

type ViewMethod = `trend.${'picture' | 'measure' | 'marks' | 'saveCopy' | 'saveCsv' | 'savePng' | 'tune'}`

const LISTED_MARKS = 1000

/** The requests that only read a run, whether it is live or a file. */
export function viewHandlers(
  view: (run: RunId, fromSeconds?: number) => Viewed,
  {
    files,
    tuning,
    workspace,
    store,
  }: { files: SaveFiles; tuning: TuningService; workspace: Workspace; store: Store },
): HandlersOf<ViewMethod> {
  return {
    'trend.picture': ({ run, channels, time, width }) =>
      pictureOf(view(run, time.min).recording, channels, time, width),
    'trend.measure': ({ run, channels, cursors }) =>
      measure(view(run, Math.min(...cursors)).recording, channels, cursors),
    'trend.marks': ({ run, kind }) => {
      const { recording, marks = recording.marks } = view(run)
      const wanted = kind ? marks.filter((mark) => mark.kind === kind) : marks
      return { marks: wanted.slice(-LISTED_MARKS).reverse(), total: wanted.length }
    },
    'trend.saveCsv': async ({ run, channels, time, style }) => {
      const path = await files.choose('trend.csv')
      if (path === null) return null
      const viewed = view(run, time.min)
      const pens = channels.map((channel) => penOf(viewed, channel))
      await exportCsv(path, viewed.recording, { pens, time, style })
      return path
    },
    'trend.savePng': (base64) => files.save('trend.png', Buffer.from(base64, 'base64')),
    'trend.saveCopy': async (run) => {
      const { path: source } = view(run)
      if (source === undefined) throw new UsageError('This is no recording on the disk.', 'Export it as CSV.')
      const path = await files.choose(`trend${RECORDING_EXTENSION}`)
      if (path !== null) await saveStream(path, () => createReadStream(source))
      return path
    },
    'trend.tune': ({ run, output, pv, time }) => {
      const viewed = view(run, time.min)
      const { loop, project } = workspace
      const { connection } = store.state
      const ownLinks = connection
        ? [connection]
        : project.connections.filter((each) => each.controller === loop.controller)
      // The window records a link's name, and `record` the link itself.
      const isOwnSource = (source: string): boolean =>
        ownLinks.some(({ name, link }) => name === source || isSameDevice(link, source))
      const pens = { output: penOf(viewed, output), pv: penOf(viewed, pv) }
      const { source, choices } = stretchAsLog(viewed.recording, pens, time, { loop, isOwnSource })
      return tuning.openStretch(source, choices)
    },
  }
}

function penOf({ pens }: Viewed, channel: number): RecordedPen {
  const pen = pens.find((each) => each.channel === channel)
  if (!pen) throw new UsageError('That pen is no longer on the chart.', 'Choose again.')
  return pen
}
