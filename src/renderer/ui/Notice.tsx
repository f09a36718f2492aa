import { withoutFlags } from '@shared/problem'
import { CircleCheck, Info, OctagonAlert, TriangleAlert } from 'lucide-react'
import type { ReactNode } from 'react'

const ICONS = { ok: CircleCheck, done: CircleCheck, info: Info, warning: TriangleAlert, alarm: OctagonAlert }

export type NoticeTone = keyof typeof ICONS

interface NoticeProps {
  tone: NoticeTone
  title?: string
  actions?: ReactNode
  children?: ReactNode
}

/** Each tone has its own icon, so that colour is never the only sign. */
export function Notice({ tone, title, actions, children }: NoticeProps): ReactNode {
  const Icon = ICONS[tone]
  return (
    <div className={`notice ${tone}`} role={tone === 'alarm' ? 'alert' : undefined}>
      <Icon size={16} />
      <div className="notice-text">
        {title && <strong>{title}</strong>}
        {children}
      </div>
      {actions && <div className="row">{actions}</div>}
    </div>
  )
}

export function Warnings({ warnings }: { warnings: string[] }): ReactNode {
  return warnings.map((warning) => (
    <Notice key={warning} tone="warning">
      {withoutFlags(warning)}
    </Notice>
  ))
}
