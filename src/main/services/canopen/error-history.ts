import type { EmergencyRecord } from '@shared/canopen/bring-up'
import { bytesOf } from '@shared/canopen/data-types'
import { DEVICE_TYPE, profileOf } from '@shared/canopen/protocol/device'
import { DRIVE_PROFILE, ERROR_CODE } from '@shared/canopen/protocol/drive-state'
import { ERROR_HISTORY, recordOf } from '@shared/canopen/protocol/emergency'
import { numberIfAny, type Transport } from './transport'

const MAX_HISTORY = 32

/** Newest first. The list is optional, and a drive that has none still gives the code of its last fault. */
export async function readErrorHistory(transport: Transport, nodeId: number): Promise<EmergencyRecord[]> {
  const read = async (index: number, subIndex: number, size: number): Promise<number> =>
    (await numberIfAny(transport, { nodeId, index, subIndex }, size)) ?? 0
  const profile = profileOf(await read(DEVICE_TYPE, 0, 4))
  const count = Math.min(MAX_HISTORY, await read(ERROR_HISTORY, 0, 1))
  const fields: number[] = []
  for (let subIndex = 1; subIndex <= count; subIndex++) fields.push(await read(ERROR_HISTORY, subIndex, 4))
  if (count === 0 && profile === DRIVE_PROFILE) fields.push(await read(ERROR_CODE, 0, 2))
  return fields
    .filter((field) => field !== 0)
    .map((field) => ({ nodeId, code: field & 0xffff, register: 0, detail: bytesOf(field >>> 16, 2) }))
    .map((emergency) => recordOf(emergency, null, profile))
}
