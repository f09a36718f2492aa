import type { LiveValue, NodeStatus } from '@shared/canopen/bring-up'
import { keyOf } from '@shared/canopen/dictionary'
import {
  bitsIn,
  canIdOf,
  isExtended,
  isInUse,
  isSamePdo,
  type Pdo,
  pdoAt,
  pdoDifferences,
  pdoName,
} from '@shared/canopen/pdo'
import { nameOfObject } from '@shared/canopen/plan/links'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import type { CanFrame } from '@shared/canopen/protocol/frame'
import { objectIn, type PlacedObject, placedObjects, showMapped } from '@shared/canopen/protocol/pdo-values'
import type { BusFrame } from '../../can/bus'
import type { NodeTracker } from '../../can/node-tracker'
import type { SdoClient } from '../../can/sdo-client'
import { SdoRefusal, type SdoTarget } from '../../can/sdo-failures'
import { readPdo } from './read-pdos'
import type { Plan } from './transport'

/** What a node was found to hold. It stands until the node restarts or its PDOs are written. */
interface Survey {
  atMs: number
  /** By name. Null for one that the node lacks. */
  pdos: Map<string, Pdo | null>
  /** A PDO that is sent on a change may stay unsent for hours, so its objects are read once. */
  firstValues: Map<number, Uint8Array>
}

const FIRST_EVENT_DRIVEN = 254
const RETRY_MS = 2000
const FRESH_MS = 2000

/** The planned PDOs' values, from the frames that an adapter hears. */
export class AdapterValues {
  private readonly frames = new Map<number, BusFrame>()
  private readonly surveys = new Map<number, Survey>()
  /** When each node may next be surveyed. */
  private readonly turns = new Map<number, number>()
  /** There are too many 29-bit identifiers to keep a frame of each. */
  private plannedKeys = new Set<number>()

  constructor(
    private readonly plan: Plan,
    private readonly tracker: NodeTracker,
    /** Undefined on an adapter that only listens, which takes the plan on trust. */
    private readonly sdo: SdoClient | undefined,
  ) {}

  hear(heard: BusFrame): void {
    const { frame } = heard
    const isKept = !frame.isRemote && (!frame.isExtended || this.plannedKeys.has(frameKey(frame)))
    if (isKept) this.frames.set(frameKey(frame), heard)
  }

  /** By `frameKey`: each PDO in use, as its node was found to hold it, or else as planned. */
  layouts(): Map<number, { nodeId: number; pdo: Pdo }> {
    const layouts = (this.plan()?.nodes ?? []).flatMap(({ id, pdos }) =>
      pdos.map((pdo) => ({ nodeId: id, pdo: this.surveyOf(id)?.pdos.get(pdoName(pdo)) ?? pdo })),
    )
    return new Map(layouts.filter(({ pdo }) => isInUse(pdo)).map((layout) => [pdoKey(layout.pdo), layout]))
  }

  values(statuses: readonly NodeStatus[]): LiveValue[] {
    const network = this.plan()
    if (!network) return []
    this.plannedKeys = new Set(network.nodes.flatMap(({ pdos }) => pdos.map(pdoKey)))
    return network.nodes.flatMap((node) => {
      const status = statuses.find(({ id }) => id === node.id)
      const state = status?.isPresent === false ? 'missing' : (status?.state ?? 'unknown')
      if (state === 'operational' || state === 'unknown') this.survey(node)
      const values = node.pdos
        .filter(isInUse)
        .flatMap((pdo) =>
          placedObjects(pdo.mapping).map((object) => this.valueOf(network, node, pdo, object)),
        )
      // A PDO that is sent on a change stays true for as long as its node is known to be running.
      const isVouchedFor = ({ atMs }: LiveValue): boolean =>
        state === 'operational' || (state === 'unknown' && Date.now() - (atMs ?? 0) < FRESH_MS)
      const staleBecause = `Node ${node.id}: ${status?.text}.`
      return values.map((value) => (isVouchedFor(value) ? value : { ...value, staleBecause }))
    })
  }

