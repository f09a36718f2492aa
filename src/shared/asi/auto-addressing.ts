import { BLANK, type SlaveAddress } from './address'
import type { BusReading } from './commands'
import { diagnose, outageOf } from './diagnosis'
import type { BusPlan, Slave } from './settings'

export interface Condition {
  title: string
  isMet: boolean
  /** What to do while it is not met. */
  advice: string
}

export interface Progress {
  conditions: Condition[]
  /** The slave is active at its address, and none waits at 0. */
  isDone: boolean
}

/** The conditions for the master to give a blank slave this one's address, as the bus now stands. */
export function autoAddressingProgress(
  plan: BusPlan,
  { address, profile }: Slave,
  reading: BusReading,
): Progress {
  const { slaves, notes } = diagnose(plan.slaves, reading)
  const { flags } = reading
  const othersWith = (...diagnoses: string[]): SlaveAddress[] =>
    slaves
      .filter((each) => each.address !== address && diagnoses.includes(each.diagnosis ?? ''))
      .map((each) => each.address)
  const [missing, strays] = [othersWith('not-detected'), othersWith('not-projected', 'profile-error')]
  const isUp = outageOf(reading) === undefined
  const isVacant = !reading.detected.includes(address)
  const hasBlank = slaves.some((each) => each.address === BLANK)
  const isOnlyGap = isUp && isVacant && missing.length === 0
  const conditions: Condition[] = [
    { title: 'The bus has its supply, and is not Offline', isMet: isUp, advice: notes[0]?.remedy ?? '' },
    {
      title: `Nothing answers at ${address}`,
      isMet: isUp && isVacant,
      advice: 'Take the old slave off the yellow cable.',
    },
    {
      title: 'No other slave is missing',
      isMet: isUp && missing.length === 0,
      advice: `The master gives an address only when just one slave is missing. Bring ${missing.join(', ')} back first, or use the programmer.`,
    },
    {
      title: 'No slave is unexpected or of the wrong profile',
      isMet: isUp && strays.length === 0,
      advice: `Put ${strays.join(', ')} right first, or use the programmer.`,
    },
    {
      title: `The master expects a slave at ${address}`,
      isMet: isUp && !(isVacant && flags.configurationOk),
      advice: 'It misses none. Enter this slave in TwidoSuite from the entry sheet, and download.',
    },
    {
      title: 'The master offers automatic addressing',
      isMet: isOnlyGap && flags.autoAddressingActive && flags.autoAddressingAvailable,
      advice: 'Turn "Automatic addressing" on in its configuration, and download.',
    },
    {
      title: 'A blank slave is on the bus',
      isMet: hasBlank,
      advice: `Connect one with address 0 and profile ${profile}.`,
    },
    {
      title: `It takes address ${address}`,
      isMet: false,
      advice: `If it stays at 0, its profile is not ${profile}. Compare the four codes on its label.`,
    },
  ]
  const isDone = isUp && reading.active.includes(address) && !hasBlank
  return { conditions, isDone }
}
