import { mayDrive } from '@shared/agent/core'
import type { Part } from '@shared/agent/layout'
import { newTag, settingsOf } from '@shared/agent/plan'
import type { ConnectionState } from '@shared/api/connection-state'
import type { Controller } from '@shared/project/project'
import { act, projectPartsOf, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { showAgentWizard } from './controller-view'

/** Whether this link has a running agent that may be driven, with this part if one is named. */
export function agentCan(connection: ConnectionState | null, part?: Part): boolean {
  const agent = connection?.condition.agent
  if (!agent?.running || !mayDrive(agent.standing)) return false
  return !part || agent.parts.includes(part)
}

/** A project's first agent gets a tag of its own, unless the controller already runs the usual one. */
export function tagToSave({ agent }: Controller, connection: ConnectionState | null): number {
  return agent?.tag ?? (connection?.condition.agent?.standing === 'matched' ? 0 : newTag())
}

/** Has the agent mirror more, or take a further part, and then downloads it to the simulator or opens its wizard. */
export async function extendAgent(
  longer: (mirror: readonly string[], controller: Controller) => string[],
  part?: Part,
): Promise<void> {
  const { workspace, connection } = useApp.getState()
  const { controller } = workspace
  const agent = settingsOf(projectPartsOf(workspace), controller)
  const mirror = longer(agent.mirror, controller)
  const tag = tagToSave(controller, connection)
  const parts = part && !agent.parts.includes(part) ? [...agent.parts, part] : agent.parts
  const adds = mirror.length > agent.mirror.length || parts !== agent.parts
  if (adds && !(await act('controller.edit', { agent: { ...agent, tag, parts, mirror } }))) return
  if (connection?.isSimulated) {
    await act('bench.operate', 'download')
    return
  }
  showAgentWizard(true)
  goTo('controller')
}
