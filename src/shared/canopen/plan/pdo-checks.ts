import { count } from '../../format'
import { error, warning } from '../../project/finding'
import { dataTypeOf } from '../data-types'
import { formatObject, isDummy } from '../dictionary'
import {
  bitsIn,
  canChange,
  canIdOf,
  describeCobId,
  describePdoField,
  isEnabled,
  isExtended,
  isInUse,
  isSamePdo,
  type MappedObject,
  PDO_BITS,
  type Pdo,
  type PdoField,
  pdoName,
} from '../pdo'
import { reservedUseOf } from './cob-ids'
import { ON_CHANGE } from './draft'
import type { EditOf } from './edit-schema'
import { type Fix, type NetworkFinding, nodeTitle } from './finding'
import { CHANNELS, MAX_VALUE_BITS, nameOfObject } from './links'
import { wordsIn } from './mapping-rules'
import type { PlannedNode } from './network'
import { USUAL_INHIBIT_100US } from './pdo-edits'
import { MAX_OBJECTS_PER_PDO } from './settings'

/** Of CiA 401. */
const ANALOG_INPUTS = { first: 0x6400, last: 0x6404 }
const ANALOG_INTERRUPT_ENABLE = 0x6423
const ANALOG_DELTA = 0x6426
const USUAL_EVENT_TIMER_MS = 100
const MASTER_WIDTHS = [8, 16, 32]

export function pdoTitle(node: PlannedNode, pdo: Pdo): string {
  return `${nodeTitle(node)}, ${pdoName(pdo)}`
}

/** Undefined where the device does not let that part be changed. */
export function pdoFix(
  { id, dictionary }: PlannedNode,
  { direction, number }: Pdo,
  field: PdoField,
  label: string,
  changes: EditOf<'set-pdo'>['changes'],
): Fix | undefined {
  const pdo = { direction, number }
  return canChange(dictionary, pdo, field)
    ? { label, edit: { kind: 'set-pdo', node: id, pdo, changes } }
    : undefined
}

export function checkPdo(node: PlannedNode, pdo: Pdo, isLinked: boolean): NetworkFinding[] {
  const isSent = pdo.direction === 'tpdo' && isInUse(pdo) && ON_CHANGE.includes(pdo.transmissionType)
  return [
    ...(isInUse(pdo) ? checkIdentifier(node, pdo, isLinked) : []),
    ...(isLinked ? checkLinked(node, pdo) : []),
    ...(isSent ? checkPace(node, pdo, isLinked) : []),
  ].map((finding) => ({ ...finding, topic: 'mapping' }))
}

function checkIdentifier(node: PlannedNode, pdo: Pdo, isLinked: boolean): NetworkFinding[] {
  const where = pdoTitle(node, pdo)
  const fix = pdoFix(node, pdo, 'cobId', 'Give it a free COB-ID', { canId: 'free' })
  if (isExtended(pdo.cobId)) {
    const message = 'Its COB-ID has 29 bits, and the guide shows the master only with 11.'
    return isLinked ? [{ ...warning(where, message), fix }] : []
  }
  const use = reservedUseOf(canIdOf(pdo.cobId))
  if (!use) return []
  const message = `Its COB-ID, ${describeCobId(pdo.cobId)}, is kept for ${use}.`
  return [{ ...(isLinked ? error : warning)(where, message), fix }]
}

