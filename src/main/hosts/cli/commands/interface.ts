import { once } from 'node:events'
import { existsSync } from 'node:fs'
import { UsageError } from '@shared/problem'
import type { Command } from 'commander'
import { workerAnalyst } from '../../../services/analysis/worker-analyst'
import { loadProject } from '../../../services/project/project-file'
import { dataFolder } from '../../../system/files'
import { RENDERER_FOLDER } from '../../paths'
import { stopSignal } from '../../stop-signals'
import { launchWindow } from '../launch-window'
import { portNumber } from '../options'
import type { Terminal } from '../terminal'

export function addInterfaceCommands(program: Command, terminal: Terminal): void {
  program
    .argument('[project]', 'open the window; without Electron or a display, do as serve')
    .action(async (project: string | undefined) => {
      if (project !== undefined && !existsSync(project) && !project.endsWith('.json')) {
        throw new UsageError(`"${project}" is neither a command nor a project file.`, 'See ferrule --help.')
      }
      if (project !== undefined) await loadProject(project)
      const obstacle = await launchWindow(project)
      if (obstacle === undefined) return
      terminal.message(`${obstacle}, so Ferrule is served to your browser instead.`)
      await serve(terminal, 0, project)
    })

  program
    .command('serve [project]')
    .description('serve the interface on 127.0.0.1 and print its address')
    .option('--port <n>', 'the port; left out, a free one is picked', portNumber, 0)
    .action(async (project: string | undefined, { port }: { port: number }) => {
      if (project !== undefined) await loadProject(project)
      await serve(terminal, port, project)
    })
}

async function serve(terminal: Terminal, port: number, project: string | undefined): Promise<void> {
  // Loaded here, so that no other command waits for them.
  const { Workbench } = await import('../../../services/workbench/workbench')
  const { startWebHost } = await import('../../web/server')
  const workbench = new Workbench({ folder: dataFolder(), analyst: workerAnalyst() })
  await workbench.start(project)
  const host = await startWebHost(workbench, RENDERER_FOLDER, port)
  const stop = stopSignal()
  terminal.message('Open this address in a browser. Ctrl-C stops the server.')
  terminal.result({ url: host.url }, host.url)
  await once(stop, 'abort')
  const problem = await workbench.shutDown()
  if (problem) terminal.problem(problem)
  await host.close()
}
