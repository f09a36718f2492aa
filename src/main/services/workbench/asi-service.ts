import type { ASI_INPUTS } from '@shared/api/asi'
import type { HandlersOf } from '@shared/api/contract'
import { editBus, labelOf } from '@shared/asi/edits'
import { FerruleError } from '@shared/problem'
import { AsiMaster } from '../../simulator/asi/master'
import { AsiBus } from '../asi/bus'
import { AsiMonitor } from '../asi/monitor'
import type { OpenConnection } from '../connection/open-connection'
import type { Workspace } from '../project/workspace'
import { processorOf } from './bench-panel'
import type { LinkService } from './link-service'

/** The AS-Interface screen's requests: the plan, the live bus, and the simulator's cable. */
export function asiHandlers(link: LinkService, workspace: Workspace): HandlersOf<keyof typeof ASI_INPUTS> {
  const monitors = new WeakMap<OpenConnection, Map<number, AsiMonitor>>()
  const monitorAt = (position: number): AsiMonitor => {
    const { connection } = link
    const own = monitors.get(connection) ?? new Map<number, AsiMonitor>()
    const isOpen = (): boolean => link.links.all.some((each) => each.connection === connection)
    const monitor =
      own.get(position) ?? new AsiMonitor(new AsiBus(connection.session, position), connection.clock, isOpen)
    monitors.set(connection, own.set(position, monitor))
    return monitor
  }
  const simulatedAt = (position: number): AsiMaster | undefined => {
    const master = processorOf(link.connection).masters.get(position)
    return master instanceof AsiMaster ? master : undefined
  }
  return {
    'asi.edit': ({ position, edit }) =>
      workspace.edit(
        { label: labelOf(edit) },
        editBus(workspace.project, workspace.controller, position, edit),
      ),
    'asi.saveProfiles': (asiProfiles) =>
      workspace.edit({ label: 'the change of your own profiles' }, { asiProfiles }),
    'asi.positions': async () =>
      (await AsiBus.findAll(link.connection.session)).map(({ position }) => position),
    'asi.live': (position) => monitorAt(position).look(),
    'asi.keep': ({ position, isKept }) => {
      monitorAt(position).isKept = isKept
    },
    'asi.clearTimeline': (position) => monitorAt(position).clearTimeline(),
    'asi.setMode': ({ position, ...mode }) =>
      link.runAlone('write', ({ session }) => new AsiBus(session, position).setMode(mode)),
    'asi.readParameter': ({ position, address }) =>
      new AsiBus(link.connection.session, position).readParameter(address),
    'asi.writeParameter': ({ position, address, value }) =>
      link.runAlone('write', ({ session }) => new AsiBus(session, position).writeParameter(address, value)),
    'asi.cable': (position) => simulatedAt(position)?.describe() ?? null,
    'asi.operateCable': ({ position, action }) => {
      const master = simulatedAt(position)
      if (!master)
        throw new FerruleError(
          'not-simulated',
          `The simulator has no master at position ${position}.`,
          'Download the plan to it.',
        )
      master.operate(action)
    },
  }
}
