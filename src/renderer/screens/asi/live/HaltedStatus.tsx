import { TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'
import { useAsi } from '../asi-state'

/** In the status bar, as a controller in RUN with no fault says nothing of it. */
export function HaltedStatus(): ReactNode {
  const halted = useAsi((state) => state.halted)
  return Object.entries(halted).map(
    ([position, mode]) =>
      mode && (
        <span
          key={position}
          className="status warning"
          title="As it was last read. It stays so if you disconnect."
        >
          <TriangleAlert size={15} /> AS-i {position}: {mode}
        </span>
      ),
  )
}
