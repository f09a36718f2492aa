import { existsSync } from 'node:fs'
import { basename, join, resolve } from 'node:path'
import type { WorkspaceState } from '@shared/api/state'
import type { ProfileId } from '@shared/controllers/profile'
import type { LinkSpec } from '@shared/link/link-spec'
import { summaryOf } from '@shared/pid/kept-tuning'
import { UsageError } from '@shared/problem'
import { controllerAt, isSameDevice, requireFreeName, withConnection } from '@shared/project/connections'
import type { Loop } from '@shared/project/loop'
import { type Controller, controllersWith, newProject, type Project } from '@shared/project/project'
import type { TrendLayout } from '@shared/trend/layout'
import type { WatchTable } from '@shared/watch/watch-table'
import type { Edit } from './history'
import { DRAFT_FILE, OpenProject } from './open-project'
import { loadProject } from './project-file'

/** The project in the window, and every edit of it. */
export class Workspace {
  own: OpenProject
  /** Shown in place of the user's project while its simulator is connected. */
  private example?: OpenProject
  private link?: LinkSpec
  private readonly examples = new WeakMap<Project, OpenProject>()
  private readonly draftPath: string

  /** `folder` keeps the untitled project between runs. */
  constructor(
    private readonly folder: string,
    private readonly onChange: () => void,
  ) {
    this.draftPath = join(folder, DRAFT_FILE)
    this.own = new OpenProject(newProject(), this.draftPath, folder)
  }

  get shown(): OpenProject {
    return this.example ?? this.own
  }

  get ownProject(): Project {
    return this.own.project
  }

  get project(): Project {
    return this.shown.project
  }

  get controller(): Controller {
    return controllerAt(this.shown.project, this.link)
  }

  get loop(): Loop {
    const { project, loopId } = this.shown
    return project.loops.find(({ id }) => id === loopId) ?? project.loops[0]
  }

  get state(): WorkspaceState {
    const { project, path, history, isDraft, isUnsaved } = this.shown
    const { connections, phoneBook, remoteModem, twidoPort } = this.own.project
    return {
      name: project.name,
      path: isDraft ? null : path,
      isExample: this.example !== undefined,
      isUnsaved,
      profile: project.controllers[0].profile,
      controller: this.controller,
      controllerLoops: project.loops.filter((loop) => loop.controller === this.controller.id),
      connections,
      phoneBook,
      remoteModem,
      twidoPort,
      watchTables: project.watchTables,
      asiProfiles: project.asiProfiles,
      loops: project.loops.map(({ id, name }) => ({ id, name })),
      tunings: project.tunings?.map(summaryOf) ?? [],
      loop: this.loop,
      canUndo: history.toUndo('loop') !== undefined,
      canUndoWatch: history.toUndo('watch') !== undefined,
      toUndo: history.toUndo()?.label ?? null,
      toRedo: history.toRedo()?.label ?? null,
    }
  }

  async open(path: string): Promise<void> {
    this.replace(new OpenProject(await loadProject(path), resolve(path), this.folder))
  }

  /** A project that has no file yet. One that holds work goes to its rescue copy at once. */
  async adopt(project: Project, holdsWork: boolean, rescuePath?: string): Promise<void> {
    const opened = new OpenProject(project, null, this.folder, rescuePath)
    if (holdsWork) await opened.save()
    this.replace(opened)
  }

  async openUntitled(): Promise<void> {
    try {
      if (existsSync(this.draftPath)) await this.open(this.draftPath)
      else this.replace(new OpenProject(newProject(), this.draftPath, this.folder))
    } catch (error) {
      // A draft that cannot be read must not be saved over.
      await this.adopt(newProject(), false)
      throw error
    }
  }

  save(): Promise<void> {
    return this.shown.save().finally(this.onChange)
  }

  /** `replace` says that a file dialog has already asked about overwriting. */
  async saveAs(path: string, replace: boolean): Promise<void> {
    if (!replace && existsSync(path)) throw new UsageError(`${path} exists already.`, 'Choose another name.')
    const { shown } = this
    await shown.saveAs(
      resolve(path),
      basename(path)
        .replace(/(\.ferrule)?\.json$/i, '')
        .trim()
        .slice(0, 200) || shown.project.name,
    )
    this.replace(shown)
  }

