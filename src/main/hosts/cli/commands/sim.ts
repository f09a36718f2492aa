import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { MAX_SIMULATED_SPEED } from '@shared/api/contract'
import { FerruleError } from '@shared/problem'
import type { Command } from 'commander'
import { runSimulator } from '../../../services/connection/run-simulator'
import { exampleProject, isExample } from '../../../services/project/examples'
import { loadProject } from '../../../services/project/project-file'
import { stopSignal } from '../../stop-signals'
import { numberFrom, portNumber } from '../options'
import type { Terminal } from '../terminal'

/** Modbus's own port, 502, needs privileges. */
const USUAL_PORT = 5020

export function addSimCommand(program: Command, terminal: Terminal): void {
  program
    .command('sim <example|project>')
    .description('run the simulator for any Modbus client, until Ctrl-C')
    .option(
      '--tcp <port>',
      `answer Modbus TCP on 127.0.0.1 (${USUAL_PORT} without --serial; 0 picks one)`,
      portNumber,
    )
    .option('--serial <path>', 'answer Modbus RTU at 19200 8N1')
    .option('--speed <n>', 'times real time', numberFrom(0.01, MAX_SIMULATED_SPEED), 1)
    .action(
      async (source: string, { tcp, serial, speed }: { tcp?: number; serial?: string; speed: number }) => {
        const isFile = !isExample(source) && (existsSync(source) || source.endsWith('.json'))
        const project = isFile ? await loadProject(source) : exampleProject(source)
        const portLost = new AbortController()
        const simulator = await runSimulator(project, {
          tcpPort: tcp ?? (serial === undefined ? USUAL_PORT : undefined),
          serialPath: serial,
          speed,
          onPortLost: () => portLost.abort(),
        })
        const stop = stopSignal()
        terminal.result(
          { links: simulator.links },
          `Simulating ${project.name} on\n${simulator.links.join('\n')}`,
        )
        await Promise.race([once(stop, 'abort'), once(portLost.signal, 'abort')])
        await simulator.close()
        if (!stop.aborted)
          throw new FerruleError('link-lost', `${serial} went away.`, 'Plug it in and start again.')
      },
    )
}
