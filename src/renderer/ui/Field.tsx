import { clearerSpellings } from '@shared/format'
import { type ComponentProps, type KeyboardEvent, type ReactNode, useId, useState } from 'react'

interface Common {
  label: string
  /** The label is for screen readers only, as in a table cell. */
  bare?: boolean
  disabled?: boolean
  /** Takes two columns of a grid of fields. */
  wide?: boolean
}

interface FieldProps<T> extends Common {
  value: T
  placeholder?: string
  /** Says what is wrong, as the user types. */
  check?(value: T): string | undefined
  /** Called on Enter or on leaving the field, and only with a value that passed. */
  onCommit(value: T): void
}

function Labelled({
  id,
  label,
  bare,
  wide,
  error,
  children,
}: Common & { id: string; error?: string; children: ReactNode }): ReactNode {
  return (
    <div className={wide ? 'field wide' : 'field'}>
      {!bare && (
        <label className="field-label" htmlFor={id}>
          {label}
        </label>
      )}
      {children}
      {error && (
        <span id={`${id}-error`} className="field-error">
          {error}
        </span>
      )}
    </div>
  )
}

export function TextField({ value, placeholder, check, onCommit, ...common }: FieldProps<string>): ReactNode {
  const id = useId()
  const [draft, setDraft] = useState<string | null>(null)
  const error = draft === null ? undefined : check?.(draft)

  const commit = (): void => {
    if (draft === null || error) return
    if (draft !== value) onCommit(draft)
    setDraft(null)
  }
  const handleKey = ({ key }: KeyboardEvent): void => {
    if (key === 'Enter') commit()
    if (key === 'Escape') setDraft(null)
  }
  return (
    <Labelled id={id} error={error} {...common}>
      <input
        id={id}
        aria-label={common.label}
        aria-invalid={error !== undefined}
        aria-describedby={error && `${id}-error`}
        value={draft ?? value}
        placeholder={placeholder}
        disabled={common.disabled}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={commit}
        onKeyDown={handleKey}
      />
    </Labelled>
  )
}

/** Takes a decimal comma too. Empty is `undefined`. */
export function NumberField({ value, check, onCommit, ...rest }: FieldProps<number | undefined>): ReactNode {
  const parse = (text: string): number | undefined =>
    text.trim() === '' ? undefined : Number(text.replace(',', '.'))
  const checkText = (text: string): string | undefined =>
    Number.isFinite(parse(text) ?? 0)
      ? (clearerSpellings(text.trim()) ?? check?.(parse(text)))
      : 'Give a number.'
  return (
    <TextField
      {...rest}
      value={String(value ?? '')}
      check={checkText}
      onCommit={(text) => onCommit(parse(text))}
    />
  )
}

export function mustBePositive(value: number | undefined): string | undefined {
  return value === undefined || value > 0 ? undefined : 'Give a number above 0.'
}

interface SelectProps extends Common {
  value: string
  /** Pairs of value and text. */
  options: (readonly [string, string])[]
  onChange(value: string): void
}

export function SelectField({ value, options, onChange, ...common }: SelectProps): ReactNode {
  const id = useId()
  return (
    <Labelled id={id} {...common}>
      <select
        id={id}
        aria-label={common.label}
        value={value}
        disabled={common.disabled}
        onChange={(event) => onChange(event.target.value)}
      >
        {options.map(([key, text]) => (
          <option key={key} value={key}>
            {text}
          </option>
        ))}
      </select>
    </Labelled>
  )
}

interface InputProps extends Common {
  value: string
  placeholder?: string
  /** Pairs of value and text to suggest. */
  suggestions?: (readonly [string, string])[]
  secret?: boolean
  error?: string
  onChange(value: string): void
}

/** Reports every keystroke, for a form that is checked as a whole. */
export function InputField({
  value,
  placeholder,
  suggestions,
  secret,
  error,
  onChange,
  ...common
}: InputProps): ReactNode {
  const id = useId()
  return (
    <Labelled id={id} error={error} {...common}>
      <input
        id={id}
        aria-label={common.label}
        aria-invalid={error ? true : undefined}
        aria-describedby={error && `${id}-error`}
        disabled={common.disabled}
        type={secret ? 'password' : 'text'}
        autoComplete="off"
        value={value}
        placeholder={placeholder}
        list={suggestions && `${id}-list`}
        onChange={(event) => onChange(event.target.value)}
      />
      {suggestions && (
        <datalist id={`${id}-list`}>
          {suggestions.map(([suggestion, text]) => (
            <option key={`${suggestion} ${text}`} value={suggestion} label={text} />
          ))}
        </datalist>
      )}
    </Labelled>
  )
}

interface SearchFieldProps extends Omit<ComponentProps<'input'>, 'onChange'> {
  label: string
  onChange(text: string): void
}

/** Narrows the list below it as the user types. */
export function SearchField({ label, onChange, ...input }: SearchFieldProps): ReactNode {
  return (
    <input
      className="fixed"
      aria-label={label}
      onChange={(event) => onChange(event.target.value)}
      {...input}
    />
  )
}

/** A field that holds refused text still stands for its old value, which must not be acted on unseen. */
export function focusInvalidField(): boolean {
  const field = document.querySelector<HTMLElement>('input[aria-invalid="true"]')
  field?.focus()
  return field !== null
}
