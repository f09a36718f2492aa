import { formatFigure } from '../format'
import { error, type Finding, warning } from '../project/finding'
import type { Controller } from '../project/project'
import { bankOf, LAST_NUMBER, numberOf, partnerOf } from './address'
import { budgetOf, MAX_DROP_VOLTS } from './budget'
import { busesOf, MASTER_REFERENCE, type PlannedBus } from './buses'
import {
  codesOf,
  fullParameter,
  isAnalog,
  isExtended,
  isSafety,
  type SlaveProfile,
  sheetName,
} from './profile'
import type { Slave } from './settings'

export const MAX_ANALOG_SLAVES = 7
export const MAX_NAME_LENGTH = 13

const NO_IO_CODE = 0xf
/** The combined transactions that came after this master's M3 profile. */
const NEEDS_M4 = /^S-(6\.0\..|7\.5\..|7\.A\.[5789A]|B\.A\.5)$/

type Placed = Pick<Slave, 'address' | 'profile'>

/** Why this master cannot have such a slave anywhere. */
export function profileRefusal(profile: SlaveProfile): string | undefined {
  const { io, id } = codesOf(profile)
  if (io === NO_IO_CODE) return 'No slave has the IO code F. Take the profile from its label or data sheet.'
  if (io === 7 && id === 4) return `The ${MASTER_REFERENCE} does not support S-7.4 slaves. Use an S-7.3 one.`
  return undefined
}

/** Why a slave cannot have its address beside these others. */
export function addressRefusal({ address, profile }: Placed, others: readonly Placed[]): string | undefined {
  if (numberOf(address) === 0)
    return 'Address 0 is for a new slave that has none yet. Give it one from 1 to 31.'
  if (others.some((other) => other.address === address))
    return `Two slaves cannot both have address ${address}.`
  const partner = others.find((other) => other.address === partnerOf(address))
  if (bankOf(address) === 'B' && !isExtended(profile))
    return 'Only an extended slave (ID code A) can have a B address.'
  if (bankOf(address) === 'B' && partner && !isExtended(partner.profile))
    return `The standard slave at ${partner.address} blocks ${address}.`
  if (partner && !isExtended(profile))
    return `A standard slave at ${address} blocks ${partner.address}, which is in use.`
  return undefined
}

/** Why a slave cannot join these others. */
export function refusalOf(slave: Placed, others: readonly Placed[]): string | undefined {
  return (
    addressRefusal(slave, others) ?? profileRefusal(slave.profile) ?? analogRefusal(slave.profile, others)
  )
}

/** Why no address at all takes such a slave. */
export function noRoomFor(profile: SlaveProfile, others: readonly Placed[]): string {
  return (
    analogRefusal(profile, others) ??
    'No address is free for it. A master takes 31 standard or 62 extended slaves.'
  )
}

function analogRefusal(profile: SlaveProfile, others: readonly Placed[]): string | undefined {
  const isOneTooMany = isAnalog(profile) && countAnalog(others) >= MAX_ANALOG_SLAVES
  return isOneTooMany ? `A master takes at most ${MAX_ANALOG_SLAVES} analog slaves.` : undefined
}

export function checkAsi(controller: Controller): Finding[] {
  const buses = busesOf(controller)
  const orphans = Object.entries(controller.asi ?? {})
    .filter(
      ([key, { slaves }]) => slaves.length > 0 && !buses.some(({ position }) => position === Number(key)),
    )
    .map(([key]) =>
      error(`AS-i ${key}`, `Slaves are planned here, but position ${key} has no ${MASTER_REFERENCE}.`),
    )
  return [...buses.flatMap(checkBus), ...orphans]
}

export function checkBus(bus: PlannedBus): Finding[] {
  const { position, slaves } = bus
  const where = `AS-i ${position}`
  return [
    ...countProblems(slaves).map((message) => error(where, message)),
    ...slaves.flatMap((slave, at) =>
      checkSlave(`${where}, slave ${slave.address}`, slave, slaves.slice(0, at)),
    ),
    ...checkBudget(where, bus),
    ...(bus.startsOffline
      ? [warning(where, '"Network down" is on, so the bus starts Offline with its outputs at 0.')]
      : []),
  ]
}

function countAnalog(slaves: readonly Placed[]): number {
  return slaves.filter(({ profile }) => isAnalog(profile)).length
}

function countProblems(slaves: readonly Slave[]): string[] {
  const extended = slaves.filter(({ profile }) => isExtended(profile)).length
  const [standard, analog] = [slaves.length - extended, countAnalog(slaves)]
  return [
    standard + extended / 2 > LAST_NUMBER &&
      `A master takes at most 31 standard or 62 extended slaves, and this has ${standard} and ${extended}.`,
    analog > MAX_ANALOG_SLAVES &&
      `A master takes at most ${MAX_ANALOG_SLAVES} analog slaves, and this has ${analog}.`,
  ].filter((message) => message !== false)
}

function checkSlave(where: string, slave: Slave, earlier: readonly Slave[]): Finding[] {
  const { profile, parameter, name } = slave
  const errors = [
    addressRefusal(slave, earlier),
    profileRefusal(profile),
    parameter > fullParameter(profile) &&
      'An extended slave has three parameter bits, so its parameter is 0 to 7.',
  ]
  const warnings = [
    name.length > MAX_NAME_LENGTH && `TwidoSuite keeps only ${MAX_NAME_LENGTH} characters of a name.`,
    NEEDS_M4.test(sheetName(profile)) &&
      `An ${sheetName(profile)} slave needs an M4 master, and the ${MASTER_REFERENCE} is M3.`,
    isSafety(profile) &&
      'Its inputs are a code for a safety monitor. The program must not use them to keep anyone safe.',
  ]
  return [
    ...errors.flatMap((message) => (message ? error(where, message) : [])),
    ...warnings.flatMap((message) => (message ? warning(where, message) : [])),
  ]
}

function checkBudget(where: string, bus: PlannedBus): Finding[] {
  const { amps, maxMetres, dropVolts } = budgetOf(bus)
  const supplyAmps = bus.supplyAmps * (bus.repeaters + 1)
  return [
    amps > supplyAmps &&
      warning(
        where,
        `The bus draws about ${formatFigure(amps)} A, and its supply gives ${formatFigure(supplyAmps)} A. Use a larger one.`,
      ),
    bus.cableMetres > maxMetres &&
      error(
        where,
        `${bus.cableMetres} m of cable is past the ${maxMetres} m allowed. Each repeater, up to two, adds 100 m.`,
      ),
    dropVolts > MAX_DROP_VOLTS &&
      warning(
        where,
        `The cable drops about ${formatFigure(dropVolts)} V, and may drop ${MAX_DROP_VOLTS} V. Move the supply towards the load, or use a thicker cable.`,
      ),
  ].filter((finding) => finding !== false)
}
