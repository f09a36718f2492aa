import type { MappingCheck } from '@shared/canopen/bring-up'
import { type Dictionary, keyOf } from '@shared/canopen/dictionary'
import {
  canChange,
  communicationIndex,
  entriesFor,
  isInUse,
  isSamePdo,
  mappingIndex,
  type Pdo,
  type PdoDifference,
  type PdoPlace,
  pdoDifferences,
  pdoFrom,
  pdoName,
  SUB_INDEX,
} from '@shared/canopen/pdo'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { type Job, numberAt, numberIfAny, requireWanted, type Transport } from './transport'

type Reader = Pick<Transport, 'upload'>

/** With no description, so many of each direction are asked for, and more for as long as they exist. */
const PDOS_TRIED = 8
const MAX_PDOS = 512

/** Undefined where the node has no such PDO. With a dictionary, only what that lists is asked for. */
export async function readPdo(
  reader: Reader,
  nodeId: number,
  place: PdoPlace,
  dictionary?: Dictionary,
): Promise<Pdo | undefined> {
  const values = new Map<number, number | undefined>()
  const read = async (
    index: number,
    subIndex: number,
    size: number,
    isNeeded = false,
  ): Promise<number | undefined> => {
    const isDescribed = dictionary?.find(index, subIndex) !== undefined
    if (dictionary && !isDescribed && !isNeeded) return undefined
    const value = await (isNeeded ? numberAt : numberIfAny)(reader, { nodeId, index, subIndex }, size)
    values.set(keyOf({ index, subIndex }), value)
    return value
  }
  const [communication, mapping] = [communicationIndex(place), mappingIndex(place)]
  const cobId = { nodeId, index: communication, subIndex: SUB_INDEX.cobId }
  values.set(keyOf(cobId), await numberIfAny(reader, cobId, 4))
  if (values.get(keyOf(cobId)) === undefined) return undefined
  await read(communication, SUB_INDEX.transmissionType, 1)
  await read(communication, SUB_INDEX.inhibit100us, 2)
  await read(communication, SUB_INDEX.eventTimerMs, 2)
  // A mapping that was read with a hole in it could not be put back.
  const count = (await read(mapping, 0, 1, dictionary && canChange(dictionary, place, 'mapping'))) ?? 0
  for (let subIndex = 1; subIndex <= entriesFor(count); subIndex++) await read(mapping, subIndex, 4, true)
  return pdoFrom(place, (index, subIndex) => values.get(keyOf({ index, subIndex })))
}

export async function readMapping(
  reader: Reader,
  nodeId: number,
  planned: PlannedNode | undefined,
  job: Job,
): Promise<MappingCheck> {
  const pdos: Pdo[] = []
  const read = async (place: PdoPlace, done: number, total: number): Promise<boolean> => {
    requireWanted(job)
    job.onProgress?.({ text: `Reading ${pdoName(place)} of node ${nodeId}`, done, total })
    const pdo = await readPdo(reader, nodeId, place, planned?.dictionary)
    if (pdo) pdos.push(pdo)
    return pdo !== undefined
  }
  if (planned) {
    for (const [done, place] of planned.pdos.entries()) await read(place, done, planned.pdos.length)
    return checkMapping(planned, pdos)
  }
  for (const [half, direction] of (['rpdo', 'tpdo'] as const).entries()) {
    for (let number = 1, exists = true; number <= MAX_PDOS && (exists || number <= PDOS_TRIED); number++)
      exists = await read(
        { direction, number },
        half * PDOS_TRIED + Math.min(number, PDOS_TRIED) - 1,
        2 * PDOS_TRIED,
      )
  }
  return { nodeId, pdos, fixed: [], differences: [] }
}

export function checkMapping({ id, dictionary, pdos: planned }: PlannedNode, pdos: Pdo[]): MappingCheck {
  const differences = planned.flatMap((wanted): PdoDifference[] => {
    const { direction, number } = wanted
    const found = pdos.find((each) => isSamePdo(each, wanted))
    if (found) return pdoDifferences(wanted, found)
    return isInUse(wanted)
      ? [{ direction, number, field: 'cobId', planned: 'in use', found: 'no such PDO' }]
      : []
  })
  const fixed = pdos.filter((pdo) => !canChange(dictionary, pdo, 'mapping'))
  return {
    nodeId: id,
    pdos,
    differences,
    fixed: fixed.map(({ direction, number }) => ({ direction, number })),
  }
}
