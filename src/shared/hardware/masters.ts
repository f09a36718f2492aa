import { baseOf } from '../controllers/bases'
import type { Controller } from '../project/project'
import { BUS_LIMITS, findModule } from './modules'

export type Bus = keyof typeof BUS_LIMITS

/** A bus master that a Twido's program can command. */
export interface Master {
  bus: Bus
  /** The number in its addresses and its instruction. */
  position: number
  /** The number of its %SW. */
  statusWord: number
}

export const BUS_INSTRUCTIONS: Record<Bus, string> = { 'AS-Interface': 'ASI_CMD', CANopen: 'CAN_CMD' }
export const LAST_MASTER_POSITION = 7

const FIRST_ASI_STATUS = 73
const CAN_STATUS_BASE = 80
const EXTREME_POSITION = 1

/** AS-Interface's first, each bus in the rack's order. One that the rack checks refuse is left out. */
export function mastersOf({
  profile,
  base,
  modules = [],
  simulation,
}: Pick<Controller, 'profile' | 'base' | 'modules' | 'simulation'>): Master[] {
  if (profile !== 'twido') return []
  if (baseOf(base ?? simulation?.identity?.product)?.family === 'extreme')
    return mastersAt([], [EXTREME_POSITION])
  const positionsOf = (bus: Bus): number[] =>
    modules
      .slice(0, LAST_MASTER_POSITION)
      .flatMap(({ reference }, at) => (findModule(reference)?.bus === bus ? at + 1 : []))
      .slice(0, BUS_LIMITS[bus])
  return mastersAt(positionsOf('AS-Interface'), positionsOf('CANopen'))
}

/** %SW73 and %SW74 go by order, and %SW81 to %SW87 by position. */
export function mastersAt(asiPositions: readonly number[], canPositions: readonly number[]): Master[] {
  return [
    ...asiPositions.map(
      (position, order): Master => ({ bus: 'AS-Interface', position, statusWord: FIRST_ASI_STATUS + order }),
    ),
    ...canPositions.map(
      (position): Master => ({ bus: 'CANopen', position, statusWord: CAN_STATUS_BASE + position }),
    ),
  ]
}
