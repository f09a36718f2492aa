import { z } from 'zod'
import { renamedAddresses, type Sections } from '../hardware/rearrange'
import { UsageError } from '../problem'
import { type Controller, controllersWith, type Project } from '../project/project'
import { symbolKey } from '../project/symbols'
import { ADDRESSES, byAddress, type SlaveAddress, USABLE_ADDRESSES } from './address'
import { busesOf, channelsOf, MASTER_REFERENCE } from './buses'
import { fullParameter, type SlaveProfile } from './profile'
import { MAX_NAME_LENGTH, refusalOf } from './rules'
import { type BusPlan, busSchema, type Slave, slaveAddressSchema, slaveSchema } from './settings'

/** One step of Undo on one master's plan. */
export const busEditSchema = z.discriminatedUnion('kind', [
  z.strictObject({ kind: z.literal('add'), slaves: z.array(slaveSchema).min(1).max(ADDRESSES.length) }),
  z.strictObject({
    kind: z.literal('change'),
    address: slaveAddressSchema,
    changes: slaveSchema
      .omit({ address: true })
      .partial()
      .extend({ milliamps: slaveSchema.shape.milliamps.nullable() }),
  }),
  z.strictObject({ kind: z.literal('move'), from: slaveAddressSchema, to: slaveAddressSchema }),
  z.strictObject({ kind: z.literal('remove'), address: slaveAddressSchema }),
  z.strictObject({ kind: z.literal('options'), changes: busSchema.omit({ slaves: true }).partial() }),
])
export type BusEdit = z.infer<typeof busEditSchema>

export function labelOf(edit: BusEdit): string {
  if (edit.kind === 'options') return 'the change of the bus’s options'
  if (edit.kind === 'add') return `adding slave ${edit.slaves.map(({ address }) => address).join(', ')}`
  if (edit.kind === 'move') return `moving slave ${edit.from}`
  return `${edit.kind === 'remove' ? 'removing' : 'the change of'} slave ${edit.address}`
}

/** Refuses what would break a rule. Symbols and every other use of a slave's channels move and go with it. */
export function editBus(project: Project, controller: Controller, position: number, edit: BusEdit): Sections {
  const found = busesOf(controller).find((bus) => bus.position === position)
  if (!found)
    throw new UsageError(
      `Position ${position} has no ${MASTER_REFERENCE}.`,
      'Add one on the Hardware screen.',
    )
  const { position: _, ...before } = found
  const after = edited(before, edit)
  const planned = {
    ...controller,
    asi: { ...controller.asi, [position]: { ...after, slaves: after.slaves.sort(byAddress) } },
  }
  if (edit.kind === 'move') {
    const channel = new RegExp(`(%[IQ]W?A${position}\\.)0?${edit.from}(?=\\.)`, 'gi')
    return renamedAddresses(project, planned, (text) => text.replace(channel, `$1${edit.to}`))
  }
  const gone = edit.kind === 'remove' ? channelsOf(position, slaveAt(before, edit.address)) : []
  const { loops, watchTables } = project
  return {
    controllers: controllersWith(
      project,
      without(
        planned,
        gone.map(({ key }) => key),
      ),
    ),
    loops,
    watchTables,
  }
}

export function firstFreeAddress(
  profile: SlaveProfile,
  slaves: readonly Slave[],
  from: SlaveAddress = '1A',
): SlaveAddress | undefined {
  const start = Math.max(0, USABLE_ADDRESSES.indexOf(from))
  const order = [...USABLE_ADDRESSES.slice(start), ...USABLE_ADDRESSES.slice(0, start)]
  return order.find((address) => !refusalOf({ address, profile }, slaves))
}

/** `name`, or with the next number that no slave has: BELT_1 is followed by BELT_2. */
export function freeName(name: string, slaves: readonly Slave[]): string {
  const taken = new Set(slaves.map((slave) => slave.name))
  const stem = name.replace(/_\d+$/, '')
  let candidate = name.slice(0, MAX_NAME_LENGTH)
  for (let number = 2; candidate !== '' && taken.has(candidate); number++)
    candidate = `${stem.slice(0, MAX_NAME_LENGTH - `_${number}`.length)}_${number}`
  return candidate
}

function edited(plan: BusPlan, edit: BusEdit): BusPlan {
  if (edit.kind === 'options') return { ...plan, ...edit.changes }
  if (edit.kind === 'add') return { ...plan, slaves: edit.slaves.reduce(joined, plan.slaves) }
  const old = slaveAt(plan, edit.kind === 'move' ? edit.from : edit.address)
  const others = plan.slaves.filter((slave) => slave !== old)
  if (edit.kind === 'remove') return { ...plan, slaves: others }
  if (edit.kind === 'move') return { ...plan, slaves: joined(others, { ...old, address: edit.to }) }
  const { milliamps = old.milliamps, ...changes } = edit.changes
  const slave = { ...old, ...changes, milliamps: milliamps ?? undefined }
  if (slave.profile === old.profile) return { ...plan, slaves: [...others, slave] }
  return {
    ...plan,
    slaves: joined(others, { ...slave, parameter: slave.parameter & fullParameter(slave.profile) }),
  }
}

function joined(slaves: Slave[], slave: Slave): Slave[] {
  const refusal = refusalOf(slave, slaves)
  if (refusal) throw new UsageError(refusal, 'The plan was not changed.')
  return [...slaves, slave]
}

function slaveAt({ slaves }: BusPlan, address: SlaveAddress): Slave {
  const slave = slaves.find((each) => each.address === address)
  if (!slave) throw new UsageError(`No slave is planned at ${address}.`, 'Look at the grid again.')
  return slave
}

/** The next slave at that address must not inherit these channels' symbols and results. */
function without(controller: Controller, keys: string[]): Controller {
  const { symbols, ioChecks, agent } = controller
  const stays = (address: string): boolean => !keys.includes(symbolKey(address))
  if (keys.length === 0) return controller
  return {
    ...controller,
    symbols: symbols?.filter(({ address }) => stays(address)),
    ioChecks: ioChecks && Object.fromEntries(Object.entries(ioChecks).filter(([address]) => stays(address))),
    agent: agent && { ...agent, mirror: agent.mirror.filter(stays) },
  }
}
