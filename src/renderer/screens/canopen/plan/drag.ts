import type { ObjectAddress } from '@shared/canopen/dictionary'
import type { PdoPlace } from '@shared/canopen/pdo'
import type { ComponentProps, DragEvent } from 'react'
import { create } from 'zustand'

export type Dragged =
  | { kind: 'device'; id: string }
  | { kind: 'node'; id: number }
  /** `from` is set for one that is mapped already. */
  | { kind: 'object'; object: ObjectAddress; from?: { pdo: PdoPlace; at: number } }

/** A browser hides what is dragged until the drop, but a target must say beforehand whether it takes it. */
export const useDrag = create<{ dragged?: Dragged }>(() => ({}))

export function draggable(dragged: Dragged): Pick<ComponentProps<'div'>, 'draggable'> & {
  onDragStart(event: DragEvent): void
  onDragEnd(): void
} {
  return {
    draggable: true,
    onDragStart: ({ dataTransfer }) => {
      dataTransfer.setData('application/x-ferrule-canopen', dragged.kind)
      useDrag.setState({ dragged })
    },
    onDragEnd: endDrag,
  }
}

/** A drop calls it too, as an element that the drop removes gets no end of its own. */
export function endDrag(): void {
  useDrag.setState({ dragged: undefined })
}
