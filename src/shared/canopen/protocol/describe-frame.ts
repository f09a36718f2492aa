import type { FrameService } from '../bring-up'
import { sizeOf } from '../data-types'
import { type Dictionary, formatObject, hexDigits, titleOf } from '../dictionary'
import { type Pdo, type PdoPlace, pdoName } from '../pdo'
import { nameOfObject } from '../plan/links'
import { describeAbort } from './abort-codes'
import { hexBytes } from './bytes'
import { decodeEmergency, emergencyName, errorsIn } from './emergency'
import { decodeState } from './error-control'
import { type CanFrame, FUNCTION, nodeOf } from './frame'
import { ALL_NODES, decodeNmt, describeTarget, NMT_COMMANDS } from './nmt'
import { objectIn, placedObjects, show, showMapped, unsignedTypeFor } from './pdo-values'
import { decodeSdo } from './sdo'

/** What is known of the network, to put names to its frames. */
export interface FrameContext {
  pdoOn(frame: CanFrame): { nodeId: number; pdo: Pdo } | undefined
  dictionaryOf(nodeId: number): Dictionary | undefined
  profileOf(nodeId: number): number | undefined
}

export interface FrameKind {
  service: FrameService
  nodeId: number | null
}

const LSS_IDS = [0x7e4, 0x7e5]

/** The PDO that CiA 301 gives this identifier: 181h is node 1's TPDO 1, and 201h its RPDO 1. */
export function predefinedPdoOf({ id, isExtended }: CanFrame): (PdoPlace & { nodeId: number }) | undefined {
  const [slot, nodeId] = [(id >> 7) - 3, id & 0x7f]
  if (isExtended || slot < 0 || slot > 7 || nodeId === 0) return undefined
  return { nodeId, direction: slot % 2 === 0 ? 'tpdo' : 'rpdo', number: (slot >> 1) + 1 }
}

export function classifyFrame(frame: CanFrame, context: FrameContext, answersGuard = false): FrameKind {
  const pdo = context.pdoOn(frame) ?? predefinedPdoOf(frame)
  if (pdo) return { service: 'PDO', nodeId: pdo.nodeId }
  if (frame.isExtended) return { service: 'Other', nodeId: null }
  const sdo = nodeOf(frame, 'sdoRequest') ?? nodeOf(frame, 'sdoReply')
  const [emergency, watched] = [nodeOf(frame, 'emergency'), nodeOf(frame, 'errorControl')]
  if (sdo) return { service: 'SDO', nodeId: sdo }
  if (emergency) return { service: 'EMCY', nodeId: emergency }
  if (watched) {
    const isGuarding = frame.isRemote || answersGuard || decodeState(frame)?.toggle
    return { service: isGuarding ? 'Guarding' : 'Heartbeat', nodeId: watched }
  }
  if (frame.id === FUNCTION.nmt) return { service: 'NMT', nodeId: frame.data[1] || null }
  if (frame.id === FUNCTION.sync) return { service: 'SYNC', nodeId: null }
  if (frame.id === FUNCTION.time) return { service: 'TIME', nodeId: null }
  return { service: LSS_IDS.includes(frame.id) ? 'LSS' : 'Other', nodeId: null }
}

export function describeFrame(
  frame: CanFrame,
  { service, nodeId }: FrameKind,
  context: FrameContext,
): string {
  const dictionary = context.dictionaryOf(nodeId ?? ALL_NODES)
  if (service === 'PDO') return describePdo(frame, context.pdoOn(frame)?.pdo, dictionary)
  if (frame.isRemote) return service === 'Guarding' ? 'State asked for' : 'Remote request'
  switch (service) {
    case 'SDO':
      return describeSdo(frame, dictionary)
    case 'EMCY':
      return describeEmergency(frame, context.profileOf(nodeId ?? ALL_NODES))
    case 'Heartbeat':
    case 'Guarding':
      return capitalised(decodeState(frame)?.state ?? 'not a state of CiA 301')
    case 'NMT': {
      const nmt = decodeNmt(frame)
      return nmt
        ? `${NMT_COMMANDS[nmt.command].label}: ${describeTarget(nmt.nodeId)}`
        : 'Not a command of CiA 301'
    }
    case 'SYNC':
      return frame.data.length > 0 ? `Count ${frame.data[0]}` : ''
    default:
      return frame.isExtended ? '29-bit identifier' : ''
  }
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1)
}

function describePdo(frame: CanFrame, pdo: Pdo | undefined, dictionary: Dictionary | undefined): string {
  const place = pdo ?? predefinedPdoOf(frame)
  const name = place ? pdoName(place) : 'PDO'
  if (frame.isRemote) return `${name} asked for`
  const values = placedObjects(pdo?.mapping ?? []).map((object) => {
    const bytes = objectIn(frame.data, object)
    const shown = bytes && showMapped(bytes, object, dictionary)
    const text = shown ? shown.text + (shown.meaning ? ` (${shown.meaning})` : '') : 'missing'
    return `${dictionary ? nameOfObject(dictionary, object) : formatObject(object)} = ${text}`
  })
  return values.length > 0 ? `${name}: ${values.join(', ')}` : name
}

function describeEmergency(frame: CanFrame, profile: number | undefined): string {
  const emergency = decodeEmergency(frame)
  if (!emergency) return 'Too short'
  const errors = errorsIn(emergency.register)
  const name = `${hexDigits(emergency.code, 4)}h ${emergencyName(emergency.code, profile)}`
  return errors.length > 0 ? `${name} (errors: ${errors.join(', ')})` : name
}

function describeSdo(frame: CanFrame, dictionary: Dictionary | undefined): string {
  const message = decodeSdo(frame.data, nodeOf(frame, 'sdoRequest') ? 'client' : 'server')
  if (!message) return 'Block transfer, or not an SDO'
  if ('isLast' in message) return `${message.isLast ? 'Last segment' : 'Segment'}: ${hexBytes(message.data)}`
  if ('toggle' in message)
    return message.kind === 'upload-segment' ? 'Next segment asked for' : 'Segment taken'
  const entry = dictionary?.find(message.index, message.subIndex)
  const object = formatObject(message) + (entry ? ` ${titleOf(entry)}` : '')
  if (message.kind === 'abort') return `${object}: ${describeAbort(message.code)}`
  if (message.kind !== 'download' && message.kind !== 'uploaded')
    return message.kind === 'upload' ? `Read ${object}` : `${object} written`
  const subject = message.kind === 'download' ? `Write ${object}` : object
  const { data, size } = message
  if (!data) return `${subject}: ${size ?? 'some'} bytes follow`
  const fits = entry && (sizeOf(entry.dataType) ?? 0) <= data.length
  return `${subject} = ${show(data, fits ? entry.dataType : unsignedTypeFor(data.length), message.index).text}`
}
