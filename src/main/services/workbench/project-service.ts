import { rm } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { Unsaved } from '@shared/api/contract'
import { checkSize } from '@shared/file-size'
import { MAX_PROGRAM_BYTES } from '@shared/il/dialects'
import { FerruleError } from '@shared/problem'
import { importFile, importSymbols, projectOf } from '@shared/project/import/import-file'
import type { Imported } from '@shared/project/import/imported'
import { reportOf } from '@shared/project/import/report'
import { newProject } from '@shared/project/project'
import { mergeSymbols } from '@shared/project/symbols'
import { decode } from '../../system/decode-text'
import { SerialQueue } from '../../system/serial-queue'
import type { OpenProject } from '../project/open-project'
import { loadProject } from '../project/project-file'
import { noteRecent, readRecent } from '../project/recent-files'
import { findRescued } from '../project/rescued'
import type { Workspace } from '../project/workspace'
import type { LinkService } from './link-service'
import type { Store } from './store'

const SYMBOL_IMPORT = 'the import of symbols'

/** Which project the window has: new, opened, imported or rescued. */
export class ProjectService {
  private lastShown?: OpenProject
  private readonly lookUps = new SerialQueue()

  constructor(
    private readonly folder: string,
    private readonly workspace: Workspace,
    private readonly link: LinkService,
    private readonly store: Store,
  ) {}

  async start(): Promise<void> {
    this.store.set({ recent: await readRecent(this.folder) })
    await this.lookForRescued()
  }

  create(unsaved: Unsaved): Promise<void> {
    return this.switchTo(() => this.workspace.adopt(newProject(), false), unsaved)
  }

  async open(path: string, unsaved: Unsaved): Promise<void> {
    await this.switchTo(() => this.workspace.open(path), unsaved)
    await this.remember(path)
  }

  close(unsaved: Unsaved): Promise<void> {
    return this.switchTo(() => this.workspace.openUntitled(), unsaved)
  }

  async saveAs(path: string, replace: boolean): Promise<void> {
    await this.workspace.saveAs(path, replace)
    await this.remember(path)
  }

  /** A vendor's project becomes a new one. A symbol table goes into the one that is open. */
  async importFile(name: string, bytes: Uint8Array, unsaved: Unsaved): Promise<void> {
    checkSize(name, bytes.length, MAX_PROGRAM_BYTES)
    const { text, doubt } = decode(bytes)
    const imported = importFile(text, name)
    if (doubt) imported.warnings.push(doubt)
    if (imported.format === 'symbols') return this.addSymbols(name, imported)
    await this.switchTo(() => this.workspace.adopt(projectOf(imported, name), true), unsaved)
    this.store.set({ imported: reportOf(imported, name) })
  }

  pasteSymbols(text: string): Promise<void> {
    return this.addSymbols('The paste', importSymbols(text, 'The paste'))
  }

  /** The report of an import goes when the import is undone. */
  undo(): Promise<void> {
    if (this.workspace.shown.history.toUndo()?.label === SYMBOL_IMPORT) this.store.set({ imported: null })
    return this.workspace.undo()
  }

  async openRescued(unsaved: Unsaved): Promise<void> {
    const { rescued } = this.store.state
    if (!rescued) return
    await this.switchTo(
      async () => this.workspace.adopt(await loadProject(rescued.path), true, rescued.path),
      unsaved,
    )
  }

  async dropRescued(): Promise<void> {
    const { rescued } = this.store.state
    if (rescued) await rm(rescued.path, { force: true })
    await this.lookForRescued()
  }

  /** After any change. A project that leaves the window may leave unsaved work behind. */
  noteShown(): void {
    const left = this.lastShown
    this.lastShown = this.workspace.shown
    if (left !== this.lastShown) void left?.settled().then(() => this.lookForRescued())
  }

  private lookForRescued(): Promise<void> {
    return this.lookUps.run(async () => {
      const { own, shown } = this.workspace
      this.store.set({ rescued: await findRescued(this.folder, [own.rescuePath, shown.rescuePath]) })
    })
  }

  /** Another project's addresses must not be used on the controller that is connected now. */
  private async switchTo(open: () => Promise<void>, unsaved: Unsaved): Promise<void> {
    const { shown } = this.workspace
    this.link.requireIdle()
    if (this.store.state.trend.recording)
      throw new FerruleError(
        'recording',
        'A trend is being recorded, and another project would close its links.',
        'Stop the recording first, in Trends.',
      )
    if (shown.isUnsaved && unsaved === 'ask')
      throw new FerruleError(
        'unsaved',
        `${shown.project.name} has changes that are not saved.`,
        'Save or discard them.',
      )
    await open()
    // Only now, as a file that does not open must cost nothing.
    if (unsaved === 'discard') await shown.discard()
    this.store.set({ imported: null })
    await this.link.disconnectAll()
    await this.lookForRescued()
  }

  private async addSymbols(name: string, imported: Imported): Promise<void> {
    const symbols = mergeSymbols(this.workspace.controller.symbols, imported.controller.symbols ?? [])
    await this.workspace.editController(SYMBOL_IMPORT, { symbols })
    this.store.set({ imported: reportOf(imported, name) })
  }

  private async remember(path: string): Promise<void> {
    this.store.set({ recent: await noteRecent(this.folder, resolve(path)) })
  }
}
