import {
  bitsIn,
  describeCobId,
  isEnabled,
  isSamePdo,
  PDO_BITS,
  type Pdo,
  type PdoPlace,
  pdoName,
} from '@shared/canopen/pdo'
import type { NetworkFinding } from '@shared/canopen/plan/finding'
import type { Link } from '@shared/canopen/plan/links'
import { additionRefusal, isFixed } from '@shared/canopen/plan/mapping-rules'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { pdoTitle } from '@shared/canopen/plan/pdo-checks'
import { ChevronDown, ChevronRight, Lock, OctagonAlert, TriangleAlert } from 'lucide-react'
import {
  type ComponentProps,
  type DragEvent,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useRef,
  useState,
} from 'react'
import { Button } from '../../../ui/Button'
import { editNetwork } from './canopen-state'
import { draggable, endDrag, useDrag } from './drag'
import { FindingList } from './FindingList'
import { moveObject, ObjectTools, removeObject, type Selection, shiftObject } from './ObjectTools'
import { PdoBits } from './PdoBits'
import { PdoFields, paceOf } from './PdoFields'

interface PdoCardProps {
  node: PlannedNode
  pdo: Pdo
  link?: Link
  findings: NetworkFinding[]
  /** Set while this PDO is the open one. */
  selection?: Selection
  onSelect(selection: Selection | undefined): void
}

export function PdoCard({ node, pdo, link, findings, selection, onSelect }: PdoCardProps): ReactNode {
  const place: PdoPlace = { direction: pdo.direction, number: pdo.number }
  const card = useRef<HTMLElement>(null)
  const dragged = useDrag(({ dragged }) => (dragged?.kind === 'object' ? dragged : undefined))
  const [marked, setMarked] = useState<number>()
  const isOwn = dragged?.from !== undefined && isSamePdo(dragged.from.pdo, pdo)
  const refusal = dragged && !isOwn ? additionRefusal(node, pdo, dragged.object) : undefined

  // The keyboard stays with the object that it has moved.
  useEffect(() => {
    if (!selection?.takesFocus) return
    const objects = card.current?.querySelectorAll<HTMLElement>('.pdo-bits button')
    ;(objects?.[selection.at ?? -1] ?? card.current?.querySelector<HTMLElement>('.pdo-head'))?.focus()
  }, [selection])

  const placeOf = ({ clientX }: DragEvent): number => {
    const boxes = [...(card.current?.querySelectorAll('.pdo-bits button') ?? [])].map((object) =>
      object.getBoundingClientRect(),
    )
    return boxes.filter(({ left, width }) => clientX > left + width / 2).length
  }
  // What is refused may still be dropped, so that the reason stays to be read.
  const hover = (event: DragEvent): void => {
    if (!dragged) return
    event.preventDefault()
    setMarked(placeOf(event))
  }
  const drop = (event: DragEvent): void => {
    if (!dragged) return
    const [at, { from, object }] = [placeOf(event), dragged]
    setMarked(undefined)
    endDrag()
    if (from) void moveObject(node, from, place, isOwn && at > from.at ? at - 1 : at, onSelect)
    else
      void editNetwork({
        kind: 'map',
        node: node.id,
        pdo: place,
        at,
        object: { index: object.index, subIndex: object.subIndex },
      })
  }
  const handleKey = (event: KeyboardEvent, at: number): void => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key]
    if (event.key === 'Delete' || event.key === 'Backspace') void removeObject(node, pdo, at, onSelect)
    else if (event.shiftKey && event.key.startsWith('Arrow')) shiftObject(node, pdo, at, event.key, onSelect)
    else if (step && pdo.mapping[at + step]) onSelect({ pdo: place, at: at + step, takesFocus: true })
    else return
    event.preventDefault()
  }
  const buttonOf = (at: number): ComponentProps<'button'> => ({
    'aria-pressed': selection?.at === at,
    tabIndex: at === Math.min(selection?.at ?? 0, pdo.mapping.length - 1) ? 0 : -1,
    onClick: () => onSelect({ pdo: place, at }),
    onKeyDown: (event) => handleKey(event, at),
    ...(!isFixed(node, pdo) &&
      draggable({ kind: 'object', object: pdo.mapping[at], from: { pdo: place, at } })),
  })

  const states = [
    selection && 'open',
    !isEnabled(pdo.cobId) && 'off',
    dragged && (refusal ? 'refuses' : 'accepts'),
  ]
  const Chevron = selection ? ChevronDown : ChevronRight
  return (
    <section
      ref={card}
      className={['pdo-card', ...states].filter(Boolean).join(' ')}
      aria-label={pdoName(pdo)}
      onDragOver={hover}
      onDragLeave={() => setMarked(undefined)}
      onDrop={drop}
    >
      <div className="row">
        <button
          type="button"
          className="pdo-head"
          aria-expanded={selection !== undefined}
          onClick={() => onSelect(selection ? undefined : { pdo: place })}
        >
          <Chevron size={14} />
          <strong>{pdoName(pdo)}</strong>
          <span className="muted pace">
            {isEnabled(pdo.cobId) ? `${describeCobId(pdo.cobId)}, ${paceOf(pdo)}` : 'Off'}
          </span>
          <Flags isFixed={isFixed(node, pdo)} findings={findings} />
          <span className="muted bits">
            {bitsIn(pdo.mapping)} of {PDO_BITS} bits
          </span>
        </button>
        {!link && pdo.mapping.length > 0 && (
          <Button
            small
            aria-label={`Link ${pdoName(pdo)}`}
            onClick={() => editNetwork({ kind: 'link', node: node.id, pdo: place })}
          >
            Link
          </Button>
        )}
      </div>
      <div className="pdo-strip">
        <PdoBits
          pdo={pdo}
          dictionary={node.dictionary}
          buttonOf={buttonOf}
          captionOf={(_, offset) => addressAt(link, offset)}
          marked={refusal ? undefined : marked}
        />
        {refusal && marked !== undefined && <p className="pdo-refusal">{refusal.reason}</p>}
      </div>
      {selection && (
        <>
          {selection.at !== undefined && (
            <ObjectTools node={node} pdo={pdo} at={selection.at} onSelect={onSelect} />
          )}
          <PdoFields node={node} pdo={pdo} />
          <FindingList findings={findings} within={pdoTitle(node, pdo)} />
        </>
      )}
    </section>
  )
}

/** A byte has no room for the letters, which are the same all along the strip. */
function addressAt(link: Link | undefined, offset: number): string | undefined {
  const value = link?.values.find(({ bitOffset }) => bitOffset === offset)
  return value && value.object.bits <= 8 ? value.address.replace(/^\D+/, '') : value?.address
}

function Flags({ isFixed, findings }: { isFixed: boolean; findings: NetworkFinding[] }): ReactNode {
  const [worst] = findings
  const isError = worst?.severity === 'error'
  return (
    <>
      {isFixed && (
        <span className="flag muted" title="The device does not let this mapping be changed.">
          <Lock size={12} /> Fixed
        </span>
      )}
      {worst && (
        <span className={`flag ${isError ? 'alarm' : 'warning'}`} title={worst.message}>
          {isError ? <OctagonAlert size={13} /> : <TriangleAlert size={13} />} {isError ? 'Error' : 'Warning'}
        </span>
      )}
    </>
  )
}
