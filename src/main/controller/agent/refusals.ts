import type { Core } from '@shared/agent/core'
import { STANDING_NOTES } from '@shared/agent/core'
import { PARTS, type Part } from '@shared/agent/layout'
import { FerruleError } from '@shared/problem'

const PASTE_AGAIN = 'on the Controller screen (or with "ferrule agent"), and paste it again'

/** The link is good, but the agent is not there or will not do this. Asking again changes nothing. */
export class AgentRefusal extends FerruleError {}

export function needsAgent(what: string): AgentRefusal {
  return new AgentRefusal(
    'needs-agent',
    `${what} needs Ferrule’s agent, and this controller has none: public Modbus reaches only %M and %MW.`,
    'Add the agent to its program, from the Controller screen or with "ferrule agent". If it is there, open its project (--project).',
  )
}

export function notRunning(): AgentRefusal {
  return new AgentRefusal(
    'not-running',
    'The controller is not running: stopped or halted. The agent runs only in RUN, so what it last gave is old.',
    'Put the controller in RUN with its own software or its switch.',
  )
}

export function notDriven({ standing }: Core): AgentRefusal {
  return new AgentRefusal(
    `${standing}-agent`,
    `The controller’s agent is ${standing}. ${STANDING_NOTES[standing]}`,
    `Open the project that it was made for, or make a new one ${PASTE_AGAIN}.`,
  )
}

export function notMirrored(name: string, core: Core): AgentRefusal {
  if (!core.isDriven) return notDriven(core)
  const remedy = `it to the agent ${PASTE_AGAIN}.`
  return new AgentRefusal(
    'not-mirrored',
    `The agent does not reach ${name}.`,
    core.standing === 'matched' ? `Add ${remedy}` : `Open the agent’s project (--project), or add ${remedy}`,
  )
}

export function lacksPart(part: Part): AgentRefusal {
  return new AgentRefusal(
    'lacks-part',
    `This agent was made without "${PARTS[part]}".`,
    `Add that part ${PASTE_AGAIN}.`,
  )
}

export function reservedOutput(name: string): AgentRefusal {
  return new AgentRefusal(
    'reserved-output',
    `${name} belongs to a pulse block (%PWM or %PLS), so the agent can neither read nor override it.`,
    'Check it at the terminal.',
  )
}
