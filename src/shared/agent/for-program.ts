import { mastersOf } from '../hardware/masters'
import { partsOf, terminalsOf } from '../hardware/rack'
import { parseProgram } from '../il/parse/parse'
import { referencesOf } from '../il/references'
import type { Program } from '../il/syntax'
import { currentValueOf, parseVariable, type Variable } from '../il/variable'
import type { Controller, Project } from '../project/project'
import { BUS_PARTS } from './bus-layout'
import { busObjectsOf } from './bus-objects'
import { reviewAgent } from './findings'
import { coreSlot } from './layout'
import { ownInstructions } from './listing'
import {
  type AgentPlan,
  analogWordsOf,
  dialectOfController,
  planAgent,
  settingsOf,
  wholeObjects,
} from './plan'
import { MAX_MIRRORED } from './settings'

export function programOf(controller: Controller): Program | undefined {
  return controller.program && parseProgram(controller.program.listing, dialectOfController(controller))
}

/** `mirror`, and after it what the program uses that neither Modbus nor the core reaches. */
export function withProgramObjects(
  mirror: readonly string[],
  program: Program,
  { base }: AgentPlan,
): string[] {
  const used = ownInstructions(program)
    .filter(({ kind }) => kind !== 'faulty')
    .flatMap((instruction): Variable[] => {
      if (instruction.kind === 'step') return [parseVariable(`%X${instruction.number}`) ?? []].flat()
      if (instruction.kind === 'pin') return [currentValueOf(instruction.block) ?? []].flat()
      return referencesOf(instruction).map(({ variable }) => variable)
    })
    .filter((each) => each.family !== 'SW' && !coreSlot(each, base))
  const chosen = mirror.flatMap((name) => parseVariable(name) ?? [])
  return wholeObjects([...chosen, ...used])
    .slice(0, MAX_MIRRORED)
    .map(({ name }) => name)
}

/** `mirror`, and after it what the analog channels in use need. */
export function withAnalogWords(mirror: readonly string[], controller: Controller): string[] {
  return extended(mirror, analogWordsOf(controller))
}

/** `mirror`, and after it the modules' discrete terminals and the slaves' channels, for the I/O check. */
export function withRackTerminals(mirror: readonly string[], controller: Controller): string[] {
  return extended(mirror, [...moduleBitsOf(controller), ...busObjectsOf(controller)])
}

export function moduleBitsOf(controller: Controller): Variable[] {
  return partsOf(controller)
    .filter(({ position }) => position > 0)
    .flatMap((part) => terminalsOf(controller.profile, part).flat())
    .flatMap(({ name }) => parseVariable(name) ?? [])
    .filter(({ type }) => type === 'bit')
}

/** `mirror`, and after it those of `added` that it lacks. */
export function extended(mirror: readonly string[], added: readonly Variable[]): string[] {
  const present = new Set(mirror.map((name) => parseVariable(name)?.key))
  const missing = wholeObjects([...added]).filter(({ key }) => !present.has(key))
  return [...mirror, ...missing.map(({ name }) => name)].slice(0, MAX_MIRRORED)
}

/** A copy of the project for the simulator, whose agent is placed by itself and shows all that the program uses. */
export function forSimulation(project: Project): Project {
  const [first, ...others] = project.controllers
  if (!dialectOfController(first)) return { ...project }
  const program = programOf(first)
  const settings = settingsOf(project, first)
  const chosen = withRackTerminals(withAnalogWords(settings.mirror, first), first)
  const mirror = program ? withProgramObjects(chosen, program, planAgent(project, first)) : chosen
  const simulation = first.simulation ?? {
    allocatedWords: program ? 1 : 3000,
    scanMs: 10,
    memory: {},
    plants: [],
  }
  const ofMasters = mastersOf(first).map(({ bus }) => BUS_PARTS[bus])
  const parts = [...new Set([...settings.parts, ...ofMasters])]
  const wanted = { ...first, simulation, agent: { ...settings, parts, mirror } }
  const { freeStart = settings.start } = reviewAgent(project, wanted, planAgent(project, wanted), program)
  return { ...project, controllers: [{ ...wanted, agent: { ...wanted.agent, start: freeStart } }, ...others] }
}