  /** An example as it has been edited, or with none the user's own project. */
  projectFor(example: Project | undefined): Project {
    return example ? (this.examples.get(example)?.project ?? example) : this.own.project
  }

  /** Shows the example behind the selected link, if it has one, and that link's controller. */
  show(project: Project | undefined, link: LinkSpec | undefined): void {
    this.link = link
    if (project && !this.examples.has(project))
      this.examples.set(project, OpenProject.example(project, this.folder))
    const example = project && this.examples.get(project)
    // One that has been saved is the user's own from then on.
    this.example = example === this.own ? undefined : example
    this.onChange()
  }

  selectLoop(id: string): void {
    this.requireLoop(id)
    this.shown.loopId = id
    this.onChange()
  }

  saveLoop(loop: Loop): Promise<void> {
    const { controller } = this.requireLoop(loop.id)
    const loops = this.project.loops.map((other) => (other.id === loop.id ? { ...loop, controller } : other))
    this.shown.loopId = loop.id
    return this.edit({ label: `the change of ${loop.name}`, scope: 'loop' }, { loops })
  }

  saveWatchTables(watchTables: WatchTable[]): Promise<void> {
    return this.edit({ label: 'the change of a watch table', scope: 'watch' }, { watchTables })
  }

  /** `target` need not be the one that is shown: a recording stays with the project that it began in. */
  saveTrends(target: OpenProject, trends: TrendLayout[]): Promise<void> {
    return this.change(target, { trends }, { label: 'the change of a trend' })
  }

  /** A section given as undefined is removed. `label` completes "Undo ...". */
  editController(label: string, sections: Partial<Controller>): Promise<void> {
    const controllers = controllersWith(this.project, { ...this.controller, ...sections })
    return this.edit({ label }, { controllers })
  }

  edit(edit: Edit, sections: Partial<Project>): Promise<void> {
    return this.change(this.shown, sections, edit)
  }

  async undo(scope?: Edit['scope']): Promise<void> {
    const sections = this.shown.history.undo(scope)
    if (sections) await this.change(this.shown, sections)
  }

  async redo(): Promise<void> {
    const sections = this.shown.history.redo()
    if (sections) await this.change(this.shown, sections)
  }

  /** These belong to the user's own project, even while an example is shown. */
  editSite(sections: Partial<Pick<Project, 'phoneBook' | 'remoteModem' | 'twidoPort'>>): Promise<void> {
    const given = Object.entries(sections).filter(([, section]) => section !== undefined)
    return this.change(this.own, Object.fromEntries(given), { label: 'the change of the site’s settings' })
  }

  requireFreeName(name: string, link: string): void {
    requireFreeName(this.own.project.connections, name, link)
  }

  rememberLink(link: string, name: string | undefined, profile: ProfileId | undefined): Promise<void> {
    return this.change(this.own, { connections: withConnection(this.own.project, { link, name, profile }) })
  }

  renameLink(link: string, name: string): Promise<void> {
    this.requireFreeName(name, link)
    const connections = this.own.project.connections.map((saved) =>
      saved.link === link ? { ...saved, name } : saved,
    )
    return this.change(this.own, { connections })
  }

  /** The device has a new unit. */
  moveLink(from: string, to: string): Promise<void> {
    const connections = this.project.connections.map((saved) =>
      isSameDevice(saved.link, from) ? { ...saved, link: to } : saved,
    )
    return this.change(this.shown, { connections })
  }

  forgetLink(link: string): Promise<void> {
    const connections = this.own.project.connections.filter((connection) => connection.link !== link)
    return this.change(this.own, { connections })
  }

  requireLoop(id: string): Loop {
    const loop = this.project.loops.find((candidate) => candidate.id === id)
    if (!loop) throw new UsageError(`This project has no loop "${id}".`, 'Choose one of its loops.')
    return loop
  }

  /** Without `edit` it cannot be undone, as befits a link that was merely used. */
  private async change(target: OpenProject, sections: Partial<Project>, edit?: Edit): Promise<void> {
    const project = target.prepare(sections)
    if (edit) target.history.record(edit, target.project, sections)
    target.project = project
    const saved = target.save()
    const { isAtRisk } = target
    this.onChange()
    await saved.finally(() => target.isAtRisk !== isAtRisk && this.onChange())
  }

  private replace(own: OpenProject): void {
    this.own = own
    this.example = undefined
    this.onChange()
  }
}
