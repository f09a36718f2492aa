import type { HandlersOf, Input, Output } from '@shared/api/contract'
import { NO_TREND, type RunId, type TREND_INPUTS, type TrendState } from '@shared/api/trend'
import { FerruleError, toProblem, UsageError } from '@shared/problem'
import type { Project } from '@shared/project/project'
import { type TrendLayout, withPens } from '@shared/trend/layout'
import { MAX_MARKS_OF_A_KIND } from '@shared/trend/marks'
import type { GrowingFile } from '../../../system/growing-file'
import { SerialQueue } from '../../../system/serial-queue'
import type { Environment } from '../../environment'
import type { OpenProject } from '../../project/open-project'
import type { Workspace } from '../../project/workspace'
import { recordingStopped } from '../../recording/notices'
import type { CanopenLive } from '../canopen-live'
import type { OpenLinks } from '../open-links'
import type { SaveFiles } from '../save-files'
import type { Store } from '../store'
import type { TuningService } from '../tuning-service'
import { LiveTrend } from './live-trend'
import { Marker } from './marker'
import { OpenedRuns } from './opened-runs'
import { PenSources } from './pen-sources'
import { RecordingsFolder } from './recordings-folder'
import { type Viewed, viewHandlers } from './view-handlers'

interface Parts {
  environment: Environment
  workspace: Workspace
  store: Store
  links: OpenLinks
  canopen: CanopenLive
  tuning: TuningService
  files: SaveFiles
  pickFile?: () => Promise<Output<'trend.pickFile'>>
}

const TICK_MS = 1000

/** The Trends screen: the project's layouts, the live pens and their recording, and the files that are open. */
export class TrendService {
  readonly handlers: HandlersOf<keyof typeof TREND_INPUTS>
  private readonly live: LiveTrend
  private readonly marker: Marker
  private readonly runs: OpenedRuns
  private readonly folder: RecordingsFolder
  private readonly changes = new SerialQueue()
  private readonly shownIn = new WeakMap<OpenProject, number>()
  private readonly timer = setInterval(() => this.tick(), TICK_MS).unref()
  private followed?: { owner: OpenProject; shown: number }
  private recording?: { path: string; file: GrowingFile; isEventsOnly: boolean; owner: OpenProject }

  constructor(private readonly parts: Parts) {
    const { environment, workspace, store, links, canopen, pickFile } = parts
    this.live = new LiveTrend(new PenSources(links, canopen, store))
    this.marker = new Marker(links, workspace, store, (happening) => this.live.mark(happening))
    this.runs = new OpenedRuns(environment.analyst)
    this.folder = new RecordingsFolder(environment.folder)
    environment.journal.onEntry = (entry) => this.marker.noteWrite(entry)
    store.subscribe((changed) => {
      if (changed.connections) this.marker.noteConnections(changed.connections)
      if (changed.connections || 'canAdapter' in changed) this.follow()
    })
    const thenPublish = <T>(work: Promise<T>): Promise<T> => work.finally(() => this.publish())
    this.handlers = {
      ...viewHandlers((run, seconds) => this.viewed(run, seconds), parts),
      'trend.save': ({ layouts, shown }) => this.save(layouts, shown),
      'trend.select': (shown) => this.select(shown),
      'trend.add': (input) => this.add(input),
      'trend.live': () => this.describeLive(),
      'trend.note': (note) => this.addNote(note),
      'trend.record': () => this.startRecording(),
      'trend.stop': () => this.stopRecording(),
      'trend.list': () => this.folder.list(),
      'trend.pickFile': () => pickFile?.() ?? 'unsupported',
      'trend.open': (input) => thenPublish(this.runs.open(input)),
      'trend.close': (slot) => thenPublish(this.runs.close(slot)),
      'trend.restyle': ({ slot, looks }) => {
        this.runs.restyle(slot, looks)
        this.publish()
      },
      'trend.delete': (path) => thenPublish(this.delete(path)),
    }
  }

  /** After any change of the project or of the links. */
  follow(): void {
    const { owner, shown, followed } = this
    // One trend's past, or one customer's, must not end up in another's recording.
    if (!this.recording && (owner !== followed?.owner || shown !== followed.shown)) this.live.end()
    this.followed = { owner, shown }
    this.live.follow(this.layout)
    this.publish()
  }

  /** Before an undo or a redo puts these sections into the project that is shown. */
  checkSections(sections: Partial<Project> = {}): void {
    if ('trends' in sections && this.owner === this.parts.workspace.shown)
      this.requireStillRecordable(sections.trends ?? [])
  }

  async shutDown(): Promise<void> {
    clearInterval(this.timer)
    await this.stopRecording()
    this.live.shutDown()
    await this.runs.closeAll()
  }

  private get owner(): OpenProject {
    return this.recording?.owner ?? this.parts.workspace.shown
  }

  private get layouts(): TrendLayout[] {
    const { trends = [] } = this.owner.project
    return trends.length > 0 ? trends : NO_TREND.layouts
  }

  private get shown(): number {
    return Math.min(this.shownIn.get(this.owner) ?? 0, this.layouts.length - 1)
  }

  private get layout(): TrendLayout {
    return this.layouts[this.shown]
  }

