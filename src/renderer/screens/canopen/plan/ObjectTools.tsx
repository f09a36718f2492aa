import { formatObject } from '@shared/canopen/dictionary'
import { isSamePdo, type Pdo, type PdoPlace } from '@shared/canopen/pdo'
import { nameOfObject } from '@shared/canopen/plan/links'
import { additionRefusal, isFixed } from '@shared/canopen/plan/mapping-rules'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { ArrowDown, ArrowLeft, ArrowRight, ArrowUp, Trash2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../../../ui/Button'
import { editNetwork } from './canopen-state'

/** The open PDO, and the object in it that is in hand. */
export interface Selection {
  pdo: PdoPlace
  at?: number
  takesFocus?: boolean
}

type Select = (selection: Selection) => void

const MOVES = [
  { key: 'ArrowLeft', Icon: ArrowLeft, label: 'Move it earlier', hint: 'Shift+←' },
  { key: 'ArrowRight', Icon: ArrowRight, label: 'Move it later', hint: 'Shift+→' },
  { key: 'ArrowUp', Icon: ArrowUp, label: 'Move it to an earlier PDO', hint: 'Shift+↑' },
  { key: 'ArrowDown', Icon: ArrowDown, label: 'Move it to a later PDO', hint: 'Shift+↓' },
]

export async function moveObject(
  { id }: PlannedNode,
  from: { pdo: PdoPlace; at: number },
  to: PdoPlace,
  toAt: number,
  onSelect: Select,
): Promise<void> {
  if (isSamePdo(from.pdo, to) && from.at === toAt) return
  if (await editNetwork({ kind: 'move-object', node: id, ...from, to, toAt }))
    onSelect({ pdo: to, at: toAt, takesFocus: true })
}

export async function removeObject(
  { id }: PlannedNode,
  pdo: Pdo,
  at: number,
  onSelect: Select,
): Promise<void> {
  const next = Math.min(at, pdo.mapping.length - 2)
  if (await editNetwork({ kind: 'unmap', node: id, pdo, at }))
    onSelect({ pdo, at: next < 0 ? undefined : next, takesFocus: true })
}

export function shiftObject(node: PlannedNode, pdo: Pdo, at: number, key: string, onSelect: Select): void {
  const target = targetOf(node, pdo, at, key)
  if (target) void moveObject(node, { pdo, at }, target.pdo, target.at, onSelect)
}

/** Up and down pass over PDOs that cannot take it. If none can, the nearest is tried, to say why. */
function targetOf(
  node: PlannedNode,
  pdo: Pdo,
  at: number,
  key: string,
): { pdo: Pdo; at: number } | undefined {
  if (key === 'ArrowLeft' || key === 'ArrowRight') {
    const to = key === 'ArrowLeft' ? at - 1 : at + 1
    return pdo.mapping[to] && { pdo, at: to }
  }
  const others = node.pdos.filter(({ direction }) => direction === pdo.direction)
  const onward =
    key === 'ArrowUp'
      ? others.filter(({ number }) => number < pdo.number).reverse()
      : others.filter(({ number }) => number > pdo.number)
  const other = onward.find((each) => !additionRefusal(node, each, pdo.mapping[at])) ?? onward.at(0)
  return other && { pdo: other, at: other.mapping.length }
}

export function ObjectTools({
  node,
  pdo,
  at,
  onSelect,
}: {
  node: PlannedNode
  pdo: Pdo
  at: number
  onSelect: Select
}): ReactNode {
  const object = pdo.mapping.at(at)
  if (!object) return null
  const isLocked = isFixed(node, pdo)
  return (
    <div className="row object-tools">
      <span className="name">
        {nameOfObject(node.dictionary, object)}{' '}
        <span className="muted">
          {formatObject(object)}, {object.bits}-bit
        </span>
      </span>
      {MOVES.map(({ key, Icon, label, hint }) => (
        <Button
          key={key}
          small
          Icon={Icon}
          aria-label={label}
          title={`${label} (${hint})`}
          disabled={isLocked || !targetOf(node, pdo, at, key)}
          onClick={() => shiftObject(node, pdo, at, key, onSelect)}
        />
      ))}
      <Button
        small
        Icon={Trash2}
        aria-label="Remove it"
        title="Remove it (Delete)"
        disabled={isLocked}
        onClick={() => removeObject(node, pdo, at, onSelect)}
      />
    </div>
  )
}
