import {
  type BusLook,
  type CANOPEN_LIVE_INPUTS,
  type CanopenBenchAction,
  MAX_MONITOR_ROWS,
  type Way,
} from '@shared/api/canopen-live'
import type { HandlersOf, Input } from '@shared/api/contract'
import type { DownloadResult } from '@shared/canopen/bring-up'
import { misplacedValues, nodesWithOtherOutputs } from '@shared/canopen/plan/layout'
import { type Network, resolveNetwork } from '@shared/canopen/plan/network'
import { FerruleError, type Problem, toProblem } from '@shared/problem'
import type { Controller, Project } from '@shared/project/project'
import type { Journal } from '../../controller/journal'
import { canopenFieldOf, requireField } from '../../simulator/canopen/doors'
import { frozenAddresses, misplacedAddresses } from '../canopen/address-doubts'
import { type CanopenOptions, throughAgent } from '../canopen/open'
import type { CanopenService } from '../canopen/service'
import type { OpenConnection } from '../connection/open-connection'
import type { Workspace } from '../project/workspace'
import { benchOf } from './bench-panel'
import { AdapterService } from './canopen-live-adapter'
import { BusTasks } from './canopen-live-tasks'
import type { LinkService } from './link-service'
import type { Store } from './store'

/** The CANopen wizard's live steps: the bus through the agent or an adapter, and the simulator's cable. */
export class CanopenLive {
  readonly adapters: AdapterService
  private readonly options: CanopenOptions
  private readonly agents = new WeakMap<OpenConnection, CanopenService>()
  private readonly tasks = new BusTasks()
  private resolved?: { project: Project; controller: Controller; network: Network }

  constructor(
    private readonly link: LinkService,
    private readonly workspace: Workspace,
    store: Store,
    journal: Journal,
  ) {
    this.options = { journal, plan: () => this.network }
    this.adapters = new AdapterService(link, store, this.options)
  }

  get handlers(): HandlersOf<keyof typeof CANOPEN_LIVE_INPUTS> {
    const { adapters, link, tasks } = this
    return {
      'adapter.open': (input) => adapters.open(input),
      'adapter.close': () => {
        link.requireIdle()
        return adapters.close()
      },
      'adapter.guard': ({ nodeId, isOn }) => link.occupy('write', () => adapters.adapter.guard(nodeId, isOn)),
      'adapter.emergencies': () => adapters.adapter.emergencies(),
      'adapter.frames': (query) => {
        const { monitor } = adapters.adapter
        return {
          rows: monitor.rows({ ...query, limit: MAX_MONITOR_ROWS }),
          total: monitor.total,
          kept: monitor.kept,
        }
      },
      'adapter.clearFrames': () => adapters.adapter.monitor.clear(),
      'adapter.candump': () => adapters.adapter.monitor.candump(),
      'canopen.look': ({ way, withValues }) => this.look(way, withValues),
      'canopen.scan': (way) => tasks.run('scan', (job) => this.by(way).scan(job)),
      'canopen.identify': ({ way, nodeId }) => this.by(way).identify(nodeId),
      'canopen.readMapping': ({ way, nodeId }) =>
        tasks.run('mapping', (job) => this.by(way).readMapping(nodeId, job)),
      'canopen.download': (input) => this.download(input),
      'canopen.progress': (task) => tasks.progressOf(task),
      'canopen.stop': (task) => tasks.stop(task),
      'canopen.store': ({ way, nodeId }) => this.change(way, (bus) => bus.store(nodeId)),
      'canopen.nmt': ({ way, nodeId, command }) => this.change(way, (bus) => bus.nmt(command, nodeId)),
      'canopen.readObject': ({ way, ...request }) => this.by(way).readObject(request),
      'canopen.writeObject': ({ way, text, ...request }) =>
        this.change(way, (bus) => bus.writeObject(request, text)),
      'canopen.driveStatus': ({ way, nodeId }) => this.by(way).driveStatus(nodeId),
      'canopen.errorHistory': ({ way, nodeId }) => this.by(way).errorHistory(nodeId),
      'canopen.bench': () => canopenFieldOf(benchOf(link.connection))?.state ?? null,
      'canopen.operateBench': (action) => this.operateBench(action),
    }
  }

  /** Why these addresses of the controller must not be shown as live, or written. */
  async doubtsAbout(names: readonly string[]): Promise<Map<string, Problem>> {
    const { network } = this
    const frozen = await frozenAddresses(network, names, () => this.by('agent').status())
    return new Map([...frozen, ...misplacedAddresses(network, names)])
  }

  /** Every poll asks for it several times, and it changes only with an edit. */
  private get network(): Network {
    const { project, controller } = this.workspace
    if (this.resolved?.project !== project || this.resolved.controller !== controller)
      this.resolved = { project, controller, network: resolveNetwork(project, controller) }
    const { network } = this.resolved
    // The project remembers what the real controller has, which trying a plan on the simulator does not change.
    const connection = this.link.links.selected?.connection
    return connection?.simulator
      ? { ...network, configured: canopenFieldOf(benchOf(connection))?.configured }
      : network
  }

  private by(way: Way): CanopenService {
    if (way === 'adapter') return this.adapters.adapter
    const { connection } = this.link
    const service = this.agents.get(connection) ?? throughAgent(connection, this.options)
    this.agents.set(connection, service)
    return service
  }

  private async look(way: Way, withValues: boolean): Promise<BusLook> {
    const bus = this.by(way)
    const { network } = this
    const known = {
      way,
      reach: bus.reach,
      isConfigured: misplacedValues(network).length === 0,
      otherOutputs: nodesWithOtherOutputs(network),
    }
    try {
      return { ...known, status: await bus.status(), values: withValues ? await bus.values() : [] }
    } catch (error) {
      return { ...known, problem: toProblem(error) }
    }
  }

  /** As the one job that may write, so that no change of link or of arming cuts into it. */
  private change<T>(way: Way, work: (bus: CanopenService) => Promise<T>): Promise<T> {
    return this.link.occupy('write', async () => work(this.by(way)))
  }

  /** Esc, disarming, disconnecting and closing the window all stop the job, and so roll it back. */
  private async download({ way, nodeId, options }: Input<'canopen.download'>): Promise<DownloadResult> {
    let result: DownloadResult | undefined
    const carryOut = async (signal: AbortSignal): Promise<DownloadResult> => {
      this.tasks.stop('mapping')
      signal.addEventListener('abort', () => this.tasks.stop('download'))
      result = await this.tasks.run('download', (job) =>
        this.by(way).download(nodeId, { ...options, ...job }),
      )
      if (result.outcome !== 'unknown') return result
      // Whoever stopped the job is told, as a window that is closing cannot show the result.
      throw new FerruleError(
        'not-restored',
        `Node ${nodeId}’s mapping is half written.`,
        result.notes.join(' '),
      )
    }
    try {
      return await this.link.occupy('write', carryOut)
    } catch (error) {
      if (result) return result
      throw error
    }
  }

  private operateBench(action: CanopenBenchAction): void {
    const field = requireField(benchOf(this.link.connection))
    if (action.kind === 'plug') field.plug(action.nodeId, action.isPlugged)
    else if (action.kind === 'emergency') field.raiseEmergency(action.nodeId, action.code)
    else if (action.kind === 'input') field.setInput(action.nodeId, action, action.value)
    else if (action.kind === 'plug-master') field.plugMaster(action.isPlugged)
    else if (action.kind === 'firmware') field.setOldFirmware(action.isOld)
    else field.fit(this.network)
  }
}