function checkLinked(node: PlannedNode, pdo: Pdo): NetworkFinding[] {
  const where = pdoTitle(node, pdo)
  const { direction, number, mapping, transmissionType } = pdo
  if (mapping.length === 0) {
    const edit = { kind: 'unlink', node: node.id, pdo: { direction, number } } as const
    return [{ ...warning(where, 'It is linked, but carries nothing.'), fix: { label: 'Unlink it', edit } }]
  }
  const mode =
    transmissionType <= 240 || transmissionType === 252 ? 'waits for SYNC' : 'is not change of state'
  const own = node.defaults.find((each) => isSamePdo(each, pdo))
  const isRemapped = own && describePdoField(own, 'mapping') !== describePdoField(pdo, 'mapping')
  const findings = [
    !isEnabled(pdo.cobId) && {
      ...error(where, 'It is linked, but turned off.'),
      fix: pdoFix(node, pdo, 'cobId', 'Turn it on', { isEnabled: true }),
    },
    !ON_CHANGE.includes(transmissionType) && {
      ...error(
        where,
        `Transmission type ${transmissionType} ${mode}. The master has only 254 and 255, and sends no SYNC.`,
      ),
      fix: pdoFix(node, pdo, 'transmissionType', 'Use type 255', { transmissionType: 255 }),
    },
    bitsIn(mapping) > PDO_BITS && error(where, `It maps ${bitsIn(mapping)} bits, and a PDO has ${PDO_BITS}.`),
    mapping.length > MAX_OBJECTS_PER_PDO
      ? error(where, `It has ${mapping.length} objects, and the master takes ${MAX_OBJECTS_PER_PDO}.`)
      : wordsIn(mapping) > CHANNELS &&
        error(where, `It needs more than the ${CHANNELS} words of a master’s PDO.`),
    isRemapped &&
      node.description.device.granularity === 0 &&
      warning(
        where,
        'The description says Granularity=0, a fixed mapping, so the device may refuse this one.',
      ),
  ]
  const faults = mapping
    .filter((object) => !isDummy(object))
    .flatMap((object) => checkObject(node, where, object))
  return [...findings.filter((finding) => typeof finding === 'object'), ...faults]
}

function checkObject({ dictionary }: PlannedNode, where: string, object: MappedObject): NetworkFinding[] {
  const name = nameOfObject(dictionary, object)
  if (!dictionary.find(object.index, object.subIndex))
    return [warning(where, `It maps ${formatObject(object)}, which the description does not have.`)]
  if (MASTER_WIDTHS.includes(object.bits)) return []
  const width = `${name} has ${count(object.bits, 'bit')}`
  return object.bits > MAX_VALUE_BITS
    ? [error(where, `${width}, and the master takes ${MAX_VALUE_BITS} at most. It gets no address.`)]
    : [warning(where, `${width}. The guide names only 8, 16 and 32, so the vendor’s tool may refuse it.`)]
}

/** The guide's "babbling idiot", and its opposite: an analog input that is never sent. */
function checkPace(node: PlannedNode, pdo: Pdo, isLinked: boolean): NetworkFinding[] {
  const { dictionary } = node
  const where = pdoTitle(node, pdo)
  const valueAt = (index: number, subIndex: number): boolean | undefined =>
    dictionary.find(index, subIndex)?.initial?.some(Boolean)
  const isAnalogInput = ({ index }: MappedObject): boolean =>
    index >= ANALOG_INPUTS.first && index <= ANALOG_INPUTS.last
  // A speed or a position is as restless as any analog input.
  const isMeasurement = ({ index, subIndex, bits }: MappedObject): boolean =>
    bits >= 16 &&
    ['signed', 'real'].includes(dataTypeOf(dictionary.find(index, subIndex)?.dataType ?? 0).kind)
  const restless = pdo.mapping.find((object) =>
    isAnalogInput(object) ? !valueAt(ANALOG_DELTA, object.subIndex) : isMeasurement(object),
  )
  const isSilenced = valueAt(ANALOG_INTERRUPT_ENABLE, 0) === false
  const findings: NetworkFinding[] = []
  if (restless && !pdo.inhibit100us) {
    const lacks = isAnalogInput(restless) ? 'no inhibit time or delta (6426)' : 'no inhibit time'
    const when = isAnalogInput(restless) && isSilenced ? 'once object 6423 is on, ' : ''
    const message = `${nameOfObject(dictionary, restless)} is analog and has ${lacks}, so ${when}every flicker is sent and can flood the bus.`
    const label = `Inhibit for ${USUAL_INHIBIT_100US / 10} ms`
    findings.push({
      ...warning(where, message),
      fix: pdoFix(node, pdo, 'inhibit100us', label, { inhibit100us: USUAL_INHIBIT_100US }),
    })
  }
  if (isLinked && pdo.mapping.some(isAnalogInput) && isSilenced && !pdo.eventTimerMs) {
    const message =
      'Its analog inputs are not sent when they change, as object 6423 is off. Set an event timer, or have the program turn 6423 on by SDO.'
    const label = `Send every ${USUAL_EVENT_TIMER_MS} ms`
    findings.push({
      ...warning(where, message),
      fix: pdoFix(node, pdo, 'eventTimerMs', label, { eventTimerMs: USUAL_EVENT_TIMER_MS }),
    })
  }
  return findings
}
