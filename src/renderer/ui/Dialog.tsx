import { Dialog as Radix } from 'radix-ui'
import type { FormEvent, ReactNode } from 'react'
import { Button } from './Button'

interface DialogProps {
  title: string
  description: string
  submit: ReactNode
  children?: ReactNode
  onSubmit(): void
  onCancel(): void
}

export function Dialog({ title, description, submit, children, onSubmit, onCancel }: DialogProps): ReactNode {
  const handleSubmit = (event: FormEvent): void => {
    event.preventDefault()
    // React passes it on through the portal, to any dialog that this one was opened from.
    event.stopPropagation()
    onSubmit()
  }
  return (
    <Radix.Root open onOpenChange={onCancel}>
      <Radix.Portal>
        {/* Not Radix's overlay, which injects a style element that the content security policy forbids. */}
        <div className="backdrop" />
        <Radix.Content asChild>
          <form className="dialog" onSubmit={handleSubmit}>
            <Radix.Title>{title}</Radix.Title>
            <Radix.Description>{description}</Radix.Description>
            {children}
            <div className="row">
              <span className="spacer" />
              <Button onClick={onCancel}>Cancel</Button>
              {submit}
            </div>
          </form>
        </Radix.Content>
      </Radix.Portal>
    </Radix.Root>
  )
}
