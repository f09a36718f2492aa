import { join } from 'node:path'
import type {
  CATALOGUE_INPUTS,
  CatalogueEntry,
  CatalogueOutputs,
  EditOutcome,
} from '@shared/api/canopen-catalogue'
import type { HandlersOf } from '@shared/api/contract'
import { MAX_EDS_BYTES } from '@shared/canopen/eds/description'
import { readEds } from '@shared/canopen/eds/read-eds'
import { applyEdit } from '@shared/canopen/plan/edit'
import type { NetworkEdit } from '@shared/canopen/plan/edit-schema'
import { following, movesBetween, programUses, symbolsAfter } from '@shared/canopen/plan/followers'
import { configuredAfter } from '@shared/canopen/plan/layout'
import { resolveNetwork } from '@shared/canopen/plan/network'
import { EMPTY_NETWORK, type StoredDescription } from '@shared/canopen/plan/settings'
import { followingNode } from '@shared/canopen/watched-object'
import { checkSize } from '@shared/file-size'
import { UsageError } from '@shared/problem'
import { controllersWith } from '@shared/project/project'
import { type Addressed, followRows } from '@shared/project/rows'
import { decode } from '../../system/decode-text'
import { SerialQueue } from '../../system/serial-queue'
import type { Workspace } from '../project/workspace'
import { CatalogueFolder, listingOf, storedFrom } from './canopen-catalogue-folder'

type Handlers = HandlersOf<keyof typeof CATALOGUE_INPUTS>

/** `folder` is Ferrule's data folder. */
export function catalogueHandlers(workspace: Workspace, folder: string): Handlers {
  const service = new CatalogueService(workspace, new CatalogueFolder(join(folder, 'catalogue')))
  // Each edit must start from what the one before it left.
  const queue = new SerialQueue()
  return {
    'catalogue.list': () => queue.run(() => service.list()),
    'catalogue.import': ({ name, base64 }) =>
      queue.run(() => service.import(name, Buffer.from(base64, 'base64'))),
    'catalogue.remove': (id) => queue.run(() => service.remove(id)),
    'catalogue.description': (id) => service.description(id),
    'canopen.edit': (edit) => queue.run(() => service.edit(edit)),
  }
}

/** The laptop keeps every description that was imported, and a project those that its nodes use. */
class CatalogueService {
  constructor(
    private readonly workspace: Workspace,
    private readonly kept: CatalogueFolder,
  ) {}

  async list(): Promise<CatalogueEntry[]> {
    const onLaptop = (await this.kept.list()).map((listed) => ({ ...listed, isUsed: false }))
    const used = this.carried.map((stored) => ({ ...listingOf(stored), isUsed: true }))
    const byId = new Map([...onLaptop, ...used].map((entry) => [entry.id, entry]))
    return [...byId.values()].sort(
      (a, b) => a.vendorName.localeCompare(b.vendorName) || a.productName.localeCompare(b.productName),
    )
  }

  async import(name: string, bytes: Uint8Array): Promise<CatalogueOutputs['catalogue.import']> {
    checkSize(name, bytes.length, MAX_EDS_BYTES)
    if (/\.(zip|rar|7z|gz)$/i.test(name))
      throw new UsageError(`${name} is an archive.`, 'Unpack it, and import the .eds files that are in it.')
    const { text, doubt } = decode(bytes)
    const stored = storedFrom(text, readEds(text, name))
    return { id: stored.id, isNew: await this.kept.keep(stored), encodingDoubt: doubt }
  }

  async remove(id: string): Promise<void> {
    const used = this.carried.find((stored) => stored.id === id)
    if (used) throw new UsageError(`A node of this project uses ${used.fileName}.`, 'Remove the node first.')
    await this.kept.remove(id)
  }

  async description(id: string): Promise<StoredDescription> {
    const found = this.carried.find((stored) => stored.id === id) ?? (await this.kept.find(id))
    if (!found) throw new UsageError('The catalogue has no such description.', 'Import its file again.')
    return found
  }

  /** Symbols and watch rows follow their values. The program is the controller's, so its user is told instead. */
  async edit(edit: NetworkEdit): Promise<EditOutcome> {
    const wanted =
      edit.kind === 'add-node' ? edit.description : edit.kind === 'set-node' && edit.changes.description
    const brought = wanted ? [await this.description(wanted)] : []
    const { project, controller } = this.workspace
    const available = [...new Set([...this.carried, ...brought])]
    const { settings, label, node, notes } = applyEdit(controller.canopen ?? EMPTY_NETWORK, available, edit)

    const before = resolveNetwork(project, controller)
    const after = resolveNetwork({ descriptions: available }, { ...controller, canopen: settings })
    const renumbered = edit.kind === 'set-node' ? edit.node : undefined
    const moves = movesBetween(before, after, (id) => (id === renumbered ? (node ?? id) : id))
    const symbols = symbolsAfter(controller.symbols ?? [], before, after, moves)
    const configured = edit.kind === 'confirm-configured' ? undefined : configuredAfter(before, after)
    const controllers = controllersWith(project, {
      ...controller,
      canopen: { ...settings, configured },
      symbols,
    })
    const used = new Set(
      controllers.flatMap(({ canopen }) => canopen?.nodes.map((each) => each.description) ?? []),
    )
    const follow = <Row extends Addressed>(rows: Row[]): Row[] =>
      following(renumbered && node ? followingNode(rows, renumbered, node) : rows, moves)
    await this.workspace.edit(
      { label },
      {
        controllers,
        descriptions: used.size > 0 ? available.filter(({ id }) => used.has(id)) : undefined,
        ...followRows(project, controller.id, follow),
      },
    )
    // A description that came with the project must not go with its last node.
    for (const stored of available) if (!used.has(stored.id)) await this.kept.keep(stored)
    const named = moves.size > 0 ? [...programUses(controller, before.master?.slot ?? 1).keys()] : []
    return {
      node,
      notes,
      moved: named.filter((from) => moves.has(from)).map((from) => ({ from, to: moves.get(from) ?? null })),
    }
  }

  private get carried(): readonly StoredDescription[] {
    return this.workspace.project.descriptions ?? []
  }
}
