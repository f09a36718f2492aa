import { parseSlaveAddress, type SlaveAddress } from '@shared/asi/address'
import { busesOf } from '@shared/asi/buses'
import { MODE_EFFECTS, type Mode } from '@shared/asi/commands'
import { type BusStatus, DIAGNOSES, diagnose, slaveFaults } from '@shared/asi/diagnosis'
import type { Slave } from '@shared/asi/settings'
import { LAST_MASTER_POSITION } from '@shared/hardware/masters'
import { UsageError } from '@shared/problem'
import { controllerAt } from '@shared/project/connections'
import { type Command, InvalidArgumentError, Option } from 'commander'
import { AsiBus } from '../../../services/asi/bus'
import { type Linked, type LinkOptions, withLink, withLinkOptions } from '../linked'
import { wholeNumberFrom, yesOption } from '../options'
import type { Terminal } from '../terminal'

interface ParameterFlag {
  address: SlaveAddress
  value?: number
}

interface AsiFlags extends LinkOptions {
  master?: number
  parameter?: ParameterFlag
  offline?: 'on' | 'off'
  dataExchange?: 'on' | 'off'
}

export function addAsiCommand(program: Command, terminal: Terminal): void {
  const onOrOff = (flag: string, text: string): Option =>
    new Option(`${flag} <on|off>`, text).choices(['on', 'off'])
  withLinkOptions(program.command('asi <link>'))
    .description('list the AS-Interface slaves, planned against found; exits 1 if the bus has faults')
    .option(
      '--master <position>',
      'only the master at this position of the rack',
      wholeNumberFrom(1, LAST_MASTER_POSITION),
    )
    .option(
      '--parameter <slave[=value]>',
      'read a slave’s parameter, as 5B, or write it, as 5B=3',
      parseParameter,
    )
    .addOption(onOrOff('--offline', 'enter or leave Offline mode').conflicts(['parameter', 'dataExchange']))
    .addOption(onOrOff('--data-exchange', 'turn data exchange on or off').conflicts('parameter'))
    .addOption(yesOption())
    .action((link: string, flags: AsiFlags) => {
      const change = changeIn(flags)
      if (change) terminal.requireWayToConsent(flags.yes, change)
      return withLink(terminal, link, flags, { run: (linked) => run(terminal, linked, flags) })
    })
}

async function run(terminal: Terminal, linked: Linked, flags: AsiFlags): Promise<void> {
  const { session } = linked.connection
  const all = await AsiBus.findAll(session)
  const buses = all.filter(({ position }) => position === (flags.master ?? position))
  const [mode, change, { parameter }] = [modeIn(flags), changeIn(flags), flags]
  if (!mode && !parameter && buses.length > 0) return list(terminal, linked, buses)
  if (buses.length !== 1) {
    const positions = all.map(({ position }) => position).join(' and ')
    throw new UsageError(
      `The agent has AS-Interface masters at position ${positions}.`,
      'Choose one with --master.',
    )
  }
  const [bus] = buses
  if (change) {
    await terminal.requireConsent(flags.yes, change)
    session.armed = true
  }
  if (mode) {
    await bus.setMode(mode)
    terminal.result({ master: bus.position, [mode.name]: mode.isOn }, 'Done.')
  } else if (parameter) {
    const { address, value } = parameter
    if (value !== undefined) await bus.writeParameter(address, value)
    const found = value ?? (await bus.readParameter(address))
    terminal.result({ master: bus.position, address, parameter: found }, `${address}: parameter ${found}`)
  }
}

async function list(terminal: Terminal, { project, connection }: Linked, buses: AsiBus[]): Promise<void> {
  const plans = project ? busesOf(controllerAt(project, connection.link)) : []
  const surveys = await Promise.all(
    buses.map(async (bus) => {
      const planned = plans.find(({ position }) => position === bus.position)?.slaves ?? []
      const reading = await bus.read()
      return { position: bus.position, planned, flags: reading.flags, ...diagnose(planned, reading) }
    }),
  )
  const slaves = surveys.flatMap(({ position, planned, slaves }) =>
    slaves.map((slave) => ({ ...slave, master: position, name: nameAt(planned, slave.address) || null })),
  )
  const masters = surveys.map(({ position, flags, notes }) => ({ position, flags, notes }))
  terminal.result({ slaves, masters }, surveys.map(describe).join('\n\n'))
  if (!surveys.every(({ isHealthy }) => isHealthy)) process.exitCode = 1
}

function describe(survey: BusStatus & { position: number; planned: Slave[] }): string {
  const { position, planned, slaves, notes, isHealthy } = survey
  const active = slaves.filter((slave) => slave.active).length
  const plan = planned.length > 0 ? `${planned.length} planned` : 'no plan to compare with'
  const rows = slaves.map(
    ({ address, diagnosis }) =>
      `  ${address.padEnd(5)}${nameAt(planned, address).padEnd(15)}${diagnosis ? DIAGNOSES[diagnosis].title : 'Active'}`,
  )
  const explained = new Set(slaveFaults(survey).map(({ diagnosis }) => DIAGNOSES[diagnosis]))
  return [
    `Master ${position}: ${active} active, ${plan}.${isHealthy ? ' No faults.' : ''}`,
    ...rows,
    ...notes.map(({ title, remedy }) => `\n${title}\n  ${remedy}`),
    ...[...explained].map(({ title, evidence, remedy }) => `\n${title}\n  ${evidence}\n  ${remedy}`),
  ].join('\n')
}

function nameAt(planned: readonly Slave[], address: SlaveAddress): string {
  return planned.find((slave) => slave.address === address)?.name ?? ''
}

function modeIn(flags: AsiFlags): Mode | undefined {
  const name = (['offline', 'dataExchange'] as const).find((each) => flags[each] !== undefined)
  return name && { name, isOn: flags[name] === 'on' }
}

/** What the flags would change, in words. */
function changeIn(flags: AsiFlags): string | undefined {
  const [mode, { parameter }] = [modeIn(flags), flags]
  if (mode) return MODE_EFFECTS[mode.name][mode.isOn ? 'on' : 'off']
  return parameter?.value === undefined
    ? undefined
    : `set the parameter of slave ${parameter.address} to ${parameter.value}`
}

function parseParameter(text: string): ParameterFlag {
  const [slave, value, extra] = text.split('=')
  const address = parseSlaveAddress(slave)
  if (!address || extra !== undefined)
    throw new InvalidArgumentError('Give a slave from 1A to 31B, as 5B or 5B=3.')
  return { address, value: value === undefined ? undefined : wholeNumberFrom(0, 15)(value) }
}
