import { mayDrive, RENEW_AGENT, STANDING_NOTES } from '@shared/agent/core'
import { channelsOf, usedChannelsOf } from '@shared/analog/channels'
import { markersOf } from '@shared/analog/td240-markers'
import type { Condition, RackSurvey } from '@shared/api/connection-state'
import { RUN_STATE_NAMES } from '@shared/api/run-states'
import { describeDevice, PROFILES } from '@shared/controllers/profiles'
import { plainReference } from '@shared/hardware/bases'
import { type RackReading, troubleOf } from '@shared/hardware/reading'
import { error, type Finding, warning } from '@shared/project/finding'
import type { Controller } from '@shared/project/project'
import { retried } from '../../controller/agent/mailbox'
import type { Session } from '../../controller/session'
import type { Priority } from '../../modbus/request-queue'
import { compareBuses } from '../asi/compare'
import { readCondition } from '../connection/condition'
import { readRack, readWords } from './read-rack'

const WHERE = 'Controller'
const AMI2LT_FIRMWARE = 4

/** Compares a controller with its project, as far as Modbus and the agent show it. Only reads. */
export async function surveyMachine(
  session: Session,
  controller: Controller,
  priority: Priority,
): Promise<RackSurvey> {
  const { recognition, profile } = session
  if (profile.id !== controller.profile && recognition.by !== 'assumption') {
    const message = `The project is for a ${PROFILES[controller.profile].title}, and this is a ${describeDevice(recognition)}.`
    return { reading: { channels: {}, parts: {} }, findings: [error(WHERE, message)] }
  }
  const condition = await retried(() => readCondition(session, priority))
  const reading = await readRack(session, controller, priority)
  const findings = [
    ...compareBase(controller, recognition.identity?.product),
    ...compareFirmware(controller, recognition.identity?.revision),
    ...judgeCondition(condition, profile.allocatesWords),
    ...(condition.state === 'run' ? judgeChannels(controller, reading) : []),
    ...(condition.state === 'run' ? await compareBuses(session, controller) : []),
    ...(profile.id === 'td240' ? await compareMarkers(session, controller, priority) : []),
  ]
  return { reading, findings }
}

function compareBase({ base }: Controller, product: string | undefined): Finding[] {
  if (!base || !product || plainReference(product).includes(plainReference(base))) return []
  return [error('Base', `The project has a ${base}, and the controller says that it is a ${product}.`)]
}

function compareFirmware({ profile, modules = [] }: Controller, revision: string | undefined): Finding[] {
  const position = modules.findIndex(({ reference }) => /AMI2LT/i.test(reference)) + 1
  const isTooOld = profile === 'twido' && Number.parseFloat(revision ?? '') < AMI2LT_FIRMWARE
  if (position === 0 || !isTooOld) return []
  return [
    error(
      `Module ${position}`,
      `An AMI2LT needs firmware ${AMI2LT_FIRMWARE}.0 or later, and this is ${revision}.`,
    ),
  ]
}

function judgeCondition({ state, agent, faults }: Condition, takesAgent: boolean): Finding[] {
  if (takesAgent && !agent)
    return [warning(WHERE, 'It has no agent, so its state, modules and channels cannot be compared.')]
  const isDriven = !agent || mayDrive(agent.standing)
  return [
    ...(isDriven
      ? []
      : [warning('Agent', `It is ${agent.standing}. ${STANDING_NOTES[agent.standing]} ${RENEW_AGENT}`)]),
    ...(state === 'run' || state === 'unknown' ? [] : [error(WHERE, `${RUN_STATE_NAMES[state]}.`)]),
    ...faults.map(({ code, message }) => error(code, message)),
  ]
}

function judgeChannels(controller: Controller, { channels }: RackReading): Finding[] {
  const unread = new Map<string, string[]>()
  const findings = channelsOf(controller).flatMap(({ key, name }) => {
    const reading = channels[key]
    if (reading && 'problem' in reading) {
      const { code, title } = reading.problem
      const cause = code === 'not-mirrored' ? 'The agent does not reach it.' : title
      unread.set(cause, [...(unread.get(cause) ?? []), name])
    }
    const trouble = troubleOf(reading)
    return trouble ? error(name, trouble.long) : []
  })
  return [
    ...findings,
    ...[...unread].map(([cause, names]) => warning(names.join(', '), `Not compared. ${cause}`)),
  ]
}

/** Unlike a Twido's, a TD240's analog settings can be read. */
async function compareMarkers(
  session: Session,
  controller: Controller,
  priority: Priority,
): Promise<Finding[]> {
  const wanted = usedChannelsOf(controller).flatMap((channel) =>
    markersOf(channel).map(([marker, value]) => ({ name: channel.name, marker, value })),
  )
  const wordOf = await readWords(
    session,
    wanted.map(({ marker }) => marker),
    priority,
  )
  return wanted.flatMap(({ name, marker, value }) => {
    const found = wordOf(marker)
    if (typeof found !== 'number') return warning(name, `Not compared. ${found.title}`)
    return found === value
      ? []
      : error(name, `${marker} is ${found}, and the project’s settings need ${value}.`)
  })
}
