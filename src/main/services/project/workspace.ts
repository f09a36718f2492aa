import { existsSync } from 'node:fs'
import { basename, resolve } from 'node:path'
import type { WorkspaceState } from '@shared/api/state'
import { UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { newProject, type Project } from '@shared/project/project'
import { SerialQueue } from '../../system/serial-queue'
import { loadProject, saveProject } from './project-file'

const UNDO_DEPTH = 100

interface OpenProject {
  project: Project
  /** Where each change is saved. An example has nowhere. */
  path: string | null
  loopId: string
  earlierLoops: Loop[]
}

/** The project in the window. Every change is saved at once, so there is never unsaved work. */
export class Workspace {
  private own: OpenProject
  /** Shown in place of the user's project while its simulator is connected. */
  private example?: OpenProject
  private readonly saves = new SerialQueue()

  /** The untitled project is kept at `draftPath` between runs. */
  constructor(
    private readonly draftPath: string,
    private readonly onChange: () => void,
  ) {
    this.own = opened(newProject(), draftPath)
  }

  get ownProject(): Project {
    return this.own.project
  }

  get loop(): Loop {
    const { project, loopId } = this.shown
    return project.loops.find(({ id }) => id === loopId) ?? project.loops[0]
  }

  get state(): WorkspaceState {
    const { project, path, earlierLoops } = this.shown
    return {
      name: project.name,
      path: path === this.draftPath ? null : path,
      isExample: this.example !== undefined,
      connections: this.own.project.connections,
      loops: project.loops.map(({ id, name }) => ({ id, name })),
      loop: this.loop,
      canUndo: earlierLoops.length > 0,
    }
  }

  async open(path: string): Promise<void> {
    this.replace(opened(await loadProject(path), resolve(path)))
  }

  async openUntitled(): Promise<void> {
    try {
      if (existsSync(this.draftPath)) await this.open(this.draftPath)
      else this.replace(opened(newProject(), this.draftPath))
    } catch (error) {
      // A draft that cannot be read must not be saved over.
      this.replace(opened(newProject(), null))
      throw error
    }
  }

  /** `replace` says that a file dialog has already asked about overwriting. */
  async saveAs(path: string, replace: boolean): Promise<void> {
    if (!replace && existsSync(path)) throw new UsageError(`${path} exists already.`, 'Choose another name.')
    const name = basename(path).replace(/(\.ferrule)?\.json$/i, '') || this.shown.project.name
    const project = { ...this.shown.project, name }
    await saveProject(path, project)
    this.replace({ ...this.shown, project, path: resolve(path) })
  }

  showExample(project: Project | undefined): void {
    this.example = project && opened(project, null)
    this.onChange()
  }

  selectLoop(id: string): void {
    this.requireLoop(id)
    this.shown.loopId = id
    this.onChange()
  }

  saveLoop(loop: Loop): Promise<void> {
    const before = this.requireLoop(loop.id)
    this.shown.earlierLoops = [...this.shown.earlierLoops, before].slice(-UNDO_DEPTH)
    return this.putLoop({ ...loop, controller: before.controller })
  }

  async undo(): Promise<void> {
    const loop = this.shown.earlierLoops.pop()
    if (loop) await this.putLoop(loop)
  }

  async rememberLink(link: string): Promise<void> {
    const { connections, controllers } = this.own.project
    if (connections.some((connection) => connection.link === link)) return
    const added = { name: link.split('?')[0].slice(0, 200), controller: controllers[0].id, link }
    await this.change(this.own, { connections: [...connections, added] })
  }

  forgetLink(link: string): Promise<void> {
    const connections = this.own.project.connections.filter((connection) => connection.link !== link)
    return this.change(this.own, { connections })
  }

  private get shown(): OpenProject {
    return this.example ?? this.own
  }

  private requireLoop(id: string): Loop {
    const loop = this.shown.project.loops.find((candidate) => candidate.id === id)
    if (!loop) throw new UsageError(`This project has no loop "${id}".`, 'Choose one of its loops.')
    return loop
  }

  private putLoop(loop: Loop): Promise<void> {
    const loops = this.shown.project.loops.map((other) => (other.id === loop.id ? loop : other))
    this.shown.loopId = loop.id
    return this.change(this.shown, { loops })
  }

  private async change(target: OpenProject, sections: Partial<Project>): Promise<void> {
    target.project = { ...target.project, ...sections }
    this.onChange()
    const { path, project } = target
    if (path !== null) await this.saves.run(() => saveProject(path, project))
  }

  private replace(own: OpenProject): void {
    this.own = own
    this.example = undefined
    this.onChange()
  }
}

function opened(project: Project, path: string | null): OpenProject {
  return { project, path, loopId: project.loops[0].id, earlierLoops: [] }
}
