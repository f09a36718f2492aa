import { ArrowLeft, Undo2 } from 'lucide-react'
import { type ReactNode, useEffect, useRef } from 'react'
import { Button } from './Button'

export interface WizardStep<Id> {
  id: Id
  title: string
  reachable: boolean
}

interface WizardProps<Id> {
  title: ReactNode
  steps: WizardStep<Id>[]
  current: Id
  onGo(step: Id): void
  /** Left out when there is nothing to undo. */
  onUndo?(): void
  /** The step's way forward, at the bottom right. */
  actions: ReactNode
  /** Across the foot of the step, as the simulator's bench is. */
  strip?: ReactNode
  /** The step's controls, then what it draws. */
  children: ReactNode
}

/** The frame that every wizard shares. */
export function Wizard<Id extends string>({
  title,
  steps,
  current,
  onGo,
  onUndo,
  actions,
  strip,
  children,
}: WizardProps<Id>): ReactNode {
  const list = useRef<HTMLOListElement>(null)
  const previous: WizardStep<Id> | undefined = steps[steps.findIndex(({ id }) => id === current) - 1]

  useEffect(() => {
    const undoOnShortcut = (event: KeyboardEvent): void => {
      const isTyping = event.target instanceof HTMLInputElement
      if (!(event.ctrlKey || event.metaKey) || event.key !== 'z' || isTyping || !onUndo) return
      // Or the project's own Undo, which hears it next, would take a second step back.
      event.preventDefault()
      onUndo()
    }
    document.addEventListener('keydown', undoOnShortcut)
    return () => document.removeEventListener('keydown', undoOnShortcut)
  }, [onUndo])

  useEffect(() => {
    const goOnShortcut = (event: KeyboardEvent): void => {
      const at = stepAskedFor(event)
      const step: WizardStep<Id> | undefined = steps[at]
      if (!step?.reachable) return
      event.preventDefault()
      list.current?.querySelectorAll('button')[at].focus()
      onGo(step.id)
    }
    document.addEventListener('keydown', goOnShortcut)
    return () => document.removeEventListener('keydown', goOnShortcut)
  }, [steps, onGo])

  return (
    <div className="screen">
      <header>
        {title}
        <ol ref={list} className="wizard-steps" aria-label="Steps">
          {steps.map((step, index) => (
            <li key={step.id}>
              <button
                type="button"
                aria-current={step.id === current ? 'step' : undefined}
                title={`Alt+${index + 1}`}
                disabled={!step.reachable}
                onClick={() => onGo(step.id)}
              >
                <span className="step-number">{index + 1}</span> {step.title}
              </button>
            </li>
          ))}
        </ol>
      </header>
      <div className="wizard-body">{children}</div>
      {strip}
      <div className="row">
        <Button
          Icon={ArrowLeft}
          disabled={!previous?.reachable}
          onClick={() => previous && onGo(previous.id)}
        >
          Back
        </Button>
        {onUndo && (
          <Button tone="quiet" Icon={Undo2} onClick={onUndo}>
            Undo
          </Button>
        )}
        <span className="spacer" />
        {actions}
      </div>
    </div>
  )
}

/** Alt and a digit. Gives the step's index, or -1. */
function stepAskedFor({ altKey, ctrlKey, code, key, target }: KeyboardEvent): number {
  const digit = /^Digit([1-9])$/.exec(code)?.[1]
  if (!digit || !altKey || ctrlKey || document.querySelector('[role=dialog]')) return -1
  // On a Mac, Option and a digit types a character.
  const isTyping = target instanceof HTMLInputElement && key !== digit
  return isTyping ? -1 : Number(digit) - 1
}
