import {
  type HandlersOf,
  INPUTS,
  type Input,
  type Method,
  type Output,
  type Reply,
} from '@shared/api/contract'
import { type AppState, NOTHING_LIVE } from '@shared/api/state'
import { type Problem, toProblem, UsageError } from '@shared/problem'
import { describeIssue } from '@shared/project/project'
import { listPorts } from '../../link/serial'
import type { TrafficLog } from '../../modbus/traffic-log'
import type { Analyst } from '../analysis/analyst'
import { readDeviceCounters, readStatus } from '../connection/status'
import { createEnvironment, type Environment } from '../environment'
import { surveyMachine } from '../hardware/compare'
import { readRack, sampleChannel } from '../hardware/read-rack'
import { Workspace } from '../project/workspace'
import { restoreUnfinished } from '../safety/restore'
import { backUpWords, restoreWords } from '../upkeep/backup'
import { asiHandlers } from './asi-service'
import { benchOf, controllerOf, describeBench, flipRunSwitch, operate, processorOf } from './bench-panel'
import { catalogueHandlers } from './canopen-catalogue'
import { CanopenLive } from './canopen-live'
import { ControllerService } from './controller-service'
import { LinkService } from './link-service'
import { LoopService } from './loop-service'
import { ProjectService } from './project-service'
import { RackService } from './rack-service'
import { type PickSavePath, SaveFiles } from './save-files'
import { ScanService } from './scan-service'
import { Store } from './store'
import { TrendService } from './trend/trend-service'
import { TuningService } from './tuning-service'
import { WatchService } from './watch-service'

export interface WorkbenchOptions {
  folder: string
  analyst: Analyst
  /** The host's file dialog, if it has one. */
  pickPath?: (purpose: Input<'project.pickPath'>) => Promise<Output<'project.pickPath'>>
  pickSavePath?: PickSavePath
  pickTrendFile?: () => Promise<Output<'trend.pickFile'>>
}

const NOTHING_YET: Omit<AppState, 'workspace'> = {
  ...NOTHING_LIVE,
  recent: [],
  rescued: null,
  imported: null,
  unfinished: null,
  log: null,
  model: null,
  fitChoices: {},
  proposal: null,
  periodAdvice: null,
  applied: null,
  notice: null,
}

/** The services behind one window, as the API that both window hosts expose. */
export class Workbench {
  readonly store: Store
  private readonly environment: Environment
  private readonly workspace: Workspace
  private readonly link: LinkService
  private readonly projects: ProjectService
  private readonly files: SaveFiles
  private readonly scans: ScanService
  private readonly watch: WatchService
  private readonly canopen: CanopenLive
  private readonly tuning: TuningService
  private readonly trends: TrendService
  private readonly handlers: HandlersOf<Method>

  constructor(options: WorkbenchOptions) {
    this.environment = createEnvironment(options.folder, options.analyst, (notice) =>
      this.store.set({ notice }),
    )
    this.workspace = new Workspace(options.folder, () => {
      this.store.set({ workspace: this.workspace.state })
      this.link.adoptProject()
      this.projects.noteShown()
      this.tuning.noteShownLoop()
      this.trends.follow()
    })
    this.store = new Store({ ...NOTHING_YET, workspace: this.workspace.state })
    this.link = new LinkService(this.environment, this.workspace, this.store)
    this.projects = new ProjectService(options.folder, this.workspace, this.link, this.store)
    this.files = new SaveFiles(options.folder, options.pickSavePath)
    this.scans = new ScanService(this.link.links.lines, this.store)
    this.watch = new WatchService(this.link, this.files, this.store, (names) =>
      this.canopen.doubtsAbout(names),
    )
    this.canopen = new CanopenLive(this.link, this.workspace, this.store, this.environment.journal)
    this.tuning = new TuningService(options.analyst, this.link, this.workspace, this.store)
    const { environment, workspace, store, canopen, tuning, files } = this
    const parts = { environment, workspace, store, canopen, tuning, files, links: this.link.links }
    this.trends = new TrendService({ ...parts, pickFile: options.pickTrendFile })
    this.handlers = this.createHandlers(options)
  }

