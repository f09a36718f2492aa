import type { CatalogueEntry } from '@shared/asi/catalogue'
import type { Slave } from '@shared/asi/settings'
import type { ComponentProps } from 'react'
import { create } from 'zustand'

type Dragged = Slave | CatalogueEntry

/** Kept here, because a drop target cannot read a drag's own data until the drop. */
export const useDragged = create<{ dragged?: Dragged }>(() => ({}))

export function draggable(dragged: Dragged): ComponentProps<'button'> {
  return {
    draggable: true,
    onDragStart: ({ dataTransfer }) => {
      dataTransfer.setData('text/plain', dragged.profile)
      useDragged.setState({ dragged })
    },
    onDragEnd: () => useDragged.setState({ dragged: undefined }),
  }
}
