import type { Claim } from '../agent/claims'
import { reviewAgent } from '../agent/findings'
import { programOf } from '../agent/for-program'
import type { ProjectParts } from '../agent/plan'
import { dialectOfController, planAgent } from '../agent/plan'
import { type UsedChannel, usedChannelsOf } from '../analog/channels'
import { checkFollowers } from '../analog/followers'
import { latestRecord } from '../analog/loop-check'
import { checkAnalog } from '../analog/rules'
import { checkScaling } from '../analog/scaling-words'
import { slaveChannelsOf } from '../asi/buses'
import { checkAsi } from '../asi/rules'
import { partsOf, terminalsOf } from '../hardware/rack'
import { checkRack } from '../hardware/rack-checks'
import { referencesOf } from '../il/references'
import type { Program } from '../il/syntax'
import { parseVariable } from '../il/variable'
import { latestModelOf, type TuningSummary } from '../pid/kept-tuning'
import { everyAddressOf } from '../pid/loop-values'
import { checkSettings } from '../pid/settings/setting-checks'
import { error, type Finding, warning } from './finding'
import { answersModbus, type Ports } from './ports'
import type { Controller } from './project'
import { checkSymbols } from './symbols'

const NAMED_LINES = 20

/** All that can be checked at the desk, errors first. `program` is the controller's own, parsed. */
export function checkController(
  project: ProjectParts & { tunings?: TuningSummary[] },
  controller: Controller,
  program: Program | undefined = programOf(controller),
): Finding[] {
  const taken = takenWords(project, controller, program)
  const channels = usedChannelsOf(controller)
  const findings = [
    ...checkRack(controller),
    ...checkPorts(controller.ports),
    ...checkAnalog(controller),
    ...channels.flatMap((channel) => checkScaling(controller, channel, taken)),
    ...channels.flatMap(checkRecord),
    ...checkFollowers(project.loops, controller),
    ...checkLoops(project, controller),
    ...checkAsi(controller),
    ...checkTerminals(project, controller, program),
    ...checkAgent(project, controller, program),
    ...(program?.faults ?? [])
      .slice(0, NAMED_LINES)
      .map(({ line, message, lacks }) => (lacks ? warning : error)(`Line ${line}`, `${message}.`)),
    ...checkSymbols(controller.symbols),
  ]
  return sortFindings(findings)
}

export function sortFindings(findings: Finding[]): Finding[] {
  return (['error', 'warning'] as const).flatMap((wanted) =>
    findings.filter(({ severity }) => severity === wanted),
  )
}

/** The memory words of the program, the loops and the agent. */
export function takenWords(
  project: ProjectParts,
  controller: Controller,
  program: Program | undefined,
): Claim[] {
  if (!dialectOfController(controller)) return []
  const plan = planAgent(project, controller)
  // A symbol is no use of a word: the scaled value may well have one.
  const { claims } = reviewAgent(project, { ...controller, symbols: [], analog: {} }, plan, program)
  return [
    ...claims,
    { first: plan.start, last: plan.start + plan.size - 1, by: 'the agent', isIndexed: false },
  ]
}

export function checkPorts(ports: Ports | undefined): Finding[] {
  const serial = (ports?.serial ?? []).flatMap((port) => (port?.mode ? port : []))
  return [
    ports?.ethernet?.modbusServerEnabled === false &&
      warning(
        'Ethernet',
        'The Modbus server is off, so the controller will not answer Ferrule on Ethernet. Turn it on in the vendor’s tool, and download.',
      ),
    serial.length > 0 &&
      !serial.some(answersModbus) &&
      warning(
        'Serial line',
        'No serial port is a Modbus slave, so the controller will not answer Ferrule on one.',
      ),
  ].filter((finding) => finding !== false)
}

function checkLoops(
  { loops: all, tunings }: Parameters<typeof checkController>[0],
  controller: Controller,
): Finding[] {
  const loops = all.filter((loop) => loop.controller === controller.id)
  return loops.flatMap((loop) =>
    checkSettings(loop, { controller, loops, dynamics: latestModelOf(loop, tunings) }),
  )
}

function checkRecord({ name, settings }: UsedChannel): Finding[] {
  const record = latestRecord(settings)
  if (record?.outdated)
    return [warning(name, 'Its settings have changed since its loop check. Check it again.')]
  return (record?.diagnoses ?? []).map(({ title }) => warning(name, `Its last loop check failed. ${title}`))
}

function checkAgent(project: ProjectParts, controller: Controller, program: Program | undefined): Finding[] {
  if (!controller.agent || !dialectOfController(controller)) return []
  const { findings } = reviewAgent(project, controller, planAgent(project, controller), program)
  return findings
    .filter(({ level }) => level === 'blocker')
    .map(({ title, remedy }) => error('Agent', `${title} ${remedy}`))
}

/** What names a terminal that the rack or a bus's plan does not have. Without a list of modules, only the base is judged. */
export function checkTerminals(
  { loops }: ProjectParts,
  controller: Controller,
  program: Program | undefined,
): Finding[] {
  const parts = partsOf(controller)
  const present = new Set(
    parts.flatMap((part) =>
      terminalsOf(controller.profile, part)
        .flat()
        .map(({ key }) => key),
    ),
  )
  const unknown = new Set(parts.filter(({ entry }) => !entry).map(({ position }) => String(position)))
  const uses = [
    ...(program?.instructions ?? [])
      .flatMap(referencesOf)
      .map(({ variable, line }) => ({ variable, by: `Line ${line}` })),
    ...loops
      .filter((loop) => loop.controller === controller.id)
      .flatMap((loop) =>
        everyAddressOf(loop).map((name) => ({ variable: parseVariable(name), by: loop.name })),
      ),
  ]
  const channels = slaveChannelsOf(controller)
  const planned = new Set(channels.map(({ key }) => key))
  const plannedMasters = new Set(channels.map(({ module = '' }) => Number.parseInt(module, 10)))
  const missing = new Map<string, Finding>()
  for (const { variable, by } of uses) {
    const { family = '', module = '', key = '', name = '' } = variable ?? {}
    const isJudged =
      /^[IQ]W?$/.test(family) &&
      !module.includes('.') &&
      !unknown.has(module) &&
      (module === '0' || controller.modules)
    if (isJudged && !present.has(key) && !missing.has(key))
      missing.set(key, error(name, `${by} uses it, but the rack has no such terminal.`))
    const isOnPlannedBus = /^[IQ]W?A$/.test(family) && plannedMasters.has(Number.parseInt(module, 10))
    if (isOnPlannedBus && !planned.has(key) && !missing.has(key))
      missing.set(key, error(name, `${by} uses it, but no planned slave has such a channel.`))
  }
  return [...missing.values()]
}
