import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'

interface ButtonProps extends ComponentProps<'button'> {
  tone?: 'plain' | 'primary' | 'danger' | 'quiet'
  small?: boolean
  Icon?: LucideIcon
}

export function Button({ tone = 'plain', small = false, Icon, children, ...rest }: ButtonProps): ReactNode {
  return (
    <button type="button" className={`button ${tone}${small ? ' small' : ''}`} {...rest}>
      {Icon && <Icon size={15} />}
      {children}
    </button>
  )
}
