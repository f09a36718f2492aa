import type { CanopenBenchAction } from '@shared/api/canopen-live'
import type { BenchNode, CanopenBench as BenchState } from '@shared/canopen/bring-up'
import { formatObject, hexDigits } from '@shared/canopen/dictionary'
import { type ReactNode, useState } from 'react'
import { act, call, useApp } from '../../../app/api'
import { BenchFrame } from '../../../app/BenchFrame'
import { usePolled } from '../../../app/use-polled'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { NumberField, SelectField } from '../../../ui/Field'
import { pickNode, useCanopen } from '../plan/canopen-state'
import { downloadToSimulator } from './live-state'

const REFRESH_MS = 200

const readBench = (): Promise<BenchState | null> => call('canopen.bench')
const operate = (action: CanopenBenchAction): Promise<boolean> => act('canopen.operateBench', action)

/** A person's hands at the simulated cable. */
export function CanopenBench(): ReactNode {
  return useApp((app) => app.connection?.isSimulated) && <Hands />
}

function Hands(): ReactNode {
  const bench = usePolled(readBench, REFRESH_MS)
  const picked = useCanopen((state) => state.node)
  const isBusy = useApp((app) => app.job !== null)
  const node = bench?.nodes.find(({ id }) => id === picked) ?? bench?.nodes.at(0)
  return (
    <BenchFrame className="canopen-bench">
      {bench && node ? (
        <>
          <SelectField
            bare
            label="Node on the bench"
            value={String(node.id)}
            options={bench.nodes.map(({ id, name }) => [String(id), `${id} ${name}`])}
            onChange={(id) => pickNode(Number(id))}
          />
          <NodeControls key={node.id} node={node} />
        </>
      ) : (
        <span className="muted">The simulator has no nodes until it is given a plan that has some.</span>
      )}
      <span className="spacer" />
      {bench && <MasterControls bench={bench} />}
      <Button
        small
        disabled={isBusy}
        title="Download the plan to the controller, as TwidoSuite would"
        onClick={downloadToSimulator}
      >
        Load the plan
      </Button>
    </BenchFrame>
  )
}

function NodeControls({ node }: { node: BenchNode }): ReactNode {
  const { id: nodeId, isPlugged, emergency, emergencies, inputs } = node
  const [chosen, setChosen] = useState<string>()
  const input = inputs.find((each) => formatObject(each) === chosen) ?? inputs.at(0)
  const setInput = (value: number | undefined): void => {
    if (input) void operate({ kind: 'input', nodeId, index: input.index, subIndex: input.subIndex, value })
  }
  return (
    <>
      <Button small onClick={() => operate({ kind: 'plug', nodeId, isPlugged: !isPlugged })}>
        {isPlugged ? 'Unplug' : 'Plug in'}
      </Button>
      <SelectField
        bare
        label="Emergency"
        value={String(emergency)}
        options={[
          ['0', 'No emergency'],
          ...emergencies.map(({ code, name }) => [String(code), `${hexDigits(code, 4)}h ${name}`] as const),
        ]}
        onChange={(code) => operate({ kind: 'emergency', nodeId, code: Number(code) })}
      />
      {input && (
        <div className="row canopen-bench-input" title="Holds the input at a value. Empty it to let go.">
          <SelectField
            bare
            label="Input"
            value={formatObject(input)}
            options={inputs.map((each) => [formatObject(each), `${formatObject(each)} ${each.name}`])}
            onChange={setChosen}
          />
          <NumberField
            bare
            label="Hold the input at"
            placeholder={String(input.value)}
            value={input.isHeld ? input.value : undefined}
            check={(value = input.min) =>
              value < input.min || value > input.max ? `${input.min} to ${input.max}` : undefined
            }
            onCommit={setInput}
          />
        </div>
      )}
    </>
  )
}

function MasterControls({ bench }: { bench: BenchState }): ReactNode {
  return (
    <>
      <span title="Unplug the master to leave the nodes to an adapter">
        <Check
          label="Master on"
          checked={bench.isMasterPlugged}
          onChange={(isPlugged) => operate({ kind: 'plug-master', isPlugged })}
        />
      </span>
      <span title="A master that cannot command one node, and has no hot swap">
        <Check
          label="Old firmware"
          checked={bench.hasOldFirmware}
          onChange={(isOld) => operate({ kind: 'firmware', isOld })}
        />
      </span>
      <Button
        small
        title="Put the planned devices on the cable, and leave the controller as it is"
        onClick={() => operate({ kind: 'refit' })}
      >
        Rewire
      </Button>
    </>
  )
}
