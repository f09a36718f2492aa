import { OctagonAlert, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

export type Tone = 'warning' | 'alarm' | undefined

interface FlagProps {
  tone: Tone
  title?: string
  children: ReactNode
}

const ICONS = { warning: TriangleAlert, alarm: OctagonAlert }

/** Plain when all is well. Otherwise with a colour and an icon. */
export function Flag({ tone, title, children }: FlagProps): ReactNode {
  const Icon = tone && ICONS[tone]
  return (
    <span className={`flag ${tone ?? ''}`} title={title}>
      {Icon && <Icon size={14} />}
      {children}
    </span>
  )
}
