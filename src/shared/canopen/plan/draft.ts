import { UsageError } from '../../problem'
import {
  canChange,
  canIdOf,
  isEnabled,
  isSamePdo,
  type Pdo,
  type PdoPlace,
  pdoName,
  withEnabled,
} from '../pdo'
import { freeCanId, isUsable, withCanId } from './cob-ids'
import type { Refusal } from './mapping-rules'
import { type PlannedNode, resolveNode } from './network'
import { type CanopenSettings, MAX_LINKS, type NodeSettings, type StoredDescription } from './settings'

/** "Change of state", the one mode that the master has. */
export const ON_CHANGE = [254, 255]

export function refuse({ reason, remedy }: Refusal): never {
  throw new UsageError(reason, remedy)
}

/** A copy of a network's settings, changed step by step within one edit. */
export class Draft {
  readonly settings: CanopenSettings
  /** Sentences on what changed beside what was asked for. */
  readonly notes: string[] = []

  constructor(
    settings: CanopenSettings,
    readonly descriptions: readonly StoredDescription[],
  ) {
    this.settings = structuredClone(settings)
  }

  settingsOf(id: number): NodeSettings {
    const found = this.settings.nodes.find((node) => node.id === id)
    return found ?? refuse({ reason: `The network has no node ${id}.`, remedy: 'Add it first.' })
  }

  node(id: number): PlannedNode {
    const reason = `The description of node ${id} cannot be read.`
    const node = resolveNode(this.descriptions, this.settingsOf(id))
    return node ?? refuse({ reason, remedy: 'Import its file again, and choose it for the node.' })
  }

  /** Those whose description can be read. */
  get nodes(): PlannedNode[] {
    return this.settings.nodes.flatMap((node) => resolveNode(this.descriptions, node) ?? [])
  }

  pdo(id: number, place: PdoPlace): Pdo {
    const found = this.node(id).pdos.find((pdo) => isSamePdo(pdo, place))
    return (
      found ?? refuse({ reason: `Node ${id} has no ${pdoName(place)}.`, remedy: 'Choose one of its PDOs.' })
    )
  }

  put(id: number, pdo: Pdo): void {
    const node = this.settingsOf(id)
    node.pdos = [...node.pdos.filter((other) => !isSamePdo(other, pdo)), pdo]
  }

  /** Turns a PDO on, and gives it a free identifier if its own is reserved or taken. */
  enable(id: number, place: PdoPlace): void {
    const pdo = this.pdo(id, place)
    if (!canChange(this.node(id).dictionary, place, 'cobId')) return
    const others = this.pdosBeside(id, place)
    const isTaken = others.some(({ cobId }) => isEnabled(cobId) && canIdOf(cobId) === canIdOf(pdo.cobId))
    const canId = isUsable(pdo.cobId) && !isTaken ? canIdOf(pdo.cobId) : freeCanId(place, id, others)
    this.put(id, { ...pdo, cobId: withEnabled(withCanId(pdo.cobId, canId), true) })
  }

  /** For a PDO that is being put to use: on, and in the mode that the master has. */
  makeReady(id: number, place: PdoPlace): void {
    const { cobId } = this.pdo(id, place)
    if (!isEnabled(cobId) || !isUsable(cobId)) this.enable(id, place)
    const pdo = this.pdo(id, place)
    const canSetMode = canChange(this.node(id).dictionary, place, 'transmissionType')
    if (!canSetMode || ON_CHANGE.includes(pdo.transmissionType)) return
    this.put(id, { ...pdo, transmissionType: 255 })
    const note = `Node ${id}’s PDOs are now sent on a change (type 255), the master’s only mode.`
    if (!this.notes.includes(note)) this.notes.push(note)
  }

  /** For a PDO that is no longer wanted. */
  retire(id: number, place: PdoPlace): void {
    const pdo = this.pdo(id, place)
    if (canChange(this.node(id).dictionary, place, 'cobId'))
      this.put(id, { ...pdo, cobId: withEnabled(pdo.cobId, false) })
    this.unlink(id, place)
  }

  /** Its place among the master's PDOs, or -1. */
  linkOf(id: number, { direction, number }: PdoPlace): number {
    return this.settings.links[direction].findIndex(({ node, pdo }) => node === id && pdo === number)
  }

  /** `at` also moves one that is linked already. */
  link(id: number, place: PdoPlace, at?: number): void {
    const { direction, number } = this.pdo(id, place)
    const present = this.linkOf(id, place)
    this.unlink(id, place)
    const links = this.settings.links[direction]
    if (links.length >= MAX_LINKS)
      refuse({
        reason: `All ${MAX_LINKS} of the master’s ${direction === 'tpdo' ? 'input' : 'output'} PDOs are in use.`,
        remedy: 'Unlink one, or pack the objects into fewer PDOs.',
      })
    links.splice(at ?? (present < 0 ? links.length : present), 0, { node: id, pdo: number })
  }

  unlink(id: number, place: PdoPlace): void {
    const at = this.linkOf(id, place)
    if (at >= 0) this.settings.links[place.direction].splice(at, 1)
  }

  /** Each node keeps the PDOs that are linked or differ from its description, in the description's order. */
  finish(): CanopenSettings {
    for (const { id, settings, defaults, pdos } of this.nodes) {
      const isOwn = (pdo: Pdo, at: number): boolean => textOf(pdo) !== textOf(defaults[at])
      settings.pdos = pdos.filter((pdo, at) => isOwn(pdo, at) || this.linkOf(id, pdo) >= 0)
    }
    this.settings.nodes.sort((a, b) => a.id - b.id)
    return this.settings
  }

  private pdosBeside(id: number, place: PdoPlace): Pdo[] {
    return this.nodes.flatMap((node) => node.pdos.filter((pdo) => node.id !== id || !isSamePdo(pdo, place)))
  }
}

export function isAsDescribed({ defaults }: PlannedNode, pdo: Pdo): boolean {
  return defaults.some((own) => isSamePdo(own, pdo) && textOf(own) === textOf(pdo))
}

function textOf({ cobId, transmissionType, inhibit100us, eventTimerMs, mapping }: Pdo): string {
  const objects = mapping.map(({ index, subIndex, bits }) => [index, subIndex, bits])
  return JSON.stringify([cobId, transmissionType, inhibit100us, eventTimerMs, objects])
}
