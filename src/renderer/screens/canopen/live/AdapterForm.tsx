import type { PortInfo } from '@shared/api/contract'
import type { Network } from '@shared/canopen/plan/network'
import { SLCAN_BIT_RATES } from '@shared/canopen/protocol/slcan'
import { type Problem, toProblem } from '@shared/problem'
import { Cable } from 'lucide-react'
import { type FormEvent, type ReactNode, useState } from 'react'
import { create } from 'zustand'
import { act, call, useApp } from '../../../app/api'
import { usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { InputField, mustBePositive, NumberField, SelectField } from '../../../ui/Field'
import { ProblemNotice } from './parts'

interface Draft {
  /** A listed port, or one of the two choices below. */
  choice?: string
  typedPath: string
  /** Left out, the plan's. */
  bitRate?: number
  baud: number
  timeoutMs?: number
  listenMs?: number
  isPassive: boolean
}

const SIMULATED = 'the simulated adapter'
const TYPED = 'another port'
const BAUDS = [57_600, 115_200, 230_400, 460_800, 921_600, 1_000_000, 2_000_000, 3_000_000]
const PORTS_MS = 2000

/** Kept, so that an adapter that was pulled out comes back with one press. */
const useDraft = create<Draft>(() => ({ typedPath: '', baud: 115_200, isPassive: false }))

const listPorts = (): Promise<PortInfo[]> => call('link.ports')

export function AdapterForm({ network }: { network: Network }): ReactNode {
  const { typedPath, baud, timeoutMs, listenMs, isPassive, ...draft } = useDraft()
  const { bitRate = 1000 * network.bitRateKbit } = draft
  const isLost = useApp((app) => app.canAdapter !== null)
  const choices = usePortChoices()
  const [choice] = choices.find(([key]) => key === draft.choice) ?? choices[0]
  const [attempt, setAttempt] = useState<'listening' | Problem>()
  const path = choice === SIMULATED ? null : choice === TYPED ? typedPath.trim() : choice

  const connect = async (event: FormEvent): Promise<void> => {
    event.preventDefault()
    setAttempt('listening')
    setAttempt(
      await call('adapter.open', { path, bitRate, baud, timeoutMs, listenMs, isPassive }).catch(toProblem),
    )
  }
  return (
    <form className="stack fixed" onSubmit={connect}>
      <div className="fields">
        <SelectField
          wide
          label="Adapter"
          value={choice}
          options={choices}
          onChange={(chosen) => useDraft.setState({ choice: chosen })}
        />
        {choice === TYPED && (
          <InputField
            wide
            label="Port"
            placeholder="COM5 or /dev/ttyACM0"
            value={typedPath}
            onChange={(typed) => useDraft.setState({ typedPath: typed, choice: TYPED })}
          />
        )}
        <SelectField
          label="Bit rate of the bus"
          value={String(bitRate)}
          options={SLCAN_BIT_RATES.map((rate) => [
            String(rate),
            `${rate / 1000} kbit/s${rate === 1000 * network.bitRateKbit ? ' (plan)' : ''}`,
          ])}
          onChange={(rate) => useDraft.setState({ bitRate: Number(rate) })}
        />
        <SelectField
          label="Port speed, if not USB"
          value={String(baud)}
          disabled={path === null}
          options={BAUDS.map((each) => [String(each), `${each} baud`])}
          onChange={(each) => useDraft.setState({ baud: Number(each) })}
        />
        <NumberField
          label="Listen first, ms"
          placeholder="1000"
          value={listenMs}
          onCommit={(ms) => useDraft.setState({ listenMs: ms })}
        />
        <NumberField
          label="Wait for a reply, ms"
          placeholder="1000"
          value={timeoutMs}
          check={mustBePositive}
          onCommit={(ms) => useDraft.setState({ timeoutMs: ms })}
        />
      </div>
      <Check
        label="Only listen: never send a frame"
        checked={isPassive}
        onChange={(checked) => useDraft.setState({ isPassive: checked })}
      />
      <div className="row">
        <Button type="submit" tone="primary" Icon={Cable} disabled={attempt === 'listening' || path === ''}>
          {attempt === 'listening' ? 'Listening…' : 'Connect the adapter'}
        </Button>
        {isLost && <Button onClick={() => act('adapter.close')}>Forget it</Button>}
      </div>
      {typeof attempt === 'object' && <ProblemNotice tone="alarm" problem={attempt} />}
    </form>
  )
}

/** A port that leads to a controller is left out: an adapter's commands must not go down it. */
function usePortChoices(): [string, string][] {
  const ports = usePolled(listPorts, PORTS_MS) ?? []
  const connections = useApp((app) => app.connections)
  const isSimulated = useApp((app) => app.connection?.isSimulated)
  const isFree = ({ path }: PortInfo): boolean =>
    !connections.some(({ link }) => link.split('?')[0].endsWith(`:${path}`))
  const listed = ports
    .filter(isFree)
    .map(({ path, description }): [string, string] => [path, `${path} ${description}`.trim()])
  const simulated: [string, string][] = isSimulated ? [[SIMULATED, 'Simulated adapter']] : []
  return [...simulated, ...listed, [TYPED, listed.length > 0 ? 'Another port…' : 'A port that you type…']]
}
