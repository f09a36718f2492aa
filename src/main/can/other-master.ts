import { MASTER_NODE_ID } from '@shared/canopen/plan/master'
import { predefinedPdoOf } from '@shared/canopen/protocol/describe-frame'
import { decodeState, guardedNode } from '@shared/canopen/protocol/error-control'
import { type CanFrame, FUNCTION, nodeOf } from '@shared/canopen/protocol/frame'
import { decodeNmt } from '@shared/canopen/protocol/nmt'
import type { Problem } from '@shared/problem'
import type { BusFrame } from './bus'

/** Longer than a Twido master's longest life-time, within which it is heard. */
const FORGET_MS = 35_000
const TWIDO_HEARTBEAT = `the heartbeat of node ${MASTER_NODE_ID}, a Twido master’s address`

/** Watches for frames that only a master sends. */
export class OtherMaster {
  private readonly signs = new Map<string, number>()
  private isSlaveAtMastersId = false

  hear({ frame, atMs, isOwn }: BusFrame): void {
    const sign = isOwn ? undefined : signIn(frame)
    if (sign) this.signs.set(sign, atMs)
  }

  /** Many devices leave the factory as node 127. */
  noteSlave(nodeId: number): void {
    this.isSlaveAtMastersId ||= nodeId === MASTER_NODE_ID
  }

  /** Whether this id is the master's own, and so no slave's. */
  isAt(nodeId: number): boolean {
    return nodeId === MASTER_NODE_ID && !this.isSlaveAtMastersId && this.signs.has(TWIDO_HEARTBEAT)
  }

  get warning(): Problem | undefined {
    const recent = [...this.signs].flatMap(([sign, atMs]) => (Date.now() - atMs < FORGET_MS ? sign : []))
    const signs = recent.sort().filter((sign) => sign !== TWIDO_HEARTBEAT || !this.isSlaveAtMastersId)
    if (signs.length === 0) return undefined
    return {
      code: 'other-master',
      title: `Another master is on this bus. Ferrule heard ${signs.join('; ')}.`,
      remedy:
        'Its SDOs can collide with Ferrule’s, and it may undo a change. Unplug it before you change a node.',
    }
  }
}

function signIn(frame: CanFrame): string | undefined {
  if (frame.isExtended) return undefined
  if (decodeNmt(frame)) return 'NMT commands'
  if (frame.id === FUNCTION.sync) return 'SYNC'
  if (guardedNode(frame) !== undefined) return 'guarding requests'
  if (nodeOf(frame, 'sdoRequest') !== undefined) return 'SDO requests'
  if (predefinedPdoOf(frame)?.direction === 'rpdo') return 'PDOs to the nodes'
  return decodeState(frame)?.nodeId === MASTER_NODE_ID ? TWIDO_HEARTBEAT : undefined
}
