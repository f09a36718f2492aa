import { keyOf } from '../dictionary'
import { canChange, canIdOf, isInUse, isSamePdo, type Pdo, pdoName, predefinedCobId } from '../pdo'
import { withCanId } from './cob-ids'
import { type Draft, isAsDescribed, refuse } from './draft'
import type { EditOf } from './edit-schema'
import { isFixed, objectRefusal } from './mapping-rules'
import type { PlannedNode } from './network'
import { MAX_NODES, type NodeSettings } from './settings'
import { canWatchMaster, supervisionsOf } from './start-up'

const NAME_CHARACTERS = 28

export function addNode(draft: Draft, { description, node: wanted }: EditOf<'add-node'>): number {
  const settings: NodeSettings = {
    id: freeId(draft, wanted),
    name: 'Node',
    description,
    supervision: 'none',
    pdos: [],
  }
  draft.settings.nodes.push(settings)
  const { commissioning, device } = draft.node(settings.id).description
  const ownId = commissioning.nodeId ?? 0
  if (wanted === undefined && ownId >= 1 && ownId <= MAX_NODES && !isTaken(draft, ownId)) settings.id = ownId
  settings.name = freeName(draft, commissioning.nodeName || device.productName || `Node ${settings.id}`)
  const node = draft.node(settings.id)
  settings.supervision = bestSupervision(node)
  for (const pdo of node.pdos) draft.put(node.id, rebased(node, pdo, ownId))
  return node.id
}

/** The same device with the same mapping, at the next free id. */
export function copyNode(draft: Draft, id: number): number {
  const original = draft.node(id)
  const copy = { ...structuredClone(original.settings), id: freeId(draft) }
  copy.name = freeName(draft, original.name.replace(/ \d+$/, ''))
  draft.settings.nodes.push(copy)
  carryPdos(draft, original, copy.id)
  for (const pdo of original.pdos) {
    if (isInUse(pdo)) draft.enable(copy.id, pdo)
  }
  return copy.id
}

export function setNode(draft: Draft, { node: id, changes }: EditOf<'set-node'>): number {
  const settings = draft.settingsOf(id)
  const before = draft.nodes.find((node) => node.id === id)
  const given = Object.fromEntries(Object.entries(changes).filter(([, value]) => value !== undefined))
  const newId = changes.id === undefined || changes.id === id ? id : freeId(draft, changes.id)
  Object.assign(settings, given)
  for (const link of Object.values(draft.settings.links).flat()) if (link.node === id) link.node = newId
  if (before && (newId !== id || changes.description || changes.modules)) carryPdos(draft, before, newId)
  return newId
}

export function removeNode(draft: Draft, id: number): void {
  const { nodes, links } = draft.settings
  nodes.splice(nodes.indexOf(draft.settingsOf(id)), 1)
  links.tpdo = links.tpdo.filter(({ node }) => node !== id)
  links.rpdo = links.rpdo.filter(({ node }) => node !== id)
}

/** The one under which the slave also notices a lost master, and lets its outputs go. */
export function bestSupervision({ dictionary }: PlannedNode): NodeSettings['supervision'] {
  const offered = supervisionsOf(dictionary)
  return offered.includes('guarding') && !canWatchMaster(dictionary) ? 'guarding' : offered[0]
}

/** To a new id, a new file or other modules. What the device can no longer do goes. */
function carryPdos(draft: Draft, before: PlannedNode, id: number): void {
  draft.settingsOf(id).pdos = []
  const node = draft.node(id)
  const cut: Pdo[] = []
  for (const pdo of before.pdos) {
    const own = node.defaults.find((each) => isSamePdo(each, pdo))
    if (!own) {
      if (draft.linkOf(id, pdo) >= 0) cut.push(pdo)
      draft.unlink(id, pdo)
      continue
    }
    const isKept = !isAsDescribed(before, pdo) || draft.linkOf(id, pdo) >= 0
    const carried = isKept ? carriedPdo(node, before, pdo, own) : own
    const isEmptied = pdo.mapping.length > 0 && carried.mapping.length === 0
    if (isEmptied) draft.unlink(id, pdo)
    if (isKept && pdo.mapping.some((old) => carried.mapping.every((now) => keyOf(now) !== keyOf(old))))
      cut.push(pdo)
    draft.put(id, rebased(node, isEmptied ? own : carried, before.id))
  }
  if (cut.length > 0)
    draft.notes.push(
      `${cut.map(pdoName).join(', ')} of node ${id} lost what the device no longer has, with its symbols.`,
    )
}

function carriedPdo(node: PlannedNode, before: PlannedNode, pdo: Pdo, own: Pdo): Pdo {
  const { dictionary } = node
  const kept = <Field extends 'cobId' | 'transmissionType' | 'inhibit100us' | 'eventTimerMs'>(
    field: Field,
  ): Pdo[Field] => (canChange(dictionary, pdo, field) ? (pdo[field] ?? own[field]) : own[field])
  const isSameDevice = node.description === before.description && node.description.moduleKinds.length === 0
  const mapping = pdo.mapping.filter((object) => isSameDevice || !objectRefusal(node, object, pdo.direction))
  // An identifier that was the description's own stays the description's own.
  const wasOwn = before.defaults.some(
    (each) => isSamePdo(each, pdo) && canIdOf(each.cobId) === canIdOf(pdo.cobId),
  )
  return {
    ...own,
    cobId: wasOwn ? withCanId(kept('cobId'), canIdOf(own.cobId)) : kept('cobId'),
    transmissionType: kept('transmissionType'),
    inhibit100us: kept('inhibit100us'),
    eventTimerMs: kept('eventTimerMs'),
    mapping: isFixed(node, pdo) ? own.mapping : mapping,
  }
}

/** A predefined identifier follows the node, though a DCF writes it out for its own id, and some files for id 0. */
function rebased({ id, dictionary, description }: PlannedNode, pdo: Pdo, oldId: number): Pdo {
  const oldIds = [oldId, description.commissioning.nodeId ?? 0, 0]
  const isPredefined =
    pdo.number <= 4 && oldIds.some((old) => canIdOf(pdo.cobId) === predefinedCobId(pdo, old))
  if (!isPredefined || !canChange(dictionary, pdo, 'cobId')) return pdo
  return { ...pdo, cobId: withCanId(pdo.cobId, predefinedCobId(pdo, id)) }
}

function isTaken({ settings }: Draft, id: number): boolean {
  return settings.nodes.some((node) => node.id === id)
}

function freeId(draft: Draft, wanted?: number): number {
  if (wanted !== undefined && isTaken(draft, wanted))
    refuse({
      reason: `Node id ${wanted} is ${draft.settingsOf(wanted).name}’s.`,
      remedy: 'Choose a free one.',
    })
  const ids = Array.from({ length: MAX_NODES }, (_, at) => at + 1)
  const free = wanted ?? ids.find((id) => !isTaken(draft, id))
  return free ?? refuse({ reason: `The master takes ${MAX_NODES} slaves.`, remedy: 'Remove one first.' })
}

function freeName({ settings }: Draft, wanted: string): string {
  // On this bus the word says nothing, and pushes the model's number out of sight.
  const stem =
    wanted
      .replace(/"|\bCANopen\b\s*/gi, '')
      .slice(0, NAME_CHARACTERS)
      .trim() || 'Node'
  const names = Array.from({ length: MAX_NODES + 1 }, (_, at) => (at === 0 ? stem : `${stem} ${at + 1}`))
  return names.find((name) => settings.nodes.every((node) => node.name !== name)) ?? stem
}