  /** A project that does not open is reported in the window, which still starts. */
  async start(projectPath?: string): Promise<void> {
    const report = (error: unknown): void => this.store.set({ notice: toProblem(error) })
    await this.workspace.openUntitled().catch(report)
    await this.projects.start()
    if (projectPath) await this.projects.open(projectPath, 'keep').catch(report)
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
    return this.canopen.adapters.arm(false)
  }

  /** The name of a project whose changes closing the window would leave in no file. The untitled one comes back. */
  get unsavedName(): string | undefined {
    const { isAtRisk, project } = this.workspace.shown
    return isAtRisk ? project.name : undefined
  }

  discardUnsaved(): Promise<void> {
    return this.workspace.shown.discard()
  }

  /** Resolves with the problem if a running job's loop could not be put back. */
  async stopJob(): Promise<Problem | undefined> {
    const problem = await this.link.stopJob()
    return problem?.code === 'not-restored' ? problem : undefined
  }

  /** Resolves as `stopJob` does. */
  async shutDown(): Promise<Problem | undefined> {
    const problem = await this.stopJob()
    await Promise.all([this.scans.stop(), this.watch.stopRecording(), this.trends.shutDown()])
    await this.workspace.shown.settled()
    await this.canopen.adapters.close()
    await this.link.disconnectAll()
    return problem
  }

