import type { Value } from '@shared/address/values'
import { planAgent } from '@shared/agent/plan'
import type { HandlersOf, Input } from '@shared/api/contract'
import type { LOOP_INPUTS, LoopReading, StateChange } from '@shared/api/pid'
import type { LoopSample } from '@shared/api/state'
import { PID_STATE } from '@shared/controllers/pid-states'
import { formatInUnits, OUTPUT_PERCENT, type Scale } from '@shared/format'
import type { Range } from '@shared/numbers'
import { usualLawOf } from '@shared/pid/law/laws'
import { changesTo, type LoopValues } from '@shared/pid/loop-values'
import { addedLoop, withoutLoop } from '@shared/pid/settings/loop-list'
import { type LoopRole, roleName } from '@shared/pid/settings/roles'
import { FerruleError, UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { OpenConnection } from '../connection/open-connection'
import type { Workspace } from '../project/workspace'
import { readLoop, sampleLoop } from '../tuning/loop-monitor'
import { controllerOf } from './bench-panel'
import type { LinkService } from './link-service'

const KEPT_STATES = 50

/** The list of loops, and their faceplates. */
export class LoopService {
  readonly handlers: HandlersOf<keyof typeof LOOP_INPUTS>
  /** By the state word's address. */
  private readonly states = new WeakMap<OpenConnection, Map<string, StateChange[]>>()

  constructor(
    private readonly link: LinkService,
    private readonly workspace: Workspace,
  ) {
    link.onLoopSample = (connection, loop, sample) => this.noteState(connection, loop, sample)
    const whenIdle = <T>(change: () => T): T => {
      link.requireIdle()
      return change()
    }
    this.handlers = {
      'loop.follow': () => void link.followLoop(),
      'loop.select': (id) => whenIdle(() => workspace.selectLoop(id)),
      'loop.save': (loop) => whenIdle(() => workspace.saveLoop(loop)),
      'loop.add': () => whenIdle(() => this.add()),
      'loop.remove': (id) => whenIdle(() => this.remove(id)),
      'loop.operate': (change) => this.operate(change),
      'loops.poll': () => this.poll(),
      'trend.last': (seconds) => link.trend(seconds),
      'bench.plant': (upset) => {
        const plant = controllerOf(link.connection).plants.get(workspace.loop.id)
        if (!plant)
          throw new UsageError('This loop has no simulated plant.', 'Connect to an example that has one.')
        plant.upset = { ...plant.upset, ...upset }
      },
    }
  }

  private async add(): Promise<void> {
    const { project, controller, loop: shown } = this.workspace
    const law = shown.controller === controller.id ? (shown.law ?? 'twido') : usualLawOf(controller.profile)
    const loop = addedLoop(project.loops, controller.id, law, planAgent(project, controller))
    await this.workspace.edit(
      { label: `adding ${loop.name}`, scope: 'loop' },
      { loops: [...project.loops, loop] },
    )
    this.workspace.selectLoop(loop.id)
  }

  private remove(id: string): Promise<void> {
    const { loops, tunings } = this.workspace.project
    const loop = this.workspace.requireLoop(id)
    if (loops.length === 1) throw new UsageError('A project keeps at least one loop.', 'Add another first.')
    return this.workspace.edit(
      { label: `removing ${loop.name}`, scope: 'loop' },
      {
        loops: withoutLoop(loops, loop),
        ...(tunings && { tunings: tunings.filter((each) => each.loop !== id) }),
      },
    )
  }

  private async poll(): Promise<LoopReading[]> {
    const { connection } = this.link
    const readings: LoopReading[] = []
    for (const loop of this.workspace.state.controllerLoops) {
      const sample = await sampleLoop(connection, loop, 'background')
      readings.push({ id: loop.id, sample, states: this.noteState(connection, loop, sample) })
    }
    return readings
  }

  private noteState(connection: OpenConnection, { addresses }: Loop, sample: LoopSample): StateChange[] {
    if (!addresses.state) return []
    const byAddress = this.states.get(connection) ?? new Map<string, StateChange[]>()
    const seen = byAddress.get(addresses.state) ?? []
    const read = sample.quality === 'good' ? sample.values.state : null
    // Both mean that the loop runs, and going between them would crowd phases and errors out of the history.
    const state = read === PID_STATE.atSetpoint ? PID_STATE.regulating : read
    if (state === null || state === seen[0]?.state) return seen
    const changes = [{ atMs: Date.now(), state }, ...seen].slice(0, KEPT_STATES)
    this.states.set(connection, byAddress.set(addresses.state, changes))
    return changes
  }

  private operate(change: Input<'loop.operate'>): Promise<void> {
    return this.link.runJob('write', async ({ connection, monitor: { loop } }) => {
      const values = await readLoop(connection, loop)
      const wanted = wantedBy(change, loop, values)
      const fixed = wanted.find(([role]) => !loop.addresses[role])
      if (fixed)
        throw new FerruleError(
          'constant',
          `${roleName(loop, fixed[0])} has no address.`,
          'Give it one in the settings.',
        )
      for (const { address, to } of changesTo(loop, values, wanted))
        await connection.session.write(address, to, `Faceplate of ${loop.name}`)
    })
  }
}

/** Going to manual first takes over the present output, so that it makes no bump. */
function wantedBy(change: Input<'loop.operate'>, loop: Loop, values: LoopValues): [LoopRole, Value][] {
  if ('setpoint' in change) return [['setpoint', within(change.setpoint, loop.measurement, loop.measurement)]]
  if ('manualOutput' in change)
    return [['manualOutput', within(change.manualOutput, values.outputLimits, OUTPUT_PERCENT)]]
  if ('mode' in change) return [['mode', change.mode]]
  const hold: [LoopRole, Value][] = change.manual && !values.manual ? [['manualOutput', values.output]] : []
  return [...hold, ['manual', change.manual]]
}

function within(counts: number, { min, max }: Range, scale: Scale): number {
  if (counts >= min && counts <= max) return counts
  throw new UsageError(
    `${formatInUnits(counts, scale)} is out of range.`,
    `Give ${formatInUnits(min, scale)} to ${formatInUnits(max, scale)}.`,
  )
}
