import type { Input, Output } from '@shared/api/contract'
import type { AppState, LoopSample } from '@shared/api/state'
import { withoutPin } from '@shared/link/link-options'
import { isUp } from '@shared/link/link-state'
import { FerruleError, type Problem, toProblem } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { PacedClock } from '../../system/clock'
import { SerialQueue } from '../../system/serial-queue'
import { expectAgentOf, type OpenConnection } from '../connection/open-connection'
import type { Environment } from '../environment'
import type { Workspace } from '../project/workspace'
import { findUnfinished } from '../safety/restore'
import type { LiveLoop } from '../tuning/guarded-feed'
import { LoopFeed } from './loop-feed'
import { type OpenLink, OpenLinks } from './open-links'
import type { Store } from './store'

type JobKind = NonNullable<AppState['job']>

/** The selected connection: its loop, its arming, and the one job that may write through it. */
export class LinkService {
  readonly links: OpenLinks
  /** Hears each poll of the shown loop. */
  onLoopSample?: (connection: OpenConnection, loop: Loop, sample: LoopSample) => void
  private feed?: LoopFeed
  private job?: { stop: AbortController; ended: Promise<Problem | undefined> }
  private readonly changes = new SerialQueue()

  constructor(
    private readonly environment: Environment,
    private readonly workspace: Workspace,
    private readonly store: Store,
  ) {
    this.links = new OpenLinks(environment, workspace, store)
    this.links.onBack = () => void this.lookForUnfinished()
  }

  get connection(): OpenConnection {
    const { selected } = this.links
    if (!selected) throw new FerruleError('offline', 'No controller is connected.', 'Connect to one first.')
    return selected.connection
  }

  /** Names the controller and the signals that a test or a change of gains belongs to. */
  get loopKey(): string | undefined {
    const device = this.links.selected?.connection.session.device
    const { pv, output } = this.workspace.loop.addresses
    return device && JSON.stringify([device, pv, output])
  }

  /** Opens the link beside those that are open, or just selects it if it is one of them. */
  connect(input: Input<'link.connect'>): Promise<void> {
    const {
      link: text,
      name,
      profile,
    } = typeof input === 'string' ? { link: input, name: undefined, profile: undefined } : input
    return this.changes.run(async () => {
      this.requireIdle()
      const shown = withoutPin(text.trim())
      const earlier = this.links.find(text)
      if (name) this.workspace.requireFreeName(name, shown)
      const isSame = earlier?.text === shown && isSound(earlier, profile)
      if (earlier && !isSame) await this.close(earlier)
      const link = earlier && isSame ? earlier : await this.links.open(text, profile)
      // A job may have begun while a call was being made.
      if (!this.job) this.select(link)
      if (!link.connection.simulator) await this.workspace.rememberLink(shown, name, profile)
      this.links.publish()
    })
  }

  show(text: string): void {
    this.requireIdle()
    this.select(this.links.find(text))
  }

  /** Closes the given link, or else the selected one. */
  disconnect(text?: string): Promise<void> {
    return this.changes.run(async () => {
      const link = text === undefined ? this.links.selected : this.links.find(text)
      if (link) await this.close(link)
    })
  }

  async disconnectAll(): Promise<void> {
    await this.links.cancel()
    await this.changes.run(async () => {
      await this.stopJob()
      this.select(undefined)
      await Promise.all(this.links.all.map((link) => this.links.close(link)))
    })
  }

  /** Disarming waits for a running job to put things back, which needs to write. */
  async arm(armed: boolean): Promise<void> {
    if (!armed) await this.stopJob()
    if (!armed && !this.links.selected) return
    this.connection.session.armed = armed
    this.links.publish()
  }

  setSpeed(speed: number): void {
    const { clock } = this.connection
    if (!(clock instanceof PacedClock)) {
      throw new FerruleError(
        'not-simulated',
        'Only a simulated plant can be hurried.',
        'Connect to the oven.',
      )
    }
    clock.setSpeed(speed)
    this.links.publish()
  }

  /** The loop is polled from the first time that it is wanted: until then it would only take up the line. */
  followLoop(): LoopFeed {
    const { connection } = this
    this.feed ??= new LoopFeed(connection, this.workspace.loop, (sample) => {
      this.store.set({ sample })
      this.onLoopSample?.(connection, this.workspace.loop, sample)
    })
    return this.feed
  }

