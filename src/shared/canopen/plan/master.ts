import { mastersOf } from '../../hardware/masters'
import { findModule } from '../../hardware/modules'
import type { CanopenSettings } from './settings'

/** The guide reserves it for the master. */
export const MASTER_NODE_ID = 127
export const MASTER_MODULE = 'TWDNCO1M'
const EXTREME = 'TWDLEDCK1'
/** The trunk that each bit rate allows, by CiA's bit timing table. */
export const MAX_CABLE_METRES: Record<CanopenSettings['bitRateKbit'], number> = {
  125: 500,
  250: 250,
  500: 100,
}

export type MasterRack = Parameters<typeof mastersOf>[0]

export interface Master {
  reference: string
  /** The x of %IWCx and %SW8x: the module's position, or 1 on an Extreme. */
  slot: number
  isBuiltIn: boolean
}

export function masterOf(controller: MasterRack): Master | undefined {
  const slot = mastersOf(controller).find(({ bus }) => bus === 'CANopen')?.position
  if (slot === undefined) return undefined
  const isBuiltIn = findModule(controller.modules?.[slot - 1]?.reference ?? '')?.bus !== 'CANopen'
  return { reference: isBuiltIn ? EXTREME : MASTER_MODULE, slot, isBuiltIn }
}

/** The master sends its heartbeat, and has its slaves send theirs, at two thirds of the life-time. */
export function producerTimeMs(lifeTimeMs: number): number {
  return Math.floor((lifeTimeMs * 2) / 3)
}
