import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { MAX_SIMULATED_SPEED } from '@shared/api/contract'
import { CLEAN_BENCH, LINE_FAULT_NAMES, type LineFault } from '@shared/link/line-faults'
import { FerruleError, UsageError } from '@shared/problem'
import { type Command, InvalidArgumentError } from 'commander'
import { runSimulator } from '../../../services/connection/run-simulator'
import { exampleProject, isExample } from '../../../services/project/examples'
import { stopSignal } from '../../stop-signals'
import { numberFrom, portNumber, wholeNumberFrom } from '../options'
import { projectFrom, withQuickStartLoop } from '../project-source'
import type { Terminal } from '../terminal'

/** Modbus's own port, 502, needs privileges. */
const USUAL_PORT = 5020

interface SimOptions {
  tcp?: number
  rtuTcp?: number
  serial?: string
  slcan?: string
  master: boolean
  ascii?: boolean
  modem?: boolean
  speed: number
  faults?: LineFault[]
  oneIn: number
  late: number
}

export function addSimCommand(program: Command, terminal: Terminal): void {
  program
    .command('sim <example|project>')
    .description('run the simulator for any Modbus client, until Ctrl-C')
    .option(
      '--tcp <port>',
      `answer Modbus TCP on 127.0.0.1 (${USUAL_PORT} if nothing else is given; 0 picks one)`,
      portNumber,
    )
    .option('--rtu-tcp <port>', 'answer raw RTU frames on 127.0.0.1, as a serial server does', portNumber)
    .option('--serial <path>', 'answer Modbus RTU at 19200 8N1')
    .option('--ascii', 'on the serial port, answer Modbus ASCII instead')
    .option('--modem', 'on the serial port, be a modem that must be dialled first')
    .option('--slcan <path>', 'be an SLCAN adapter on the simulated CANopen bus')
    .option('--no-master', 'take the CANopen master off its bus, leaving the nodes to the adapter')
    .option('--speed <n>', 'times real time', numberFrom(0.01, MAX_SIMULATED_SPEED), 1)
    .option('--faults <list>', `disturb replies: ${LINE_FAULT_NAMES.join(', ')}`, faultList)
    .option(
      '--one-in <n>',
      'how many requests there are to each fault',
      wholeNumberFrom(1, 1000),
      CLEAN_BENCH.oneIn,
    )
    .option('--late <ms>', 'how late a late reply is', wholeNumberFrom(1, 120_000), CLEAN_BENCH.lateMs)
    .action((source: string, options: SimOptions) => simulate(terminal, source, options))
}

async function simulate(terminal: Terminal, source: string, options: SimOptions): Promise<void> {
  const { tcp, rtuTcp, serial, slcan, master, ascii, modem, speed, faults = [], oneIn, late } = options
  if (serial === undefined && (ascii || modem))
    throw new UsageError('--ascii and --modem are for a serial port.', 'Add --serial PATH.')
  const isFile = !isExample(source) && (existsSync(source) || source.endsWith('.json'))
  const project = isFile
    ? withQuickStartLoop(terminal, (await projectFrom(source)).project)
    : exampleProject(source)
  const portLost = new AbortController()
  const simulator = await runSimulator(project, {
    tcpPort: tcp ?? ((serial ?? rtuTcp ?? slcan) === undefined ? USUAL_PORT : undefined),
    rtuTcpPort: rtuTcp,
    serial:
      serial === undefined
        ? undefined
        : { path: serial, framing: ascii ? 'ascii' : 'rtu', behindModem: modem },
    slcanPath: slcan,
    unplugsMaster: !master,
    speed,
    bench: { ...CLEAN_BENCH, faults, oneIn, lateMs: late },
    onPortLost: () => portLost.abort(),
  })
  const stop = stopSignal()
  terminal.result({ links: simulator.links }, `Simulating ${project.name} on\n${simulator.links.join('\n')}`)
  await Promise.race([once(stop, 'abort'), once(portLost.signal, 'abort')])
  await simulator.close()
  if (!stop.aborted)
    throw new FerruleError(
      'link-lost',
      `${[serial, slcan].filter(Boolean).join(' or ')} went away.`,
      'Plug it in and start again.',
    )
}

function faultList(text: string): LineFault[] {
  return text.split(',').map((name) => {
    const fault = LINE_FAULT_NAMES.find((known) => known === name.trim())
    if (!fault) throw new InvalidArgumentError(`Choose from ${LINE_FAULT_NAMES.join(', ')}.`)
    return fault
  })
}
