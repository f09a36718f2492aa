import type { Unfinished } from '@shared/api/state'
import { parseLink } from '@shared/link/link-spec'
import { toProblem } from '@shared/problem'
import type { Project } from '@shared/project/project'
import { type Command, Option } from 'commander'
import { workerAnalyst } from '../../services/analysis/worker-analyst'
import { type OpenConnection, openConnection } from '../../services/connection/open-connection'
import { createEnvironment, type Environment } from '../../services/environment'
import { loadProject } from '../../services/project/project-file'
import { findUnfinished, restoreUnfinished } from '../../services/safety/restore'
import { dataFolder } from '../../system/files'
import type { Terminal } from './terminal'

export interface LinkOptions {
  project?: string
  speed?: number
  yes?: boolean
}

export interface Linked {
  connection: OpenConnection
  environment: Environment
  /** From `--project`, or the example's own on a `sim:` link. */
  project?: Project
}

/** The oven's quarter of an hour passes in about four seconds. */
const SIMULATED_SPEED = 250

export function withLinkOptions(command: Command): Command {
  return command
    .option('--project <file>', 'take addresses and limits from this project')
    .addOption(new Option('--controller <profile>', 'the kind of controller').choices(['twido']))
}

export async function withLink<T>(
  terminal: Terminal,
  link: string,
  options: LinkOptions,
  job: (linked: Linked) => Promise<T>,
): Promise<T> {
  const spec = parseLink(link)
  const project = options.project === undefined ? undefined : await loadProject(options.project)
  const environment = createEnvironment(dataFolder(), workerAnalyst(), (problem) => terminal.problem(problem))
  const connection = openConnection(spec, {
    ...environment,
    project,
    speed: options.speed ?? SIMULATED_SPEED,
  })
  try {
    return await job({ connection, environment, project: project ?? connection.simulator?.project })
  } finally {
    await connection.close()
  }
}

export function describeUnfinished({ purpose, startedAt, changes }: Unfinished): string {
  const lines = changes.map(
    ({ address, now, before }) => `  ${address} is ${Number(now)}, and was ${Number(before)}`,
  )
  return [
    `A ${purpose} that began at ${startedAt} was interrupted, and the loop was not put back:`,
    ...lines,
  ].join('\n')
}

/** Every connection offers this. It never stands in the way of the command that the user asked for. */
export async function offerRestore(terminal: Terminal, linked: Linked, link: string): Promise<void> {
  const { connection, environment } = linked
  const unfinished = await findUnfinished(connection, environment.restorePoints).catch((error) => {
    if (toProblem(error).code !== 'damaged-restore-point') throw error
    terminal.problem(toProblem(error))
  })
  if (!unfinished) return
  terminal.message(describeUnfinished(unfinished))
  if (terminal.canAsk && (await terminal.ask('Restore these values now?'))) await restoreNow(terminal, linked)
  else terminal.message(`To restore them: ferrule recover "${link}" --yes`)
}

export async function restoreNow(terminal: Terminal, { connection, environment }: Linked): Promise<void> {
  const wasArmed = connection.session.armed
  connection.session.armed = true
  await restoreUnfinished(connection, environment.restorePoints)
  connection.session.armed = wasArmed
  terminal.message('Restored.')
}
