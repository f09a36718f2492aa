import type { BusLook } from '@shared/api/canopen-live'
import { ALL_NODES, describeTarget, type NmtCommand } from '@shared/canopen/protocol/nmt'
import type { ReactNode } from 'react'
import { call, showFailure, useApp } from '../../../app/api'
import { requestArming } from '../../../app/arming'
import { announce, useShell } from '../../../app/shell-state'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { hasMaster, noteChange, useCanAsk } from './live-state'

interface NmtButtonProps {
  look: BusLook
  nodeId: number
}

/** The guide's coupler zeroes its modules' outputs, and keeps its own. */
const PDOS_STOP = 'PDOs stop. Outputs drop or freeze, as the device sees fit, and a drive may trip or run on.'

const COMMANDS: Record<NmtCommand, { button: string; order(target: string): string; effect: string }> = {
  start: {
    button: 'Start',
    order: (target) => `Start ${target}`,
    effect: 'PDOs flow again, and outputs follow the master at once. The machine may move.',
  },
  'pre-operational': {
    button: 'Pre-operational',
    order: (target) => `Make ${target} pre-operational`,
    effect: `${PDOS_STOP} Objects can still be read and written.`,
  },
  stop: {
    button: 'Stop',
    order: (target) => `Stop ${target}`,
    effect: `${PDOS_STOP} A stopped node answers no SDO either.`,
  },
  reset: {
    button: 'Reset',
    order: (target) => `Reset ${target}`,
    effect: `${PDOS_STOP} Every parameter that was not stored is lost. A master may then start it again by itself.`,
  },
  'reset-communication': {
    button: 'Reset communication',
    order: (target) => `Reset the communication of ${target}`,
    effect: `${PDOS_STOP} A mapping that was not stored is lost. A master may then start it again by itself.`,
  },
}

/** The commands that this way onto the bus can give. */
export function NmtButtons({ look, nodeId }: NmtButtonProps): ReactNode {
  return (Object.keys(COMMANDS) as NmtCommand[])
    .filter((command) => look.reach.nmtCommands.includes(command))
    .map((command) => <NmtButton key={command} look={look} nodeId={nodeId} command={command} />)
}

/** Each command can move the machine, so each asks first. */
export function NmtButton({ look, nodeId, command }: NmtButtonProps & { command: NmtCommand }): ReactNode {
  const isBusy = useApp((app) => app.job !== null)
  const canAsk = useCanAsk()
  const { button, order } = COMMANDS[command]
  const misread = look.otherOutputs.filter((id) => nodeId === ALL_NODES || id === nodeId)
  const isRisky = command === 'start' && misread.length > 0 && hasMaster(look)
  const effect = isRisky
    ? `${COMMANDS.start.effect} The master does not have the planned RPDOs of node ${misread.join(', ')} yet. If they were downloaded, its values will land in the wrong objects.`
    : COMMANDS[command].effect
  const target = describeTarget(nodeId)
  const send = async (): Promise<void> => {
    if (!(await requestArming(`command ${target}`))) return
    useShell.setState({ problem: null })
    try {
      const { outcome, text } = await call('canopen.nmt', { way: look.way, nodeId, command })
      if (outcome === 'sent') announce('The command was sent.', text)
    } catch (error) {
      showFailure(error)
    }
    if (command.startsWith('reset')) noteChange()
  }
  return (
    <ConfirmButton
      small
      aria-label={order(target)}
      disabled={isBusy || !canAsk}
      question={`${order(target)}?`}
      effect={nodeId === ALL_NODES ? `This acts on the whole bus. ${effect}` : effect}
      answer={button}
      isDangerous={command !== 'start' || isRisky}
      onConfirm={send}
    >
      {button}
    </ConfirmButton>
  )
}
