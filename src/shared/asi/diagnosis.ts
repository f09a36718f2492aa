import { ADDRESSES, BLANK, numberOf, type SlaveAddress } from './address'
import type { BusReading } from './commands'
import type { Slave } from './settings'

interface Explanation {
  title: string
  /** What the lists show. */
  evidence: string
  remedy: string
}

export const DIAGNOSES = {
  'not-detected': {
    title: 'Not detected',
    evidence: 'It is planned, and nothing answers at its address.',
    remedy:
      'Check its connection to the yellow cable, and its address with the programmer. If it is dead, replace it.',
  },
  'not-projected': {
    title: 'Not projected',
    evidence: 'A slave answers here, and none is planned.',
    remedy:
      'Adopt it into the plan and download that, or give it the address that it should have, or take it off the bus.',
  },
  'profile-error': {
    title: 'Profile error',
    evidence:
      'Inferred: it is planned and detected, but not active. ASI_CMD cannot read a profile, and a plan that is not yet downloaded looks the same.',
    remedy:
      'Compare the four codes on its label with the plan. Fit the right slave, or correct the plan and download it.',
  },
  'peripheral-fault': {
    title: 'Peripheral fault',
    evidence: 'The slave answers, and reports a fault on its own side.',
    remedy: 'Look for a short or an overload on its sensors and actuators, and check its auxiliary supply.',
  },
  'address-zero': {
    title: 'Waiting at address 0',
    evidence: 'A new slave is on the bus, and has no address yet.',
    remedy: 'Let the master address it with the guided steps, or use the hand-held programmer.',
  },
  'not-activated': {
    title: 'Not activated',
    evidence:
      'It is detected, but not active. With no plan, "not projected" and "profile error" look the same.',
    remedy: 'Plan the bus, or open its project, to tell which.',
  },
  'supply-lost': {
    title: 'No bus supply',
    evidence: 'The master reports that the voltage on the cable is too low.',
    remedy: 'Check the AS-Interface power supply, and look for a short or a break in the yellow cable.',
  },
  offline: {
    title: 'Offline',
    evidence: 'The master is in Offline mode, so it talks to no slave and all outputs are 0.',
    remedy: 'Leave Offline mode. The module’s PB2 button and the option "Network down" also enter it.',
  },
} satisfies Record<string, Explanation>
export type Diagnosis = keyof typeof DIAGNOSES

export interface SlaveStatus {
  address: SlaveAddress
  /** In the plan. With no plan it is true of an active slave, and otherwise not known. */
  projected: boolean | null
  detected: boolean
  active: boolean
  diagnosis: Diagnosis | null
}

/** Something about the bus as a whole. */
export interface BusNote {
  code: string
  title: string
  remedy: string
}

export interface BusStatus {
  /** By address: every one that is planned or found. */
  slaves: SlaveStatus[]
  notes: BusNote[]
  isHealthy: boolean
}

const NOTES = {
  'master-unreachable': {
    title: 'The controller has lost touch with the master module.',
    remedy: 'Check that the module is seated on the expansion bus.',
  },
  'data-exchange-off': {
    title: 'Data exchange is off, so inputs and outputs are no longer refreshed.',
    remedy: 'Turn data exchange on again.',
  },
  'other-configuration': {
    title: 'The master holds another configuration than this plan.',
    remedy: 'Enter the entry sheet in TwidoSuite and download it, or correct the plan.',
  },
  'configuration-fault': {
    title: 'The master misses a slave, or has found one that it does not expect.',
    remedy:
      'ASI_CMD cannot read which slaves it expects, so a dead slave looks like a free address, until you plan the bus or open its project.',
  },
}

/** Planned against found. An empty plan is no plan. */
export function diagnose(planned: readonly Slave[], reading: BusReading): BusStatus {
  const outage = outageOf(reading)
  const detected = new Set([
    ...reading.detected,
    ...reading.active,
    ...(reading.flags.slaveAtZero ? [BLANK] : []),
  ])
  const plannedAddresses = new Set(planned.map(({ address }) => address))
  const slaves = ADDRESSES.filter((address) => plannedAddresses.has(address) || detected.has(address)).map(
    (address) => {
      const active = reading.active.includes(address)
      const projected = planned.length > 0 ? plannedAddresses.has(address) : active || null
      const found = { address, projected, detected: detected.has(address), active }
      return { ...found, diagnosis: outage ?? diagnosisOf(found, reading) }
    },
  )
  const notes = outage ? [noteOfOutage(outage)] : notesOn(reading, slaves, planned.length > 0)
  return { slaves, notes, isHealthy: notes.length === 0 && slaves.every(({ diagnosis }) => !diagnosis) }
}

/** Those that are a slave's own, and not the whole bus's. */
export function slaveFaults({ slaves, notes }: BusStatus): { address: SlaveAddress; diagnosis: Diagnosis }[] {
  return slaves.flatMap(({ address, diagnosis }) =>
    diagnosis && !notes.some(({ code }) => code === diagnosis) ? { address, diagnosis } : [],
  )
}

/** The guide's "1 = OK" over the status bits leaves the supply bit's sense open, so a bus that runs overrules it. */
export function outageOf({ flags, active }: BusReading): 'supply-lost' | 'offline' | undefined {
  if (flags.powerFail && !(flags.normalOperation && active.length > 0)) return 'supply-lost'
  return flags.offline ? 'offline' : undefined
}

function diagnosisOf(
  { address, projected, detected, active }: Omit<SlaveStatus, 'diagnosis'>,
  { faulty, flags }: BusReading,
): Diagnosis | null {
  if (!detected) return 'not-detected'
  if (numberOf(address) === 0) return 'address-zero'
  if (active && !flags.peripheryOk && faulty.includes(address)) return 'peripheral-fault'
  if (projected === null) return 'not-activated'
  if (!projected) return 'not-projected'
  return active ? null : 'profile-error'
}

function noteOfOutage(code: 'supply-lost' | 'offline'): BusNote {
  const { evidence, remedy } = DIAGNOSES[code]
  return { code, title: evidence, remedy }
}

function notesOn({ flags }: BusReading, slaves: readonly SlaveStatus[], hasPlan: boolean): BusNote[] {
  const differences = slaves.filter(({ diagnosis }) => diagnosis && diagnosis !== 'peripheral-fault')
  const mismatches = differences.filter(({ diagnosis }) => diagnosis !== 'address-zero')
  const isUnexplained = !flags.configurationOk && differences.length === 0
  // In protected mode only a slave that the master expects becomes active.
  const expectsMore = slaves.some(({ projected, active }) => active && !projected)
  const applies: Record<keyof typeof NOTES, boolean> = {
    'master-unreachable': flags.masterUnreachable,
    'data-exchange-off': !flags.dataExchange,
    'other-configuration':
      hasPlan && (isUnexplained || expectsMore || (flags.configurationOk && mismatches.length > 0)),
    'configuration-fault': !hasPlan && !flags.configurationOk,
  }
  return (Object.keys(NOTES) as (keyof typeof NOTES)[])
    .filter((code) => applies[code])
    .map((code) => ({ code, ...NOTES[code] }))
}
