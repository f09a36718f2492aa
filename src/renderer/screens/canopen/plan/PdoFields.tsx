import { hexDigits } from '@shared/canopen/dictionary'
import { canChange, canIdOf, isEnabled, type Pdo, type PdoField, pdoName } from '@shared/canopen/pdo'
import { canIdProblem } from '@shared/canopen/plan/cob-ids'
import { isAsDescribed, ON_CHANGE } from '@shared/canopen/plan/draft'
import type { EditOf } from '@shared/canopen/plan/edit-schema'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { RotateCcw } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { NumberField, SelectField, TextField } from '../../../ui/Field'
import { Switch } from '../../../ui/Switch'
import { editNetwork } from './canopen-state'

const MAX_WORD = 0xffff
const LAST_SYNC_TYPE = 240

function modeOf(type: number): string {
  if (ON_CHANGE.includes(type)) return 'on change'
  if (type <= LAST_SYNC_TYPE) return 'on SYNC'
  return type >= 252 ? 'on request' : 'reserved type'
}

/** When it is sent, in a few words. */
export function paceOf({ direction, transmissionType, inhibit100us, eventTimerMs }: Pdo): string {
  const timers = [
    inhibit100us ? `inhibit ${inhibit100us / 10} ms` : [],
    eventTimerMs ? `every ${eventTimerMs} ms` : [],
  ]
  return [modeOf(transmissionType), ...(direction === 'tpdo' ? timers.flat() : [])].join(', ')
}

function parseCanId(text: string): number | undefined {
  const [, digits] = /^(?:0x|16#)?([\da-f]{1,8})h?$/i.exec(text.trim()) ?? []
  return digits === undefined ? undefined : Number.parseInt(digits, 16)
}

export function PdoFields({ node, pdo }: { node: PlannedNode; pdo: Pdo }): ReactNode {
  const { cobId, transmissionType, inhibit100us, eventTimerMs } = pdo
  const isFree = (field: PdoField): boolean => canChange(node.dictionary, pdo, field)
  const change = (changes: EditOf<'set-pdo'>['changes']): Promise<boolean> =>
    editNetwork({ kind: 'set-pdo', node: node.id, pdo, changes })
  const checkCanId = (text: string): string | undefined => {
    const canId = parseCanId(text)
    return canId === undefined ? 'Give it in hexadecimal, such as 181.' : canIdProblem(canId)
  }
  const checkTime = (ms: number | undefined, stepsPerMs: number): string | undefined => {
    const steps = (ms ?? 0) * stepsPerMs
    const fits = steps >= 0 && steps <= MAX_WORD && Math.abs(steps - Math.round(steps)) < 1e-6
    return fits ? undefined : `Give 0 to ${MAX_WORD / stepsPerMs}, in steps of ${1 / stepsPerMs}.`
  }
  return (
    <>
      <div className="fields pdo-fields">
        <TextField
          label="COB-ID, hex"
          value={hexDigits(canIdOf(cobId), 3)}
          disabled={!isFree('cobId')}
          check={checkCanId}
          onCommit={(text) => change({ canId: parseCanId(text) })}
        />
        <SelectField
          label="Transmission type"
          value={String(transmissionType)}
          disabled={!isFree('transmissionType')}
          options={[...new Set([transmissionType, ...ON_CHANGE])]
            .sort((a, b) => b - a)
            .map((type) => [String(type), `${type}, ${modeOf(type)}`])}
          onChange={(type) => change({ transmissionType: Number(type) })}
        />
        {pdo.direction === 'tpdo' && (
          <NumberField
            label="Inhibit time, ms"
            value={inhibit100us === undefined ? undefined : inhibit100us / 10}
            placeholder="Not offered"
            disabled={!isFree('inhibit100us')}
            check={(ms) => checkTime(ms, 10)}
            onCommit={(ms) => change({ inhibit100us: Math.round((ms ?? 0) * 10) })}
          />
        )}
        {(pdo.direction === 'tpdo' || eventTimerMs !== undefined) && (
          <NumberField
            label="Event timer, ms"
            value={eventTimerMs}
            placeholder="Not offered"
            disabled={!isFree('eventTimerMs')}
            check={(ms) => checkTime(ms, 1)}
            onCommit={(ms) => change({ eventTimerMs: Math.round(ms ?? 0) })}
          />
        )}
      </div>
      <div className="row">
        <Switch
          label={`${pdoName(pdo)} on`}
          checked={isEnabled(cobId)}
          disabled={!isFree('cobId')}
          onChange={(isOn) => change({ isEnabled: isOn })}
        />
        <span>{isEnabled(cobId) ? 'On' : 'Off'}</span>
        <span className="spacer" />
        <Button
          small
          tone="quiet"
          Icon={RotateCcw}
          disabled={isAsDescribed(node, pdo)}
          onClick={() => editNetwork({ kind: 'restore-pdo', node: node.id, pdo })}
        >
          Back to the file’s default
        </Button>
      </div>
    </>
  )
}
