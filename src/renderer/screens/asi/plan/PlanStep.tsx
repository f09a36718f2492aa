import { budgetOf } from '@shared/asi/budget'
import type { PlannedBus } from '@shared/asi/buses'
import { isAnalog } from '@shared/asi/profile'
import { checkBus, MAX_ANALOG_SLAVES } from '@shared/asi/rules'
import { formatFigure } from '@shared/format'
import { checkRack } from '@shared/hardware/rack-checks'
import { checkTerminals } from '@shared/project/check-project'
import type { Finding } from '@shared/project/finding'
import { type ReactNode, useMemo } from 'react'
import { projectPartsOf, useApp } from '../../../app/api'
import { Figures } from '../../../ui/Figures'
import { Findings } from '../../../ui/Findings'
import { Notice } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { useProgram } from '../../controller/use-program'
import { slaveAt, useAsi } from '../asi-state'
import { Catalogue } from './Catalogue'
import { PlanGrid } from './PlanGrid'
import { SlaveForm } from './SlaveForm'

export function PlanStep({ bus }: { bus: PlannedBus }): ReactNode {
  const selected = useAsi((state) => state.selected)
  const slave = slaveAt(bus, selected)
  const findings = [...checkBus(bus), ...useSurroundings(bus)]
  const { longestMs, amps, maxMetres } = budgetOf(bus)
  const keys = (
    <span className="muted fine">
      Drag or <kbd>Shift</kbd>+arrows to move · <kbd>Ctrl</kbd>+<kbd>C</kbd> <kbd>X</kbd> <kbd>V</kbd> ·{' '}
      <kbd>Enter</kbd> to add or name · <kbd>Del</kbd>
    </span>
  )
  return (
    <>
      {slave ? (
        <SlaveForm key={slave.address} bus={bus} slave={slave} />
      ) : (
        <Catalogue bus={bus} address={selected} />
      )}
      <Panel title="Planned bus" aside={keys}>
        <PlanGrid bus={bus} />
        <Figures
          figures={{
            Slaves: String(bus.slaves.length),
            Analog: `${bus.slaves.filter(({ profile }) => isAnalog(profile)).length} of ${MAX_ANALOG_SLAVES}`,
            'Cycle time': `${formatFigure(longestMs)} ms`,
            Current: `${amps.toFixed(2)} of ${formatFigure(bus.supplyAmps * (bus.repeaters + 1))} A`,
            Cable: `${bus.cableMetres} of ${maxMetres} m`,
          }}
        />
        <Findings findings={findings} />
        {findings.length === 0 && bus.slaves.length > 0 && (
          <Notice tone="ok">The plan keeps every rule.</Notice>
        )}
      </Panel>
    </>
  )
}

/** Errors that the plan is part of: a rack that cannot work, and channels that the program uses and no slave has. */
function useSurroundings({ position }: PlannedBus): Finding[] {
  const workspace = useApp((app) => app.workspace)
  const program = useProgram()
  return useMemo(() => {
    const { controller } = workspace
    const ownChannel = new RegExp(`^%[IQ]W?A${position}\\.`)
    return [
      ...checkRack(controller).filter(({ severity }) => severity === 'error'),
      ...checkTerminals(projectPartsOf(workspace), controller, program).filter(({ where }) =>
        ownChannel.test(where),
      ),
    ]
  }, [workspace, program, position])
}