  /** After an edit of the project, which may have changed what its agent should be. */
  adoptProject(): void {
    for (const { connection } of this.links.all) {
      const { simulator } = connection
      const example = simulator?.isOwn ? undefined : simulator?.project
      expectAgentOf(
        simulator?.placesAgent ? simulator.project : this.workspace.projectFor(example),
        connection,
      )
    }
    this.adoptLoop()
  }

  /** After an edit of the loop. History is kept unless it now belongs to other signals. */
  private adoptLoop(): void {
    if (!this.feed) return
    const { loop } = this.workspace
    const { monitor } = this.feed
    if (JSON.stringify(monitor.loop.addresses) === JSON.stringify(loop.addresses)) {
      monitor.loop = loop
      return
    }
    this.dropFeed()
    this.followLoop()
  }

  trend(lastSeconds: number): Output<'trend.last'> {
    return this.feed?.last(lastSeconds) ?? null
  }

  /** A job on the loop. */
  runJob<T>(kind: JobKind, work: (live: LiveLoop) => Promise<T>): Promise<T> {
    return this.runAlone(kind, (connection, signal) =>
      work({ connection, monitor: this.followLoop().monitor, environment: this.environment, signal }),
    )
  }

  async runAlone<T>(
    kind: JobKind,
    work: (connection: OpenConnection, signal: AbortSignal) => Promise<T>,
  ): Promise<T> {
    this.requireIdle()
    const { connection } = this
    connection.session.requireArmed()
    return this.occupy(kind, (signal) => work(connection, signal))
  }

  /** Makes `work` the one job, which Esc, disarming and closing the window all stop. It need not be a controller's. */
  async occupy<T>(kind: JobKind, work: (signal: AbortSignal) => Promise<T>): Promise<T> {
    this.requireIdle()
    const stop = new AbortController()
    const result = work(stop.signal).finally(() => {
      this.job = undefined
      this.store.set({ job: null })
      void this.lookForUnfinished()
    })
    const keepFailure = (error: unknown): Problem => {
      // A long job can outlive the page that asked for it.
      if (kind !== 'write') this.store.set({ notice: toProblem(error) })
      return toProblem(error)
    }
    this.job = { stop, ended: result.then(() => undefined, keepFailure) }
    this.store.set({ job: kind, notice: null })
    return result
  }

  /** Resolves once the job has put things back, or given up trying, with what ended it. */
  async stopJob(): Promise<Problem | undefined> {
    this.job?.stop.abort()
    return this.job?.ended
  }

  requireIdle(): void {
    if (this.job)
      throw new FerruleError(
        'busy',
        'Ferrule is working on the controller now.',
        'Wait for it, or stop it with Esc.',
      )
  }

  async lookForUnfinished(): Promise<void> {
    const link = this.links.selected
    if (!link) return
    try {
      const unfinished = await findUnfinished(link.connection, this.environment.restorePoints)
      if (link === this.links.selected) this.store.set({ unfinished })
    } catch (error) {
      // With the link down there is nothing to compare, and its return brings us here again.
      const problem = toProblem(error)
      if (problem.code === 'damaged-restore-point') this.store.set({ notice: problem })
    }
  }

  /** Arming never carries over: what is selected starts read-only, and so does what is left. */
  private select(link: OpenLink | undefined): void {
    for (const { connection } of this.links.all) connection.session.armed = false
    if (link !== this.links.selected) {
      this.dropFeed()
      this.store.set({ unfinished: null })
      this.links.selected = link
      const { simulator, link: spec } = link?.connection ?? {}
      this.workspace.show(simulator?.isOwn ? undefined : simulator?.project, spec)
      // Its plant's time passes only while the loop is polled.
      if (link?.connection.clock instanceof PacedClock) this.followLoop()
      void this.lookForUnfinished()
    }
    this.links.publish()
  }

  private async close(link: OpenLink): Promise<void> {
    if (link === this.links.selected) {
      await this.stopJob()
      this.select(this.links.all.findLast((other) => other !== link))
    }
    await this.links.close(link)
  }

  private dropFeed(): void {
    this.feed?.monitor.stop()
    this.feed = undefined
    this.store.set({ sample: null, applied: null, check: null })
  }
}

function isSound({ connection: { session } }: OpenLink, profile: string | undefined): boolean {
  const chosen = session.recognition.by === 'choice' ? session.recognition.profile : undefined
  return isUp(session.link.state) && chosen === profile
}
