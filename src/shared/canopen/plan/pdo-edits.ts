import { isDummy, keyOf } from '../dictionary'
import {
  canChange,
  type Direction,
  isEnabled,
  isInUse,
  isSamePdo,
  type MappedObject,
  PDO_FIELDS,
  type Pdo,
  type PdoField,
  pdoName,
  withEnabled,
} from '../pdo'
import { canIdProblem, withCanId } from './cob-ids'
import { type Draft, refuse } from './draft'
import type { EditOf } from './edit-schema'
import {
  additionRefusal,
  directionsOf,
  fixedRefusal,
  isFixed,
  mappedObjectFor,
  objectRefusal,
  type Refusal,
  roomOf,
} from './mapping-rules'
import type { PlannedNode } from './network'
import { pack } from './packer'

/** Given to a TPDO that is filled for the user, so that a restless value cannot flood the bus. */
export const USUAL_INHIBIT_100US = 200

export function mapObject(
  draft: Draft,
  { node: id, pdo: place, object, at }: Omit<EditOf<'map'>, 'kind'>,
): void {
  const [node, pdo] = [draft.node(id), draft.pdo(id, place)]
  check(additionRefusal(node, pdo, object))
  const mapping = [...pdo.mapping]
  mapping.splice(at ?? mapping.length, 0, mappedAs(node, object))
  draft.put(id, { ...pdo, mapping })
  if (pdo.mapping.length === 0) draft.makeReady(id, place)
}

/** A PDO that loses its last object is turned off, but keeps its link, so that no other address moves. */
export function unmapObject(
  draft: Draft,
  { node: id, pdo: place, at }: Omit<EditOf<'unmap'>, 'kind'>,
): MappedObject {
  const [node, pdo] = [draft.node(id), draft.pdo(id, place)]
  check(fixedRefusal(node, pdo))
  const object = pdo.mapping[at]
  if (!object) refuse({ reason: `${pdoName(pdo)} has no object ${at + 1}.`, remedy: 'Look at it again.' })
  const mapping = pdo.mapping.filter((_, position) => position !== at)
  const turnsOff = mapping.length === 0 && canChange(node.dictionary, pdo, 'cobId')
  draft.put(id, { ...pdo, mapping, cobId: turnsOff ? withEnabled(pdo.cobId, false) : pdo.cobId })
  return object
}

export function moveObject(draft: Draft, edit: EditOf<'move-object'>): void {
  const { node, to, toAt } = edit
  const pdo = draft.pdo(node, edit.pdo)
  const object = unmapObject(draft, edit)
  if (!isSamePdo(pdo, to)) {
    mapObject(draft, { node, pdo: to, object, at: toAt })
    return
  }
  const mapping = [...draft.pdo(node, to).mapping]
  mapping.splice(toAt ?? mapping.length, 0, object)
  draft.put(node, { ...pdo, mapping })
}

export function setPdo(draft: Draft, { node: id, pdo: place, changes }: EditOf<'set-pdo'>): void {
  const { canId, isEnabled: isWanted, ...timing } = changes
  const requireFree = (field: PdoField): void => {
    if (canChange(draft.node(id).dictionary, place, field)) return
    refuse({
      reason: `The device fixes the ${PDO_FIELDS[field]} of ${pdoName(place)}.`,
      remedy: 'Use another PDO.',
    })
  }
  for (const field of ['transmissionType', 'inhibit100us', 'eventTimerMs'] as const) {
    if (timing[field] === undefined) continue
    requireFree(field)
    draft.put(id, { ...draft.pdo(id, place), [field]: timing[field] })
  }
  if (canId === undefined && isWanted === undefined) return
  requireFree('cobId')
  const pdo = draft.pdo(id, place)
  if (typeof canId === 'number') {
    const reason = canIdProblem(canId)
    if (reason) refuse({ reason, remedy: 'Choose another.' })
    draft.put(id, {
      ...pdo,
      cobId: withEnabled(withCanId(pdo.cobId, canId), isWanted ?? isEnabled(pdo.cobId)),
    })
  } else if (isWanted === false) draft.put(id, { ...pdo, cobId: withEnabled(pdo.cobId, false) })
  else draft.enable(id, place)
}

/** "Map these objects for me". The PDOs that it fills are turned on and linked. */
export function packObjects(draft: Draft, { node: id, objects, keep }: EditOf<'pack'>): void {
  const node = draft.node(id)
  const wanted: Record<Direction, Map<number, MappedObject>> = { tpdo: new Map(), rpdo: new Map() }
  for (const address of objects) {
    const entry = node.dictionary.find(address.index, address.subIndex)
    const direction = address.direction ?? (entry && directionsOf(node, entry)[0]) ?? 'tpdo'
    check(objectRefusal(node, address, direction))
    wanted[direction].set(keyOf(address), mappedAs(node, address))
  }
  for (const direction of ['tpdo', 'rpdo'] as const) {
    if (wanted[direction].size > 0) packDirection(draft, node, direction, wanted[direction], keep)
  }
}

