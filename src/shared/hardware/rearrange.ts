import { UsageError } from '../problem'
import type { Controller, Project } from '../project/project'
import { controllersWith } from '../project/project'
import { followRows } from '../project/rows'
import { mastersOf } from './masters'

/** A module's terminals and bus objects, in either spelling, and a Twido's status word and instruction for it. */
const ON_A_MODULE =
  /(%[IQ]W?0\.)(\d+)(?=\.\d)|(%[IQ]W?)(\d+)(?=\.\d+(?![.\d]))|(%[IQ](?:A|WA|WC[DF]?|WS))(\d+)(?=\.)|(%SW8|(?:ASI|CAN)_CMD\s*)([1-7])(?!\d)/gi

export type Sections = Pick<Project, 'controllers' | 'loops' | 'watchTables' | 'trends'>

/** Moves a module. Every address in the project that names it, or a module that gives way, follows. */
export function moveModule(project: Project, controller: Controller, from: number, to: number): Sections {
  const modules = [...(controller.modules ?? [])]
  if (!modules[from - 1] || !modules[to - 1])
    throw new UsageError(`The rack has no position ${Math.max(from, to)}.`, 'Look at the rack again.')
  const order = modules.map((_, at) => at + 1)
  for (const list of [modules, order] as unknown[][]) list.splice(to - 1, 0, ...list.splice(from - 1, 1))
  const positionOf = (position: number): number => order.indexOf(position) + 1 || position
  const follow = (text: string): string => renumbered(text, controller, positionOf)
  return renamedAddresses(project, { ...withBuses(controller, positionOf), modules }, follow)
}

/** The project with this controller in it, and with `follow` applied wherever one of its addresses can stand. */
export function renamedAddresses(
  project: Project,
  controller: Controller,
  follow: (text: string) => string,
): Sections {
  return {
    controllers: controllersWith(project, followed(controller, follow)),
    loops: project.loops.map((loop) =>
      loop.controller === controller.id ? { ...loop, addresses: mapValues(loop.addresses, follow) } : loop,
    ),
    watchTables: project.watchTables,
    ...followRows(project, controller.id, (rows) =>
      rows.map((row) => ({ ...row, address: follow(row.address) })),
    ),
  }
}

/**
 * Its symbols, settings and results go with it. What the program, a loop or a table says of it is left naming
 * the empty position at the end, where it cannot pass for the next module's.
 */
export function removeModule(project: Project, controller: Controller, position: number): Sections {
  const last = controller.modules?.length ?? 0
  const moved = moveModule(project, controller, position, last)
  const stays = (address: string): boolean =>
    renumbered(address, controller, (each) => (each === last ? 0 : each)) === address
  const kept = <T>(record: Record<string, T> | undefined): Record<string, T> | undefined =>
    record && Object.fromEntries(Object.entries(record).filter(([address]) => stays(address)))
  const wasCanopen = mastersOf(controller).some(
    (each) => each.bus === 'CANopen' && each.position === position,
  )
  const without = ({
    modules,
    symbols,
    analog,
    ioChecks,
    canopen,
    agent,
    simulation,
    ...rest
  }: Controller): Controller => ({
    ...rest,
    modules: modules?.slice(0, -1),
    symbols: symbols?.filter(({ address }) => stays(address)),
    analog: kept(analog),
    ioChecks: kept(ioChecks),
    canopen: wasCanopen ? undefined : canopen,
    agent: agent && { ...agent, mirror: agent.mirror.filter(stays) },
    simulation: simulation && { ...simulation, field: kept(simulation.field) },
  })
  return {
    ...moved,
    controllers: moved.controllers.map((each) =>
      each.id === controller.id ? withBuses(without(each), (at) => (at === last ? undefined : at)) : each,
    ),
  }
}

/** How many lines of the program name a position. */
export function linesNaming(controller: Controller, position: number): number {
  const names = (line: string): boolean =>
    renumbered(line, controller, (each) => (each === position ? 0 : each)) !==
    renumbered(line, controller, (each) => each)
  return controller.program?.listing.filter(names).length ?? 0
}

function renumbered(text: string, { profile }: Controller, positionOf: (position: number) => number): string {
  return text.replace(ON_A_MODULE, (whole: string, ...groups: (string | undefined)[]) => {
    const [prefix = '', digits] = groups.slice(0, 8).filter((group) => group !== undefined)
    const isForeign = profile !== 'twido' && /SW/i.test(prefix)
    return isForeign ? whole : `${prefix}${positionOf(Number(digits))}`
  })
}

function followed(controller: Controller, follow: (text: string) => string): Controller {
  const { symbols, analog, ioChecks, agent, program, simulation } = controller
  const rekeyed = <T>(record: Record<string, T>): Record<string, T> =>
    Object.fromEntries(Object.entries(record).map(([address, value]) => [follow(address), value]))
  return {
    ...controller,
    symbols: symbols?.map((symbol) => ({ ...symbol, address: follow(symbol.address) })),
    analog: analog && rekeyed(analog),
    ioChecks: ioChecks && rekeyed(ioChecks),
    agent: agent && { ...agent, mirror: agent.mirror.map(follow) },
    program: program && { ...program, listing: program.listing.map(follow) },
    simulation: simulation && {
      ...simulation,
      memory: rekeyed(simulation.memory),
      field: simulation.field && rekeyed(simulation.field),
      plants: simulation.plants.map(({ input, output, ...plant }) => ({
        ...plant,
        input: input && follow(input),
        output: output && follow(output),
      })),
    },
  }
}

/** AS-Interface plans and simulated cables are kept by their master's position. One that gets none goes. */
function withBuses(controller: Controller, positionOf: (position: number) => number | undefined): Controller {
  const { asi, simulation } = controller
  const moved = <T>(record: Record<string, T> | undefined): Record<string, T> | undefined =>
    record &&
    Object.fromEntries(
      Object.entries(record).flatMap(([from, value]) => {
        const to = positionOf(Number(from))
        return to === undefined ? [] : [[to, value]]
      }),
    )
  return {
    ...controller,
    asi: moved(asi),
    simulation: simulation && { ...simulation, asi: moved(simulation.asi) },
  }
}

function mapValues<T extends Record<string, string | null | undefined>>(
  record: T,
  change: (text: string) => string,
): T {
  return Object.fromEntries(Object.entries(record).map(([key, text]) => [key, text && change(text)])) as T
}
