import type { Output, TrendPen } from '@shared/api/contract'
import type { AppState, ConnectionState, LoopSample } from '@shared/api/state'
import { parseLink } from '@shared/link/link-spec'
import { FerruleError, type Problem, toProblem } from '@shared/problem'
import { TrendBuffer } from '@shared/trend/trend-buffer'
import { ModbusException } from '../../modbus/client'
import { SerialQueue } from '../../system/serial-queue'
import { type OpenConnection, openConnection } from '../connection/open-connection'
import type { Environment } from '../environment'
import type { Workspace } from '../project/workspace'
import { findUnfinished } from '../safety/restore'
import type { LiveLoop } from '../tuning/guarded-feed'
import { LoopMonitor, readLoop } from '../tuning/loop-monitor'
import type { Store } from './store'

/** Quick enough that the oven's test takes a quarter of a minute, slow enough to watch. */
const SIMULATED_SPEED = 60
const PENS: TrendPen[] = ['setpoint', 'pv', 'output']

interface Online {
  connection: OpenConnection
  monitor: LoopMonitor
  trend: TrendBuffer<TrendPen>
}

/** The window's one connection: its polling, its arming, and the one job that may write through it. */
export class LinkService {
  private online?: Online
  private job?: { stop: AbortController; ended: Promise<Problem | undefined> }
  private readonly changes = new SerialQueue()

  constructor(
    private readonly environment: Environment,
    private readonly workspace: Workspace,
    private readonly store: Store,
  ) {}

  get connection(): OpenConnection {
    return this.requireOnline().connection
  }

  /** Names the controller and the signals that a test or a change of gains belongs to. */
  get loopKey(): string | undefined {
    return (
      this.online && JSON.stringify([this.online.connection.session.device, this.workspace.loop.addresses])
    )
  }

  connect(text: string): Promise<void> {
    return this.changes.run(async () => {
      const link = parseLink(text)
      this.requireIdle()
      await this.close()
      const { ownProject } = this.workspace
      const connection = openConnection(link, {
        ...this.environment,
        project: ownProject,
        speed: SIMULATED_SPEED,
      })
      await this.probe(connection)

      const simulated = connection.simulator?.project
      if (simulated && simulated !== ownProject) this.workspace.showExample(simulated)
      this.watch(connection)
      this.store.set({
        connection: {
          link: text.trim(),
          armed: false,
          sinceSeconds: connection.clock.seconds(),
          simulatedSpeed: simulated ? SIMULATED_SPEED : null,
        },
      })
      if (!simulated) await this.workspace.rememberLink(text.trim())
    })
  }

  disconnect(): Promise<void> {
    return this.changes.run(() => this.close())
  }

  /** Disarming waits for a running job to put things back, which needs to write. */
  async arm(armed: boolean): Promise<void> {
    if (!armed) await this.stopJob()
    if (!armed && !this.online) return
    this.connection.session.armed = armed
    this.describe({ armed })
  }

  setSpeed(speed: number): void {
    const { simulator } = this.connection
    if (!simulator)
      throw new FerruleError('not-simulated', 'A real plant has only one speed.', 'Connect to an example.')
    simulator.setSpeed(speed)
    this.describe({ simulatedSpeed: speed })
  }

  /** Follows an edit of the loop. History is kept unless it now belongs to other signals. */
  followLoop(): void {
    if (!this.online) return
    const { loop } = this.workspace
    const { monitor, connection } = this.online
    if (JSON.stringify(monitor.loop.addresses) === JSON.stringify(loop.addresses)) {
      monitor.loop = loop
      return
    }
    monitor.stop()
    this.store.set({ sample: null, applied: null, check: null })
    this.watch(connection)
  }

  trend(lastSeconds: number): Output<'trend.last'> {
    return this.online?.trend.since(this.online.connection.clock.seconds() - lastSeconds) ?? null
  }

  async runJob<T>(kind: NonNullable<AppState['job']>, work: (live: LiveLoop) => Promise<T>): Promise<T> {
    this.requireIdle()
    const { connection, monitor } = this.requireOnline()
    connection.session.requireArmed()
    const stop = new AbortController()
    const result = work({ connection, monitor, environment: this.environment, signal: stop.signal }).finally(
      () => {
        this.job = undefined
        this.store.set({ job: null })
        void this.lookForUnfinished()
      },
    )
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
        'Ferrule is working on the loop now.',
        'Wait for it, or stop it with Esc.',
      )
  }

  async lookForUnfinished(): Promise<void> {
    const connection = this.online?.connection
    if (!connection) return
    try {
      const unfinished = await findUnfinished(connection, this.environment.restorePoints)
      if (connection === this.online?.connection) this.store.set({ unfinished })
    } catch (error) {
      // With the link down there is nothing to compare, and its return brings us here again.
      const problem = toProblem(error)
      if (problem.code === 'damaged-restore-point') this.store.set({ notice: problem })
    }
  }

  /** A refusal is an answer too: the link is good, and the Loop step will name the address. */
  private async probe(connection: OpenConnection): Promise<void> {
    try {
      await readLoop(connection, this.workspace.loop)
    } catch (error) {
      if (error instanceof ModbusException) return
      await connection.close()
      throw error
    }
  }

  private watch(connection: OpenConnection): void {
    const monitor = new LoopMonitor(connection, this.workspace.loop)
    const trend = new TrendBuffer(PENS)
    monitor.subscribe((sample: LoopSample) => {
      const wasSilent = (this.store.state.sample?.quality ?? 'no-answer') === 'no-answer'
      trend.add(sample.seconds, sample.quality === 'good' ? sample.values : null)
      this.store.set({ sample })
      if (wasSilent && sample.quality !== 'no-answer') void this.lookForUnfinished()
    })
    this.online = { connection, monitor, trend }
  }

  private async close(): Promise<void> {
    await this.stopJob()
    const { online } = this
    if (!online) return
    this.online = undefined
    online.monitor.stop()
    this.store.set({ connection: null, sample: null, unfinished: null, applied: null, check: null })
    this.workspace.showExample(undefined)
    await online.connection.close()
  }

  private describe(changed: Partial<ConnectionState>): void {
    const { connection } = this.store.state
    if (connection) this.store.set({ connection: { ...connection, ...changed } })
  }

  private requireOnline(): Online {
    if (!this.online)
      throw new FerruleError('offline', 'No controller is connected.', 'Connect to one first.')
    return this.online
  }
}