function packDirection(
  draft: Draft,
  node: PlannedNode,
  direction: Direction,
  wanted: Map<number, MappedObject>,
  keep: boolean,
): void {
  const { id, dictionary } = node
  const pdos = node.pdos.filter(
    (pdo) => pdo.direction === direction && (isEnabled(pdo.cobId) || canChange(dictionary, pdo, 'cobId')),
  )
  const isLinked = (pdo: Pdo): boolean => draft.linkOf(id, pdo) >= 0
  const free = pdos.filter((pdo) => !isFixed(node, pdo))
  // An unlinked PDO that is off is only a leftover of the description, and may be filled anew.
  const standing = pdos.filter(
    (pdo) => isFixed(node, pdo) || (keep && (isLinked(pdo) || isEnabled(pdo.cobId))),
  )
  const kept = standing.filter((pdo) => keep && isLinked(pdo))
  const bins = free.map((pdo) => ({
    held: standing.includes(pdo) ? pdo.mapping : [],
    room: roomOf(node, pdo),
  }))

  const plans = coversOf(kept, standing, wanted).flatMap((carriers) => {
    const added = pack(missingFrom(carriers, wanted), bins)
    const filled = free.filter((_, at) => added?.[at].length)
    return added ? { added, used: new Set([...carriers, ...filled]) } : []
  })
  const [best] = plans.sort((a, b) => a.used.size - b.used.size)
  if (!best)
    refuse({
      reason: `The objects do not fit into the ${direction.toUpperCase()}s of ${node.name}${free.length === 0 ? ', which the device fixes' : ''}.`,
      remedy:
        keep && free.length > 0
          ? 'Choose fewer, or let them replace what is mapped.'
          : 'Choose fewer, or others.',
    })

  if (!keep) for (const pdo of pdos.filter((each) => !best.used.has(each))) draft.retire(id, pdo)
  for (const pdo of pdos.filter((each) => best.used.has(each))) {
    const at = free.indexOf(pdo)
    const added = best.added[at] ?? []
    const needsInhibit =
      direction === 'tpdo' && !pdo.inhibit100us && canChange(dictionary, pdo, 'inhibit100us')
    if (added.length > 0) {
      const inhibit100us = needsInhibit ? USUAL_INHIBIT_100US : pdo.inhibit100us
      draft.put(id, { ...pdo, mapping: [...bins[at].held, ...added], inhibit100us })
    }
    if (added.length > 0 || !isLinked(pdo)) draft.makeReady(id, pdo)
    draft.link(id, pdo)
  }
}

/** Sets of PDOs that carry wanted objects as they stand: `first`, then one more each time, the most useful first. */
function coversOf(first: Pdo[], candidates: Pdo[], wanted: Map<number, MappedObject>): Pdo[][] {
  const left = missingFrom(first, wanted).length
  const [next] = candidates
    .map((pdo) => ({ pdo, left: missingFrom([...first, pdo], wanted).length }))
    .sort((a, b) => a.left - b.left)
  return next && next.left < left ? [...coversOf([...first, next.pdo], candidates, wanted), first] : [first]
}

function missingFrom(pdos: Pdo[], wanted: Map<number, MappedObject>): MappedObject[] {
  const carried = new Set(
    pdos.flatMap(({ mapping }) => mapping.filter((object) => !isDummy(object)).map(keyOf)),
  )
  return [...wanted.values()].filter((object) => !carried.has(keyOf(object)))
}

function mappedAs(
  node: PlannedNode,
  { index, subIndex }: Pick<MappedObject, 'index' | 'subIndex'>,
): MappedObject {
  const entry = node.dictionary.find(index, subIndex)
  return entry ? mappedObjectFor(node, entry) : { index, subIndex, bits: 0 }
}

function check(refusal: Refusal | undefined): void {
  if (refusal) refuse(refusal)
}

export function canInhibitLonger({ dictionary }: PlannedNode, pdo: Pdo): boolean {
  const isQuick = pdo.direction === 'tpdo' && isInUse(pdo) && (pdo.inhibit100us ?? 0) < USUAL_INHIBIT_100US
  return isQuick && canChange(dictionary, pdo, 'inhibit100us')
}

export function inhibitAll(draft: Draft): void {
  for (const node of draft.nodes) {
    for (const pdo of node.pdos.filter((each) => canInhibitLonger(node, each)))
      draft.put(node.id, { ...pdo, inhibit100us: USUAL_INHIBIT_100US })
  }
}
