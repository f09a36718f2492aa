import { join } from 'node:path'
import { formatAddress, parseAddress } from '@shared/address/address'
import { parseValue } from '@shared/address/values'
import { INPUTS, type Input, type Method, type Output, type Reading, type Reply } from '@shared/api/contract'
import type { AppState } from '@shared/api/state'
import { type Problem, toProblem, UsageError } from '@shared/problem'
import { describeIssue } from '@shared/project/project'
import { listPorts } from '../../link/serial'
import type { Analyst } from '../analysis/analyst'
import { createEnvironment, type Environment } from '../environment'
import { Workspace } from '../project/workspace'
import { restoreUnfinished } from '../safety/restore'
import { LinkService } from './link-service'
import { Store } from './store'
import { TuningService } from './tuning-service'

type Handlers = {
  [M in Method]: (input: Input<M>) => Output<M> extends undefined ? unknown : Output<M> | Promise<Output<M>>
}

export interface WorkbenchOptions {
  folder: string
  analyst: Analyst
  /** The host's file dialog, if it has one. */
  pickPath?: (purpose: Input<'project.pickPath'>) => Promise<Output<'project.pickPath'>>
}

const NOTHING_YET: Omit<AppState, 'workspace'> = {
  connection: null,
  sample: null,
  unfinished: null,
  job: null,
  test: null,
  log: null,
  model: null,
  proposal: null,
  applied: null,
  check: null,
  notice: null,
}

/** The services behind one window, as the API that both window hosts expose. */
export class Workbench {
  readonly store: Store
  private readonly environment: Environment
  private readonly workspace: Workspace
  private readonly link: LinkService
  private readonly handlers: Handlers

  constructor(options: WorkbenchOptions) {
    this.environment = createEnvironment(options.folder, options.analyst, (notice) =>
      this.store.set({ notice }),
    )
    this.workspace = new Workspace(join(options.folder, 'untitled.ferrule.json'), () => {
      this.store.set({ workspace: this.workspace.state })
      this.link.followLoop()
    })
    this.store = new Store({ ...NOTHING_YET, workspace: this.workspace.state })
    this.link = new LinkService(this.environment, this.workspace, this.store)
    this.handlers = this.createHandlers(options)
  }

  /** A project that does not open is reported in the window, which still starts. */
  async start(projectPath?: string): Promise<void> {
    const report = (error: unknown): void => this.store.set({ notice: toProblem(error) })
    await this.workspace.openUntitled().catch(report)
    if (projectPath) await this.workspace.open(projectPath).catch(report)
  }

  /** Takes a message from the renderer, which is not trusted. Never rejects. */
  async call(method: unknown, input: unknown): Promise<Reply> {
    try {
      if (!isMethod(method)) throw new UsageError('Ferrule has no such request.', 'Reload the window.')
      const parsed = INPUTS[method].safeParse(input)
      if (!parsed.success) throw new UsageError(describeIssue(parsed.error), 'Correct it and try again.')
      return { value: await Reflect.apply(this.handlers[method], undefined, [parsed.data]) }
    } catch (error) {
      return { problem: toProblem(error) }
    } finally {
      // The window must see what a request changed before it sees the reply.
      this.store.flush()
    }
  }

  /** Nobody is watching any more: stop whatever moves the plant, put it back, and go read-only. */
  standDown(): Promise<void> {
    return this.link.arm(false)
  }

  /** Resolves with the problem if a running job's loop could not be put back. */
  async shutDown(): Promise<Problem | undefined> {
    const problem = await this.link.stopJob()
    await this.link.disconnect()
    return problem?.code === 'not-restored' ? problem : undefined
  }

  private createHandlers({ pickPath }: WorkbenchOptions): Handlers {
    const { store, workspace, link } = this
    const { analyst, journal, restorePoints } = this.environment
    const tuning = new TuningService(analyst, link, workspace, store)
    const whenIdle = <T>(change: () => T): T => {
      link.requireIdle()
      return change()
    }
    // Another project's addresses must not be used on the controller that is connected now.
    const switchProject = async (open: () => Promise<void>): Promise<void> => {
      await whenIdle(open)
      await link.disconnect()
    }
    return {
      'state.get': () => store.state,
      'notice.dismiss': () => store.set({ notice: null }),
      'project.pickPath': (purpose) => pickPath?.(purpose) ?? 'unsupported',
      'project.close': () => switchProject(() => workspace.openUntitled()),
      'project.open': (path) => switchProject(() => workspace.open(path)),
      'project.saveAs': ({ path, replace }) => workspace.saveAs(path, replace),
      'project.undo': () => whenIdle(() => workspace.undo()),
      'loop.select': (id) => whenIdle(() => workspace.selectLoop(id)),
      'loop.save': (loop) => whenIdle(() => workspace.saveLoop(loop)),
      'link.ports': listPorts,
      'link.connect': (text) => link.connect(text),
      'link.disconnect': () => link.disconnect(),
      'link.forget': (text) => workspace.forgetLink(text),
      'link.arm': (armed) => link.arm(armed),
      'simulator.speed': (speed) => link.setSpeed(speed),
      'memory.read': (addresses) => this.readMemory(addresses),
      'memory.write': async ({ address, value }) => {
        const parsed = parseValue(parseAddress(address), value)
        await link.runJob('write', ({ connection }) =>
          connection.session.write(address, parsed, 'Typed in Watch'),
        )
      },
      'journal.recent': () => journal.recent(),
      'trend.last': (seconds) => link.trend(seconds),
      'unfinished.restore': () =>
        link.runJob('write', ({ connection }) => restoreUnfinished(connection, restorePoints)),
      'unfinished.discard': async () => {
        await whenIdle(() => restorePoints.remove(link.connection.session.device))
        await link.lookForUnfinished()
      },
      'job.stop': async () => void (await link.stopJob()),
      'test.run': (options) => tuning.runTest(options),
      'log.open': ({ name, base64 }) => tuning.openLog(name, Buffer.from(base64, 'base64')),
      'log.choose': (choices) => tuning.chooseForLog(choices),
      'gains.propose': (preference) => tuning.propose(preference),
      'gains.apply': () => tuning.apply(),
      'gains.revert': () => tuning.revert(),
      'check.run': () => tuning.runCheck(),
    }
  }

  private async readMemory(addresses: string[]): Promise<Reading[]> {
    const readings = await this.link.connection.session.readEach(addresses)
    return addresses.map((address) => {
      const reading = readings.get(formatAddress(parseAddress(address)))
      return typeof reading === 'number' || typeof reading === 'boolean'
        ? { value: reading }
        : { problem: toProblem(reading) }
    })
  }
}

function isMethod(name: unknown): name is Method {
  return typeof name === 'string' && Object.hasOwn(INPUTS, name)
}
