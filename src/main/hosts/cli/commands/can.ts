import type { BusStatus, EmergencyRecord, IdentityCheck } from '@shared/canopen/bring-up'
import { formatObject, hexDigits } from '@shared/canopen/dictionary'
import { describeProfile, formatIdentifier } from '@shared/canopen/protocol/device'
import { ALL_NODES, describeTarget, NMT_COMMAND_NAMES, type NmtCommand } from '@shared/canopen/protocol/nmt'
import { parseDataType, parseObjectAddress } from '@shared/canopen/protocol/object-text'
import { FerruleError, toProblem, UsageError } from '@shared/problem'
import { Argument, type Command } from 'commander'
import { stopSignal } from '../../stop-signals'
import { PartialResult } from '../describe-result'
import { type LinkOptions, withLinkOptions } from '../linked'
import { yesOption } from '../options'
import type { Terminal } from '../terminal'
import { nodeIdFrom, type OnBus, progressOn, withBus } from './can-link'
import { addMappingCommands } from './can-mapping'
import { addMonitorCommand } from './can-monitor'

export function addCanCommands(program: Command, terminal: Terminal): void {
  const can = program
    .command('can')
    .description(
      'CANopen, through the controller’s agent or an adapter such as slcan:/dev/ttyACM0?bitrate=250000',
    )
    .allowExcessArguments()
    .action(() => {
      const names = can.commands.map((command) => command.name()).join(', ')
      throw new UsageError(
        'Say what to do on the CANopen bus.',
        `Use one of ${names}, as in: ferrule can scan sim:canopen-drive`,
      )
    })
  const add = (name: string): Command => withLinkOptions(can.command(name).allowExcessArguments(false))
  add('scan <link>')
    .description('list the nodes, and compare each with its EDS file')
    .action((link: string, options: LinkOptions) =>
      withBus(terminal, link, options, (bus) => scan(terminal, bus)),
    )
  add('status <link>')
    .description('the master’s status, each node’s state, and the history of a node that reports an error')
    .action((link: string, options: LinkOptions) =>
      withBus(terminal, link, options, (bus) => status(terminal, bus)),
    )
  add('sdo <link>')
    .argument('<node>', 'its id', nodeIdFrom)
    .argument('<object...>', 'in hexadecimal: 1018:01 reads, and 6042:00=900 writes and reads back')
    .description('read or write objects')
    .option(
      '--type <type>',
      'u8, u16, u32, i8, i16, i32, f32, text or bytes; left out, the EDS file or the node says',
    )
    .addOption(yesOption())
    .action((link: string, nodeId: number, texts: string[], options: LinkOptions & { type?: string }) =>
      sdo(terminal, link, nodeId, texts, options),
    )
  add('nmt <link>')
    .addArgument(new Argument('<command>').choices(NMT_COMMAND_NAMES))
    .argument('<node>', 'its id, or "all"', (text) => (text === 'all' ? ALL_NODES : nodeIdFrom(text)))
    .description('start, stop or reset nodes')
    .addOption(yesOption())
    .action((link: string, command: NmtCommand, nodeId: number, options: LinkOptions) => {
      const change = `send "${command}" to ${describeTarget(nodeId)}`
      return withBus(terminal, link, { ...options, change }, async ({ service, consent }) => {
        await consent()
        stopSignal()
        const result = await service.nmt(command, nodeId)
        terminal.result(result, result.text)
      })
    })
  addMonitorCommand(add, terminal)
  addMappingCommands(add, terminal)
}

async function scan(terminal: Terminal, { service }: OnBus): Promise<void> {
  const result = await service.scan(progressOn(terminal))
  const { nodes, missing, warnings } = result
  const forPeople = nodes.map(describeNode).join('\n')
  const wrong = nodes
    .filter(({ match }) => match === 'other-device')
    .map(({ id }) => `node ${id} is another device`)
  const faults = [...missing.map((id) => `node ${id} is missing`), ...wrong]
  const failure = warnings.find(({ code }) => code !== 'other-master')
  if (failure) throw new PartialResult(failure, result, forPeople)
  if (faults.length > 0) {
    const title = `The bus is not as planned: ${faults.join(', ')}.`
    throw new PartialResult(
      { code: 'not-as-planned', title, remedy: 'Check each one’s power, cable, node id and bit rate.' },
      result,
      forPeople,
    )
  }
  terminal.result(result, forPeople)
}

