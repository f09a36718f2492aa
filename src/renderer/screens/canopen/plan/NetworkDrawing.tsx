import { MASTER_NODE_ID } from '@shared/canopen/plan/master'
import type { Network } from '@shared/canopen/plan/network'
import { MAX_NODES } from '@shared/canopen/plan/settings'
import { OctagonAlert, TriangleAlert } from 'lucide-react'
import { type DragEvent, type ReactNode, useState } from 'react'
import { type Dragged, draggable, endDrag, useDrag } from './drag'

export interface NodeNote {
  text: string
  tone?: 'warning' | 'alarm'
}

interface NetworkDrawingProps {
  network: Network
  selected?: number
  onSelect(id: number): void
  noteOf?(id: number): NodeNote | undefined
  /** With it, a device or a node can be dropped on a free id. */
  onDrop?(dragged: Dragged, id: number): void
}

const IDS = Array.from({ length: MAX_NODES }, (_, at) => at + 1)
const NOTE_ICONS = { warning: TriangleAlert, alarm: OctagonAlert }

/** The trunk, with the master and a place for each node id. */
export function NetworkDrawing({
  network,
  selected,
  onSelect,
  noteOf,
  onDrop,
}: NetworkDrawingProps): ReactNode {
  const { master, nodes, unreadable } = network
  const dragged = useDrag((state) => state.dragged)
  const [target, setTarget] = useState<number>()
  const isDroppable = onDrop && dragged && dragged.kind !== 'object'

  const freePlace = (id: number): ReactNode => {
    const hover = (event: DragEvent): void => {
      if (!isDroppable) return
      event.preventDefault()
      setTarget(id)
    }
    const drop = (): void => {
      setTarget(undefined)
      endDrag()
      if (dragged) onDrop?.(dragged, id)
    }
    return (
      <li
        key={id}
        className={`free${target === id ? ' over' : ''}`}
        aria-label={`Node id ${id}, free`}
        onDragOver={hover}
        onDragLeave={() => setTarget(undefined)}
        onDrop={drop}
      >
        <span className="canopen-node">{id}</span>
      </li>
    )
  }
  const place = (id: number): ReactNode => {
    const node = [...nodes, ...unreadable].find((each) => each.id === id)
    if (!node) return freePlace(id)
    const note = noteOf?.(id)
    const Icon = note?.tone && NOTE_ICONS[note.tone]
    return (
      <li key={id}>
        <button
          type="button"
          className={`canopen-node ${note?.tone ?? ''}`}
          aria-label={[`Node ${id}: ${node.name}`, note?.text].filter(Boolean).join(', ')}
          aria-pressed={id === selected}
          title={[node.name, note?.text].filter(Boolean).join(': ')}
          onClick={() => onSelect(id)}
          {...(onDrop && draggable({ kind: 'node', id }))}
        >
          <span className="id">
            {id} {Icon && <Icon size={13} />}
          </span>
          <strong>{node.name}</strong>
          <span className="caption">{note?.text}</span>
        </button>
      </li>
    )
  }
  return (
    <div className="canopen-bus">
      <div className={`canopen-node master${master ? '' : ' missing'}`}>
        <span className="id">{MASTER_NODE_ID}</span>
        <strong>{master?.reference ?? 'No master'}</strong>
        <span className="caption">
          {master && (master.isBuiltIn ? 'Built-in master' : `Module ${master.slot}`)}
        </span>
      </div>
      <ul aria-label="Nodes">{IDS.map(place)}</ul>
      <span className="terminator" title="Each end of the trunk needs a terminating resistor.">
        120 Ω
      </span>
    </div>
  )
}
