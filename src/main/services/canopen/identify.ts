import type { NodeIdentity } from '@shared/canopen/bring-up'
import { formatValue, VISIBLE_STRING } from '@shared/canopen/data-types'
import { numberOf } from '@shared/canopen/protocol/bytes'
import { DEVICE_NAME, DEVICE_TYPE, IDENTITY } from '@shared/canopen/protocol/device'
import { unknownIdentity } from '@shared/canopen/protocol/identity'
import { hasCode } from '@shared/problem'
import { SdoRefusal, SdoSilence } from '../../can/sdo-failures'
import type { Transport } from './transport'

/** Only the device type and the vendor id are mandatory, and some devices answer the rest with silence. */
export async function readIdentity(transport: Transport, nodeId: number): Promise<NodeIdentity> {
  let hasAnswered = false
  const read = async (index: number, subIndex: number, size?: number): Promise<Uint8Array | undefined> => {
    try {
      return await transport.upload({ nodeId, index, subIndex }, size)
    } catch (error) {
      const isLack =
        error instanceof SdoRefusal ||
        hasCode(error, 'sdo-broken') ||
        hasCode(error, 'too-large') ||
        (error instanceof SdoSilence && hasAnswered)
      if (isLack) return undefined
      throw error
    } finally {
      hasAnswered = true
    }
  }
  const number = async (index: number, subIndex: number): Promise<number | null> => {
    const bytes = await read(index, subIndex, 4)
    return bytes ? numberOf(bytes) : null
  }
  const numbers = {
    deviceType: await number(DEVICE_TYPE, 0),
    vendorId: await number(IDENTITY, 1),
    productCode: await number(IDENTITY, 2),
    revision: await number(IDENTITY, 3),
    serialNumber: await number(IDENTITY, 4),
  }
  const name = transport.reach.transport === 'adapter' ? await read(DEVICE_NAME, 0) : undefined
  return {
    ...unknownIdentity(nodeId),
    ...numbers,
    deviceName: (name && formatValue(VISIBLE_STRING, name).trim()) || null,
  }
}