  private tick(): void {
    this.follow()
    if (this.live.run) this.marker.pollLoops(this.live.pens)
  }

  private publish(): void {
    const { layouts, shown, recording, runs } = this
    const trend: TrendState = {
      layouts,
      shown,
      pens: this.live.pens.map(({ recorded }) => recorded),
      recording: recording ? { path: recording.path, isEventsOnly: recording.isEventsOnly } : null,
      opened: runs.describe('opened'),
      overlay: runs.describe('overlay'),
    }
    const { store } = this.parts
    if (JSON.stringify(trend) !== JSON.stringify(store.state.trend)) store.set({ trend })
  }

  private save(layouts: TrendLayout[], shown: number): Promise<void> {
    if (shown !== this.shown) this.requireNotRecording()
    this.requireStillRecordable(layouts)
    const saved = this.parts.workspace.saveTrends(this.owner, layouts)
    this.select(shown)
    return saved
  }

  private select(shown: number): void {
    if (shown !== this.shown) this.requireNotRecording()
    this.shownIn.set(this.owner, shown)
    this.follow()
  }

  private async add({ rows, link = this.parts.links.selected?.text }: Input<'trend.add'>): Promise<void> {
    const layout = withPens(this.layout, rows, link)
    this.live.want()
    if (layout.pens.length === this.layout.pens.length) return
    await this.save(
      this.layouts.map((each) => (each === this.layout ? layout : each)),
      this.shown,
    )
  }

  private describeLive(): Output<'trend.live'> {
    const { live } = this
    live.want()
    if (!live.run) this.follow()
    return {
      ...(live.run?.describe(live.pens) ?? { id: 0, extent: null, readings: {} }),
      pace: live.pace(),
      marks: live.run?.recorder.whole.marks.length ?? 0,
      recordedBytes: this.recording?.file.size ?? 0,
    }
  }

  private viewed(run: RunId, fromSeconds = -Infinity): Viewed {
    if (run !== 'live') return this.runs.get(run)
    const recorder = this.live.run?.recorder
    if (!recorder) throw new FerruleError('no-run', 'Nothing has been read yet.', 'Connect, and add a pen.')
    return {
      recording: recorder.holding(fromSeconds),
      marks: recorder.whole.marks,
      pens: this.live.pens.map(({ recorded }) => recorded),
    }
  }

  private async addNote({ run, seconds, text }: Input<'trend.note'>): Promise<void> {
    const note = { seconds, kind: 'note', text } as const
    if (!this.viewed(run).recording.hasRoomFor('note'))
      throw new UsageError(`A recording holds up to ${MAX_MARKS_OF_A_KIND} notes.`, 'Start another.')
    if (run === 'live') this.live.run?.recorder.addMark(note)
    else await this.runs.addNote(run, note)
    this.publish()
  }

  private startRecording(): Promise<void> {
    return this.changes.run(async () => {
      this.requireNotRecording()
      const { live, layout, owner } = this
      const isEventsOnly = layout.keepsEventsOnly ?? false
      live.want()
      this.follow()
      if (!live.run || !live.pens.some(({ source }) => source))
        throw new FerruleError('no-pens', 'No pen is being read.', 'Connect, and add a pen.')
      if (lackOf(layout, isEventsOnly))
        throw new UsageError(
          'Only the time around triggers is to be kept, and there is none.',
          'Add a trigger.',
        )
      const { path, file } = this.folder.create(layout.name)
      file.onFailure = () => void this.stopRecording()
      this.recording = { path, file, isEventsOnly, owner }
      live.isRecorded = true
      live.run.recorder.start(file, isEventsOnly)
      this.publish()
    })
  }

  /** The file is then opened, so that what was on the chart stays there. */
  private stopRecording(): Promise<void> {
    return this.changes.run(async () => {
      if (!this.recording) return
      const { path, file } = this.recording
      this.live.run?.recorder.stop()
      await file.close()
      const notOpened = await this.runs.open({ slot: 'opened', file: { path } }).catch(toProblem)
      this.recording = undefined
      this.live.isRecorded = false
      this.follow()
      const notice = file.failure ? toProblem(recordingStopped(path, file.failure)) : notOpened
      if (notice) this.parts.store.set({ notice })
    })
  }

  private async delete(path: string): Promise<void> {
    if (path === this.recording?.path) this.requireNotRecording()
    await this.runs.closeAll(path)
    await this.folder.delete(path)
  }

  private requireStillRecordable(layouts: readonly TrendLayout[]): void {
    if (!this.recording) return
    if (layouts.length !== this.layouts.length) this.requireNotRecording()
    const lack = lackOf(layouts[this.shown], this.recording.isEventsOnly)
    if (lack)
      throw new FerruleError('recording', `That would leave the recording with no ${lack}.`, 'Stop it first.')
  }

  private requireNotRecording(): void {
    if (this.recording)
      throw new FerruleError('recording', 'This trend is being recorded.', 'Stop the recording first.')
  }
}

/** What a trend lacks for anything to be recorded. */
function lackOf({ pens }: TrendLayout, isEventsOnly: boolean): 'pen' | 'trigger' | undefined {
  if (pens.length === 0) return 'pen'
  return isEventsOnly && !pens.some(({ triggers }) => triggers?.length) ? 'trigger' : undefined
}