  private createHandlers({ pickPath, folder }: WorkbenchOptions): HandlersOf<Method> {
    const { store, workspace, projects, link, scans, watch, files, canopen } = this
    const { journal, restorePoints } = this.environment
    const controller = new ControllerService(link, workspace)
    const rack = new RackService(workspace, () => link.requireIdle())
    const whenIdle = <T>(change: () => T): T => {
      link.requireIdle()
      return change()
    }
    const traffic = (): TrafficLog => link.connection.session.client.line.traffic
    return {
      ...asiHandlers(link, workspace),
      ...catalogueHandlers(workspace, folder),
      ...canopen.handlers,
      ...new LoopService(link, workspace).handlers,
      ...this.tuning.handlers,
      ...this.trends.handlers,
      'state.get': () => store.state,
      'notice.dismiss': () => store.set({ notice: null }),
      'project.pickPath': (purpose) => pickPath?.(purpose) ?? 'unsupported',
      'project.new': (unsaved) => projects.create(unsaved),
      'project.close': (unsaved = 'keep') => projects.close(unsaved),
      'project.open': (input) =>
        typeof input === 'string' ? projects.open(input, 'keep') : projects.open(input.path, input.unsaved),
      'project.import': ({ name, base64, unsaved }) =>
        projects.importFile(name, Buffer.from(base64, 'base64'), unsaved),
      'project.save': () => workspace.save(),
      'project.saveAs': ({ path, replace }) => projects.saveAs(path, replace),
      'project.undo': () => whenIdle(() => workspace.undo('loop')),
      'history.undo': () => {
        this.trends.checkSections(workspace.shown.history.toUndo()?.before)
        return whenIdle(() => projects.undo())
      },
      'history.redo': () => {
        this.trends.checkSections(workspace.shown.history.toRedo()?.after)
        return whenIdle(() => workspace.redo())
      },
      'rescued.open': (unsaved) => projects.openRescued(unsaved),
      'rescued.drop': () => projects.dropRescued(),
      'import.dismiss': () => store.set({ imported: null }),
      'symbols.paste': (text) => projects.pasteSymbols(text),
      'symbols.set': (entry) => rack.setSymbol(entry),
      'rack.edit': (sections) => whenIdle(() => rack.edit(sections)),
      'rack.add': (input) => whenIdle(() => rack.add(input)),
      'rack.move': (input) => whenIdle(() => rack.move(input)),
      'rack.remove': (position) => whenIdle(() => rack.remove(position)),
      'rack.read': () => readRack(link.connection.session, workspace.controller, 'background'),
      'rack.survey': () => surveyMachine(link.connection.session, workspace.controller, 'background'),
      'analog.save': (input) => rack.saveChannels(input),
      'analog.sample': (key) => sampleChannel(link.connection.session, workspace.controller, key),
      'project.edit': (sections) => workspace.editSite(sections),
      'file.save': ({ name, text }) => files.save(name, text),
      'link.ports': listPorts,
      'link.connect': async (input) => {
        await scans.stop()
        await link.connect(input)
      },
      'link.cancel': () => link.links.cancel(),
      'link.retry': () => link.connection.session.open(),
      'link.select': (text) => link.show(text),
      'link.disconnect': (text) => link.disconnect(text),
      'link.rename': async (renamed) => {
        await workspace.renameLink(renamed.link, renamed.name)
        link.links.publish()
      },
      'link.forget': (text) => workspace.forgetLink(text),
      'link.arm': (armed) => canopen.adapters.arm(armed),
      'scan.run': (input) => scans.run(input),
      'scan.stop': () => scans.dismiss(),
      'controller.status': () => readStatus(link.connection),
      'controller.run': (running) => watch.setRunning(running),
      'controller.edit': (sections) => whenIdle(() => controller.edit(sections)),
      'io.mark': (marks) => controller.mark(marks),
      'io.clear': () => workspace.editController('clearing the I/O check', { ioChecks: undefined }),
      'program.open': ({ name, base64 }) =>
        whenIdle(() => controller.openProgram(name, Buffer.from(base64, 'base64'))),
      'program.close': () =>
        whenIdle(() => workspace.editController('removing the program', { program: undefined })),
      'output.hold': (input) =>
        typeof input === 'string'
          ? controller.hold(input, true)
          : controller.hold(input.address, input.counts),
      'output.keep': () => controller.keepHolding(),
      'output.release': () => controller.release(),
      'upkeep.read': () => controller.readUpkeep(),
      'upkeep.setClock': () => controller.setClock(),
      'upkeep.setCorrection': (word) => controller.setCorrection(word),
      'upkeep.setAddress': (unit) => controller.setAddress(unit),
      'upkeep.backUp': () => link.runAlone('write', backUpWords),
      'upkeep.restore': () => link.runAlone('write', restoreWords),
      'traffic.after': (id) => ({ rows: traffic().rowsAfter(id), counters: traffic().counters }),
      'traffic.resetCounters': () => traffic().resetCounters(),
      'traffic.deviceCounters': (wish) => {
        if (wish === 'clear') link.connection.session.requireArmed()
        return readDeviceCounters(link.connection, wish === 'clear')
      },
      'simulator.speed': (speed) => link.setSpeed(speed),
      'bench.get': () => describeBench(link.connection),
      'bench.set': (settings) => benchOf(link.connection).set(settings),
      'bench.dropCall': () => benchOf(link.connection).dropCall(),
      'bench.switch': ({ unit, running }) => flipRunSwitch(link.connection, unit, running),
      'bench.operate': (action) => operate(link.connection, action, workspace),
      'bench.conditions': (conditions) => processorOf(link.connection).setConditions(conditions),
      'bench.input': ({ address, value }) => processorOf(link.connection).setInput(address, value),
      'bench.field': ({ key, ...changes }) => controllerOf(link.connection).field.set(key, changes),
      'watch.save': (tables) => workspace.saveWatchTables(tables),
      'watch.undo': () => workspace.undo('watch'),
      'watch.poll': (addresses) => watch.poll(addresses),
      'record.start': (input) => watch.startRecording(input),
      'record.stop': () => watch.stopRecording(),
      'memory.read': (addresses) => watch.read(addresses),
      'memory.write': (input) => watch.write(input),
      'journal.recent': () => journal.recent(),
      'unfinished.restore': () =>
        link.runAlone('write', (connection) => restoreUnfinished(connection, restorePoints)),
      'unfinished.discard': async () => {
        await whenIdle(() => restorePoints.remove(link.connection.session.device))
        await link.lookForUnfinished()
      },
      'job.stop': async () => void (await link.stopJob()),
    }
  }
}

function isMethod(name: unknown): name is Method {
  return typeof name === 'string' && Object.hasOwn(INPUTS, name)
}
