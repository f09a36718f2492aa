import { findModule } from '@shared/hardware/modules'
import { type Part, terminalsOf } from '@shared/hardware/rack'
import { ArrowLeft, ArrowRight, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { Empty, Panel } from '../../ui/Panel'
import { openBus } from '../asi/asi-state'
import { moveModule, removeModule } from './rack-state'
import { TerminalTable } from './TerminalTable'

export function ModuleDetails({ part }: { part: Part }): ReactNode {
  const controller = useApp((app) => app.workspace.controller)
  const { position, place, reference, entry } = part
  const tools = (
    <div className="row">
      <Button
        small
        Icon={ArrowLeft}
        aria-label="Move left"
        disabled={position === 1}
        onClick={() => moveModule(position, position - 1)}
      />
      <Button
        small
        Icon={ArrowRight}
        aria-label="Move right"
        disabled={position === controller.modules?.length}
        onClick={() => moveModule(position, position + 1)}
      />
      <Button
        small
        Icon={Trash2}
        title="Its symbols, settings and results go too. Undo brings them back."
        onClick={() => removeModule(position)}
      >
        Remove
      </Button>
    </div>
  )
  return (
    <Panel title={`${place}: ${reference}`} aside={tools}>
      {terminalsOf(controller.profile, part).length === 0 ? (
        <Empty
          text={
            entry
              ? 'Its inputs and outputs are those of the slaves on its bus.'
              : 'It holds its position, so that the modules after it have the right addresses.'
          }
        >
          {findModule(reference)?.bus === 'AS-Interface' && (
            <Button onClick={() => openBus(position)}>Plan its bus</Button>
          )}
          {findModule(reference)?.bus === 'CANopen' && (
            <Button onClick={() => goTo('canopen')}>Plan its network</Button>
          )}
        </Empty>
      ) : (
        <TerminalTable parts={[part]} />
      )}
    </Panel>
  )
}
