import { type Flags, MODE_EFFECTS, type Mode } from '@shared/asi/commands'
import type { ReactNode } from 'react'
import { actArmed } from '../../../app/arming'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Panel } from '../../../ui/Panel'
import { Facts } from '../../../ui/Table'

export function MasterPanel({
  position,
  flags,
  hasSupply,
}: {
  position: number
  flags: Flags
  hasSupply: boolean
}): ReactNode {
  const fact = (isGood: boolean, good: string, bad: string): ReactNode =>
    isGood ? good : <strong className="flag warning">{bad}</strong>
  const isUp = hasSupply && !flags.offline
  const addressing = flags.autoAddressingAvailable
    ? 'Ready for a blank slave'
    : flags.autoAddressingActive
      ? 'On'
      : 'Off, or held up by a wrong slave'
  const button = (mode: Mode, text: string): ReactNode => (
    <ConfirmButton
      small
      isDangerous
      question={`${text}?`}
      effect={`On module ${position}, this will ${MODE_EFFECTS[mode.name][mode.isOn ? 'on' : 'off']}. It stays so after Ferrule disconnects. Make sure that the machine can do that safely.`}
      answer={text}
      onConfirm={() => actArmed(text.toLowerCase(), 'asi.setMode', { position, ...mode })}
    >
      {text}…
    </ConfirmButton>
  )
  return (
    <Panel title="Master" fixed>
      <Facts
        facts={[
          ['Mode', fact(!flags.offline, flags.configurationMode ? 'Configuration' : 'Protected', 'Offline')],
          ['Data exchange', fact(flags.dataExchange, 'On', 'Off')],
          ['Bus supply', fact(hasSupply, 'Present', 'Lost')],
          [
            'Configuration',
            !isUp ? '–' : fact(flags.configurationOk, 'Matches the bus', 'Differs from the bus'),
          ],
          ['Periphery', !isUp ? '–' : fact(flags.peripheryOk, 'No fault', 'A slave has a fault')],
          ['Auto addressing', addressing],
        ]}
      />
      <div className="row">
        {button({ name: 'offline', isOn: !flags.offline }, flags.offline ? 'Leave Offline' : 'Go Offline')}
        {button(
          { name: 'dataExchange', isOn: !flags.dataExchange },
          `Turn data exchange ${flags.dataExchange ? 'off' : 'on'}`,
        )}
      </div>
    </Panel>
  )
}
