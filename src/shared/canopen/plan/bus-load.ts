import { bitsIn, isExtended, isInUse, type Pdo, pdoName } from '../pdo'
import { ON_CHANGE } from './draft'
import { producerTimeMs } from './master'
import type { Network, PlannedNode } from './network'
import { guardTimeMs } from './start-up'

/** How often a PDO that nothing holds back is taken to change: a fast scan of the Twido. */
export const ASSUMED_INTERVAL_MS = 10

export interface Traffic {
  source: string
  /** Set for a PDO. */
  of?: { node: PlannedNode; pdo: Pdo }
  bits: number
  everyMs: number
  /** Set where nothing limits it, so that `everyMs` is an assumption. */
  isAssumed: boolean
  /** Of the bus, from 0. */
  share: number
}

/** A CAN frame with the most stuff bits that it can have, and the gap after it. */
export function frameBits(bytes: number, extended = false): number {
  const stuffed = (extended ? 54 : 34) + 8 * bytes
  return stuffed + 13 + Math.floor((stuffed - 1) / 4)
}

/** Every PDO as often as it may be sent, and the supervision. The heaviest first. */
export function busLoad({ nodes, links, bitRateKbit, lifeTimeMs }: Network): {
  share: number
  traffic: Traffic[]
} {
  const heartbeat = { bits: frameBits(1), everyMs: producerTimeMs(lifeTimeMs), isAssumed: false }
  const guarding = { bits: frameBits(0) + frameBits(1), everyMs: guardTimeMs(lifeTimeMs), isAssumed: false }
  const sources = nodes.flatMap((node) => {
    // The master sends no SYNC and no request, and only the RPDOs that are linked.
    const isSent = (pdo: Pdo): boolean =>
      pdo.direction === 'tpdo'
        ? isInUse(pdo) && ON_CHANGE.includes(pdo.transmissionType)
        : pdo.mapping.length > 0 && links.some((link) => link.nodeId === node.id && link.pdo === pdo)
    const supervision = {
      source: `${node.name}: ${node.supervision}`,
      ...(node.supervision === 'guarding' ? guarding : heartbeat),
    }
    return [
      ...node.pdos.filter(isSent).map((pdo) => trafficOf(node, pdo)),
      ...(node.supervision === 'none' ? [] : [supervision]),
    ]
  })
  if (nodes.some(({ supervision }) => supervision === 'heartbeat'))
    sources.push({ source: 'Master: heartbeat', ...heartbeat })
  const traffic = sources
    .map((source) => ({ ...source, share: source.bits / source.everyMs / bitRateKbit }))
    .sort((a, b) => b.share - a.share)
  return { share: traffic.reduce((sum, { share }) => sum + share, 0), traffic }
}

function trafficOf(node: PlannedNode, pdo: Pdo): Omit<Traffic, 'share'> {
  const { inhibit100us, eventTimerMs } = pdo.direction === 'tpdo' ? pdo : ({} as Partial<Pdo>)
  return {
    source: `${node.name}: ${pdoName(pdo)}`,
    of: { node, pdo },
    bits: frameBits(Math.min(8, Math.ceil(bitsIn(pdo.mapping) / 8)), isExtended(pdo.cobId)),
    everyMs: inhibit100us ? inhibit100us / 10 : Math.min(ASSUMED_INTERVAL_MS, eventTimerMs || Infinity),
    isAssumed: !inhibit100us,
  }
}
