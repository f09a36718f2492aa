import { isInUse, isSamePdo, pdoName } from '../pdo'
import { Draft } from './draft'
import type { NetworkEdit } from './edit-schema'
import { addNode, copyNode, removeNode, setNode } from './node-edits'
import { inhibitAll, mapObject, moveObject, packObjects, setPdo, unmapObject } from './pdo-edits'
import { type CanopenSettings, MAX_LINKS, type StoredDescription } from './settings'

export interface Edited {
  settings: CanopenSettings
  /** Completes "Undo ...". */
  label: string
  /** The id of the node that was added or changed. */
  node?: number
  /** What else had to change. */
  notes: string[]
}

/** Throws, with the reason, for an edit that the device or the master would not take. */
export function applyEdit(
  settings: CanopenSettings,
  descriptions: readonly StoredDescription[],
  edit: NetworkEdit,
): Edited {
  const draft = new Draft(settings, descriptions)
  const node = change(draft, edit)
  return { settings: draft.finish(), label: labelOf(edit), node, notes: draft.notes }
}

function change(draft: Draft, edit: NetworkEdit): number | undefined {
  switch (edit.kind) {
    case 'set-bus': {
      const { settings } = draft
      const { bitRateKbit = settings.bitRateKbit, lifeTimeMs = settings.lifeTimeMs } = edit.changes
      const { cableMetres = settings.cableMetres } = edit.changes
      Object.assign(settings, { bitRateKbit, lifeTimeMs, cableMetres: cableMetres ?? undefined })
      return undefined
    }
    case 'link-all':
      linkAll(draft)
      return undefined
    case 'inhibit-all':
      inhibitAll(draft)
      return undefined
    case 'confirm-configured':
      return undefined
    case 'remove-node':
      removeNode(draft, edit.node)
      return undefined
    case 'add-node':
      return addNode(draft, edit)
    case 'copy-node':
      return copyNode(draft, edit.node)
    case 'set-node':
      return setNode(draft, edit)
    case 'map':
      mapObject(draft, edit)
      break
    case 'move-object':
      moveObject(draft, edit)
      break
    case 'unmap':
      unmapObject(draft, edit)
      break
    case 'set-pdo':
      setPdo(draft, edit)
      break
    case 'pack':
      packObjects(draft, edit)
      break
    case 'restore-pdo': {
      const node = draft.settingsOf(edit.node)
      node.pdos = node.pdos.filter((pdo) => !isSamePdo(pdo, edit.pdo))
      break
    }
    case 'link':
      if (draft.linkOf(edit.node, edit.pdo) < 0) draft.makeReady(edit.node, edit.pdo)
      draft.link(edit.node, edit.pdo, edit.at)
      break
    case 'unlink':
      draft.unlink(edit.node, edit.pdo)
      break
    case 'turn-off-unlinked':
      for (const pdo of draft.node(edit.node).pdos) {
        if (draft.linkOf(edit.node, pdo) < 0) draft.retire(edit.node, pdo)
      }
  }
  return edit.node
}

/** As many as there is room for. The checks name the rest. */
function linkAll(draft: Draft): void {
  for (const { id, pdos } of draft.nodes) {
    for (const pdo of pdos.filter(isInUse)) {
      if (draft.linkOf(id, pdo) >= 0 || draft.settings.links[pdo.direction].length >= MAX_LINKS) continue
      draft.makeReady(id, pdo)
      draft.link(id, pdo)
    }
  }
}

function labelOf(edit: NetworkEdit): string {
  const node = 'node' in edit ? `node ${edit.node}` : ''
  const pdo = 'pdo' in edit ? `${pdoName(edit.pdo)} of ${node}` : ''
  const labels: Record<NetworkEdit['kind'], string> = {
    'set-bus': 'the change of the CANopen bus',
    'add-node': 'adding a CANopen node',
    'copy-node': `copying ${node}`,
    'set-node': `the change of ${node}`,
    'remove-node': `removing ${node}`,
    map: `mapping an object into ${pdo}`,
    'move-object': `moving an object of ${pdo}`,
    unmap: `removing an object from ${pdo}`,
    'set-pdo': `the change of ${pdo}`,
    'restore-pdo': `restoring ${pdo}`,
    pack: `mapping the chosen objects of ${node}`,
    link: `linking ${pdo}`,
    unlink: `unlinking ${pdo}`,
    'link-all': 'linking every PDO',
    'inhibit-all': 'giving the TPDOs an inhibit time',
    'confirm-configured': 'saying that the controller has the CANopen plan',
    'turn-off-unlinked': `turning off the unlinked PDOs of ${node}`,
  }
  return labels[edit.kind]
}