  private valueOf(network: Network, node: PlannedNode, pdo: Pdo, object: PlacedObject): LiveValue {
    const survey = this.surveyOf(node.id)
    const heard = this.frames.get(pdoKey(pdo))
    const mismatch = this.mismatchOf(node.id, pdo, heard?.frame)
    const isCurrent = heard !== undefined && heard.atMs >= this.changedAtMs(node.id)
    const first = isCurrent ? undefined : survey?.firstValues.get(keyOf(object))
    const bytes = mismatch ? undefined : (first ?? (heard && objectIn(heard.frame.data, object)))
    const shown = bytes && showMapped(bytes, object, node.dictionary)
    const linked = network.values.find(
      (value) => value.nodeId === node.id && isSamePdo(value.pdo, pdo) && value.bitOffset === object.offset,
    )
    return {
      nodeId: node.id,
      direction: pdo.direction,
      number: pdo.number,
      index: object.index,
      subIndex: object.subIndex,
      name: nameOfObject(node.dictionary, object),
      address: linked?.address ?? null,
      value: shown?.value ?? null,
      meaning: shown?.meaning ?? null,
      atMs: (shown && (first ? survey : heard)?.atMs) ?? null,
      staleBecause: mismatch ?? (isCurrent || first ? null : `${pdoName(pdo)} has not been sent yet.`),
    }
  }

  /** Why this PDO's frames cannot be read by the plan. */
  private mismatchOf(nodeId: number, planned: Pdo, frame: CanFrame | undefined): string | undefined {
    const name = pdoName(planned)
    const held = this.surveyOf(nodeId)?.pdos.get(name)
    if (held === undefined && this.sdo) return `${name} has not been compared with the plan yet.`
    const isShort =
      held === undefined && frame !== undefined && 8 * frame.data.length < bitsIn(planned.mapping)
    const differs =
      held && pdoDifferences(planned, held).some(({ field }) => field === 'mapping' || field === 'cobId')
    return isShort || differs || held === null
      ? `The node’s ${name} differs from the plan. Download the mapping.`
      : undefined
  }

  private changedAtMs(nodeId: number): number {
    return this.tracker.nodes.get(nodeId)?.lastWriteMs((index) => pdoAt(index) !== undefined) ?? 0
  }

  private surveyOf(nodeId: number): Survey | undefined {
    const survey = this.surveys.get(nodeId)
    return survey && survey.atMs > this.changedAtMs(nodeId) ? survey : undefined
  }

  /** In the background, so that one absent node holds up no other's values. */
  private survey(node: PlannedNode): void {
    const { sdo } = this
    const known = this.surveyOf(node.id)
    const isComplete = node.pdos.filter(isInUse).every((pdo) => known?.pdos.has(pdoName(pdo)))
    if (!sdo || isComplete || Date.now() < (this.turns.get(node.id) ?? 0)) return
    this.turns.set(node.id, Infinity)
    surveyNode(sdo, node).then(
      (survey) => {
        this.surveys.set(node.id, survey)
        this.turns.delete(node.id)
      },
      () => this.turns.set(node.id, Date.now() + RETRY_MS),
    )
  }
}

export function frameKey({ id, isExtended }: Pick<CanFrame, 'id' | 'isExtended'>): number {
  return isExtended ? -1 - id : id
}

function pdoKey({ cobId }: Pdo): number {
  return frameKey({ id: canIdOf(cobId), isExtended: isExtended(cobId) })
}

async function surveyNode(sdo: SdoClient, { id: nodeId, pdos, dictionary }: PlannedNode): Promise<Survey> {
  const survey: Survey = { atMs: Date.now(), pdos: new Map(), firstValues: new Map() }
  const reader = { upload: (target: SdoTarget) => sdo.upload(target) }
  for (const planned of pdos.filter(isInUse)) {
    const held = await readPdo(reader, nodeId, planned, dictionary)
    survey.pdos.set(pdoName(planned), held ?? null)
    if (!held || held.transmissionType < FIRST_EVENT_DRIVEN) continue
    for (const { index, subIndex } of placedObjects(held.mapping)) {
      try {
        survey.firstValues.set(keyOf({ index, subIndex }), await sdo.upload({ nodeId, index, subIndex }))
      } catch (error) {
        if (!(error instanceof SdoRefusal)) throw error
      }
    }
  }
  return survey
}
