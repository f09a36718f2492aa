import { randomUUID } from 'node:crypto'
import { rm } from 'node:fs/promises'
import { join } from 'node:path'
import { usualLawOf } from '@shared/pid/law/laws'
import { quickStartLoop } from '@shared/pid/settings/new-loop'
import { formatProject, newProject, type Project } from '@shared/project/project'
import { saveText } from '../../system/files'
import { SerialQueue } from '../../system/serial-queue'
import { History } from './history'
import { projectText } from './project-file'

export const DRAFT_FILE = 'untitled.ferrule.json'
export const UNSAVED_FOLDER = 'unsaved'

/**
 * A project in memory, and where it is kept. Each change goes to its file at once. Where it has none, or that
 * fails, the change goes to a rescue copy in the data folder, which outlives a crash.
 */
export class OpenProject {
  readonly history = new History()
  project: Project
  loopId: string
  /** Whether the rescue copy holds something that its file does not. */
  isAtRisk = false
  /** Set for an example, as it was shipped. */
  private shipped?: Project
  private readonly writes = new SerialQueue()

  constructor(
    given: Project,
    public path: string | null,
    private readonly folder: string,
    readonly rescuePath = join(folder, UNSAVED_FOLDER, `${randomUUID()}.ferrule.json`),
  ) {
    // The PID wizard always has a loop to start from.
    const [{ id, profile }] = given.controllers
    this.project =
      given.loops.length > 0 ? given : { ...given, loops: [quickStartLoop(id, usualLawOf(profile))] }
    this.loopId = this.project.loops[0].id
  }

  static example(project: Project, folder: string): OpenProject {
    const example = new OpenProject(project, null, folder)
    example.shipped = example.project
    return example
  }

  get isDraft(): boolean {
    return this.path === join(this.folder, DRAFT_FILE)
  }

  /** Whether it holds work that is in no file of the user's. Links that were merely used are no such work. */
  get isUnsaved(): boolean {
    if (!this.isDraft || this.isAtRisk) return this.isAtRisk
    return formatProject({ ...this.project, connections: [] }) !== formatProject(newProject())
  }

  /** Throws, and changes nothing, if the result could not be saved. */
  prepare(sections: Partial<Project>): Project {
    const project = { ...this.project, ...sections }
    projectText(project)
    return project
  }

  save(): Promise<void> {
    if (this.path === null && !this.isAtRisk && this.holdsOnlyPractice()) return this.settled()
    this.isAtRisk ||= this.path === null
    return this.writes.run(async () => {
      const text = projectText(this.project)
      if (this.path === null) return saveText(this.rescuePath, text)
      try {
        await saveText(this.path, text)
      } catch (error) {
        this.isAtRisk = true
        await saveText(this.rescuePath, text).catch(() => {})
        throw error
      }
      if (this.isAtRisk) await this.dropRescue()
    })
  }

  saveAs(path: string, name: string): Promise<void> {
    return this.writes.run(async () => {
      await saveText(path, projectText({ ...this.project, name }))
      this.project = { ...this.project, name }
      await this.leaveNothingBehind()
      this.path = path
    })
  }

  /** Forgets what is in no file of the user's. */
  discard(): Promise<void> {
    return this.writes.run(() => this.leaveNothingBehind())
  }

  /** Resolves once every change is on disk. */
  settled(): Promise<void> {
    return this.writes.run(async () => {})
  }

  /** Nobody wants to be asked whether to save an example because they have tuned or trended its simulated loop. */
  private holdsOnlyPractice(): boolean {
    const { tunings = [], trends = [], ...rest } = this.project
    const hasRealPens = trends.some(({ pens }) => pens.some(({ link }) => link && !link.startsWith('sim:')))
    if (!this.shipped || hasRealPens || !tunings.every(({ isSimulated }) => isSimulated)) return false
    return formatProject(rest) === formatProject(this.shipped)
  }

  private async leaveNothingBehind(): Promise<void> {
    if (this.path !== null && this.isDraft) await rm(this.path, { force: true })
    await this.dropRescue()
  }

  private async dropRescue(): Promise<void> {
    this.isAtRisk = false
    await rm(this.rescuePath, { force: true })
  }
}
