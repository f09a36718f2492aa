import { withRackTerminals } from '@shared/agent/for-program'
import type { AgentStatus } from '@shared/api/connection-state'
import { type ReactNode, useMemo, useRef, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Panel } from '../../../ui/Panel'
import { extendAgent } from '../agent-access'
import { NeedsAgent } from '../NeedsAgent'
import { useValues } from '../use-values'
import { describeResults, type Marks, PointTable, pass, useToggled } from './PointTable'
import { pointsOf } from './points'
import { Terminals } from './Terminals'

const NO_MARKS: Marks = {}

export function IoCheck(): ReactNode {
  const condition = useApp((app) => app.connection?.condition)
  // One lost reply blanks the values, but must not take the list away from under a half-typed note.
  const agent = useRef(condition?.agent)
  if (condition?.state !== 'silent') agent.current = condition?.agent
  if (agent.current?.running) return <Checklist agent={agent.current} />
  return (
    <Panel title="I/O check" grow>
      <NeedsAgent purpose="check its inputs and outputs" />
    </Panel>
  )
}

function Checklist({ agent }: { agent: AgentStatus }): ReactNode {
  const workspace = useApp((app) => app.workspace)
  const checks = workspace.controller.ioChecks ?? NO_MARKS
  const points = useMemo(() => pointsOf(agent, workspace), [agent, workspace])
  const liveValue = useValues(() =>
    points.filter(({ isReserved }) => !isReserved).map(({ variable }) => variable.name),
  )
  const [selected, setSelected] = useState<string>()
  useToggled(points, checks, liveValue, pass)

  const isBaseRead = points.length > 0 && liveValue(points[0].variable.name) !== undefined
  const extend = (
    <Button small onClick={() => extendAgent(withRackTerminals)}>
      Add to the agent
    </Button>
  )
  const summary = (
    <div className="row">
      <span className="muted">{describeResults(points, checks)}</span>
      <ConfirmButton
        small
        disabled={checks === NO_MARKS}
        question="Clear the I/O check?"
        effect="Every result and note of this controller is removed from the project."
        answer="Clear it"
        onConfirm={() => act('io.clear')}
      >
        Start again
      </ConfirmButton>
    </div>
  )
  return (
    <Panel title="I/O check" aside={summary} grow>
      <Terminals
        points={points}
        checks={checks}
        liveValue={liveValue}
        selected={selected}
        onSelect={setSelected}
      />
      <PointTable
        points={points}
        checks={checks}
        liveValue={liveValue}
        selected={selected}
        noteWidth={300}
        unread={isBaseRead && extend}
      />
    </Panel>
  )
}
