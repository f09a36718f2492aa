import { resolveNetwork } from '@shared/canopen/plan/network'
import { MAX_NODE_ID } from '@shared/canopen/protocol/frame'
import { isAdapterLink, parseAdapterLink, simulatedExampleOf } from '@shared/link/adapter-link'
import { controllerAt } from '@shared/project/connections'
import { workerAnalyst } from '../../../services/analysis/worker-analyst'
import { type CanAdapter, openAdapter, throughAgent } from '../../../services/canopen/open'
import type { CanopenService } from '../../../services/canopen/service'
import { simulatedAdapter } from '../../../services/canopen/simulated'
import type { Job } from '../../../services/canopen/transport'
import { createEnvironment } from '../../../services/environment'
import { exampleProject, simulates } from '../../../services/project/examples'
import { loadProject } from '../../../services/project/project-file'
import { dataFolder } from '../../../system/files'
import { type LinkOptions, offerRestore, withLink } from '../linked'
import { wholeNumberFrom } from '../options'
import type { Terminal } from '../terminal'

export interface OnBus {
  service: CanopenService
  /** The same service, where the link is an adapter. */
  adapter?: CanAdapter
  /** Arms writing, given `--yes` or a yes typed here. */
  consent(): Promise<void>
}

export const nodeIdFrom = (text: string): number => wholeNumberFrom(1, MAX_NODE_ID)(text)

/** `change` says what the command would do to a device. With no way to consent to it, nothing is opened. */
export async function withBus(
  terminal: Terminal,
  link: string,
  options: LinkOptions & { change?: string },
  run: (bus: OnBus) => Promise<void>,
): Promise<void> {
  const { change, yes } = options
  if (change) terminal.requireWayToConsent(yes, change)
  const consent = (): Promise<void> => terminal.requireConsent(yes, change ?? 'change a device')
  if (isAdapterLink(link)) return onAdapter(terminal, link, options, consent, run)
  return withLink(terminal, link, options, {
    run: async (linked) => {
      await offerRestore(terminal, linked, link)
      const { connection, environment, project } = linked
      const network = project && resolveNetwork(project, controllerAt(project, connection.link))
      const arm = async (): Promise<void> => {
        await consent()
        connection.session.armed = true
      }
      await run({ service: throughAgent(connection, { ...environment, plan: () => network }), consent: arm })
    },
  })
}

export function progressOn(terminal: Terminal, signal?: AbortSignal): Job {
  return {
    signal,
    onProgress: ({ text, done, total }) => terminal.progress('', () => `${text} (${done} of ${total})`),
  }
}

async function onAdapter(
  terminal: Terminal,
  link: string,
  options: LinkOptions,
  consent: () => Promise<void>,
  run: (bus: OnBus) => Promise<void>,
): Promise<void> {
  const example = simulatedExampleOf(parseAdapterLink(link))
  const given = options.project === undefined ? undefined : await loadProject(options.project)
  const isOwn = given && (example === 'project' || simulates(given, example ?? ''))
  const simulated = example === undefined ? undefined : isOwn ? given : exampleProject(example)
  const project = given ?? simulated
  const controller = project?.controllers.find(({ canopen }) => canopen)
  const network = project && controller && resolveNetwork(project, controller)
  const { journal } = createEnvironment(dataFolder(), workerAnalyst(), (problem) => terminal.problem(problem))
  let isArmed = false
  const adapter = await openAdapter(parseAdapterLink(link, network && 1000 * network.bitRateKbit), {
    journal,
    plan: () => network,
    isArmed: () => isArmed,
    stream: simulated && simulatedAdapter(simulated),
  })
  const arm = async (): Promise<void> => {
    await consent()
    isArmed = true
  }
  const early = adapter.warnings
  for (const warning of early) terminal.problem(warning)
  try {
    await run({ service: adapter, adapter, consent: arm })
  } finally {
    for (const warning of early.length === 0 ? adapter.warnings : []) terminal.problem(warning)
    await adapter.close()
  }
}