function describeNode(node: IdentityCheck): string {
  const { id, vendorId, productCode, revision, deviceType, deviceName, match, text } = node
  const facts = [
    `vendor ${formatIdentifier(vendorId)}, product ${formatIdentifier(productCode)}, revision ${formatIdentifier(revision)}`,
    deviceType !== null && describeProfile(deviceType),
    deviceName,
    (match !== 'unchecked' || deviceType === null) && text,
  ]
  return `Node ${String(id).padEnd(4)}${facts.filter(Boolean).join('  ')}`
}

async function status(terminal: Terminal, { service, adapter }: OnBus): Promise<void> {
  const found = await (adapter ? adapter.survey() : service.status())
  const errors: EmergencyRecord[] = []
  for (const { id } of found.nodes.filter(({ hasError }) => hasError))
    errors.push(...(await service.errorHistory(id)))
  const [result, forPeople] = [{ ...found, errors }, describeStatus(found, errors)]
  const troubled = found.nodes.find(({ remedy }) => remedy)
  const problem = troubled
    ? { code: 'node-fault', title: `Node ${troubled.id}: ${troubled.text}.`, remedy: troubled.remedy ?? '' }
    : found.warnings.find(({ code }) => code !== 'other-master')
  if (problem) throw new PartialResult(problem, result, forPeople)
  terminal.result(result, forPeople)
}

function describeStatus({ master, nodes }: BusStatus, errors: EmergencyRecord[]): string {
  const lines = nodes.flatMap(({ id, name, text }) => [
    `Node ${String(id).padEnd(4)}${name ? `${name}: ` : ''}${text}`,
    ...errors
      .filter(({ nodeId }) => nodeId === id)
      .map((error) => `         ${hexDigits(error.code, 4)}h ${error.name}`),
  ])
  const first = master
    ? [`Master   ${[`${master.text} (${master.address}).`, ...master.faults].join(' ')}`]
    : []
  return [...first, ...(lines.length > 0 ? lines : ['No node is there.'])].join('\n')
}

function sdo(
  terminal: Terminal,
  link: string,
  nodeId: number,
  texts: string[],
  options: LinkOptions & { type?: string },
): Promise<void> {
  const dataType = options.type === undefined ? undefined : parseDataType(options.type)
  const requests = texts.map((text) => {
    const [object, typed] = text.split(/=(.*)/s)
    return {
      request: { nodeId, ...parseObjectAddress(object), dataType },
      typed: typed as string | undefined,
    }
  })
  const written = requests
    .filter(({ typed }) => typed !== undefined)
    .map(({ request }) => formatObject(request))
  const change = written.length > 0 ? `write ${written.join(', ')} of node ${nodeId}` : undefined
  return withBus(terminal, link, { ...options, change }, async ({ service, consent }) => {
    if (change) {
      await consent()
      // From here Ctrl-C lets the writes finish, so that each is read back and journalled.
      stopSignal()
    }
    const values: Record<string, number | string> = {}
    const lines: string[] = []
    for (const { request, typed } of requests) {
      const doing =
        typed === undefined
          ? service.readObject(request)
          : service.writeObject(request, typed, 'Command line')
      const { name, value, text, bytes, meaning } = await doing.catch((error) => {
        throw lines.length > 0
          ? new PartialResult(toProblem(error), values, lines.join('\n'))
          : FerruleError.from(toProblem(error))
      })
      const inHex = typeof value === 'number' && `0x${bytes.split(' ').reverse().join('')}`
      const notes = [inHex, meaning].filter(Boolean).join(', ')
      values[formatObject(request)] = value
      lines.push(`${formatObject(request)}${name ? ` ${name}` : ''} = ${text}${notes && ` (${notes})`}`)
    }
    terminal.result(values, lines.join('\n'))
  })
}
