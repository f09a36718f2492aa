import { findBase } from '../../hardware/bases'
import { findModule } from '../../hardware/modules'
import type { Rack } from '../../hardware/rack'
import type { CanopenSettings } from './settings'

/** The guide reserves it for the master. */
export const MASTER_NODE_ID = 127
export const MASTER_MODULE = 'TWDNCO1M'
/** The trunk that each bit rate allows, by CiA's bit timing table. */
export const MAX_CABLE_METRES: Record<CanopenSettings['bitRateKbit'], number> = {
  125: 500,
  250: 250,
  500: 100,
}

export interface Master {
  reference: string
  /** The x of %IWCx and %SW8x: the module's position, or 1 on an Extreme. */
  slot: number
  isBuiltIn: boolean
}

export function masterOf({ base, modules = [] }: Pick<Rack, 'base' | 'modules'>): Master | undefined {
  const entry = findBase(base)
  if (entry?.kind === 'extreme') return { reference: entry.reference, slot: 1, isBuiltIn: true }
  const at = modules.findIndex(({ reference }) => findModule(reference)?.bus === 'CANopen')
  return at < 0 ? undefined : { reference: MASTER_MODULE, slot: at + 1, isBuiltIn: false }
}

/** The master sends its heartbeat, and has its slaves send theirs, at two thirds of the life-time. */
export function producerTimeMs(lifeTimeMs: number): number {
  return Math.floor((lifeTimeMs * 2) / 3)
}
