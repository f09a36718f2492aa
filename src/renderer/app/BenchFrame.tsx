import { FlaskConical } from 'lucide-react'
import type { ReactNode } from 'react'

interface BenchFrameProps {
  className?: string
  /** The controls of its first row. */
  children: ReactNode
  below?: ReactNode
}

/** The strip in which a screen offers the simulator's bench. */
export function BenchFrame({ className = '', children, below }: BenchFrameProps): ReactNode {
  return (
    <section className={`bench-strip ${className}`} aria-label="Simulator bench">
      <div className="row toolbar">
        <strong className="flag">
          <FlaskConical size={15} /> Bench
        </strong>
        {children}
      </div>
      {below}
    </section>
  )
}
