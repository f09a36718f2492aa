import { addressAt, bankOf, LAST_NUMBER, numberOf, partnerOf, type SlaveAddress } from '@shared/asi/address'
import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useRef } from 'react'

export interface Cell {
  /** Beside the address. */
  detail?: ReactNode
  name?: string
  /** Read out after the address. */
  description: string
  className: string
  /** A standard slave covers its B address too. */
  isTall?: boolean
  /** For dragging. */
  extra?: ComponentProps<'button'>
}

interface BusGridProps {
  selected: SlaveAddress
  cellAt(address: SlaveAddress): Cell
  onSelect(address: SlaveAddress): void
  /** Hears a key first, and says whether it took it. */
  onKey?(event: KeyboardEvent, address: SlaveAddress): boolean
}

const COLUMNS = 8
/** Names differ most by their last characters, so a long one is cut in the middle. */
const KEPT_ENDING = 3
const NUMBERS = Array.from({ length: LAST_NUMBER + 1 }, (_, number) => number)

/** The 62 addresses and the blank slaves' 0: A above the cable, and B below. One stop for Tab, then the arrows. */
export function BusGrid({ selected, cellAt, onSelect, onKey }: BusGridProps): ReactNode {
  const grid = useRef<HTMLFieldSetElement>(null)
  const isTall = (address: SlaveAddress): boolean =>
    numberOf(address) === 0 || cellAt(addressAt(numberOf(address), 'A')).isTall === true
  const drawnAs = (address: SlaveAddress): SlaveAddress =>
    isTall(address) ? addressAt(numberOf(address), 'A') : address
  const current = drawnAs(selected)

  useEffect(() => {
    if (grid.current?.contains(document.activeElement))
      grid.current.querySelector<HTMLElement>(`[data-address="${current}"]`)?.focus()
  }, [current])

  const handleKey = (event: KeyboardEvent, address: SlaveAddress): void => {
    const next = neighbourOf(address, event.key, isTall(address))
    const isTaken = onKey?.(event, address) ?? false
    if (isTaken || next) event.preventDefault()
    if (next && !isTaken) onSelect(drawnAs(next))
  }
  const draw = (address: SlaveAddress): ReactNode => {
    const { detail, name, description, className, extra } = cellAt(address)
    return (
      <button
        key={address}
        type="button"
        className={`asi-cell ${className}${isTall(address) ? ' tall' : ''}`}
        data-address={address}
        aria-label={`${address}: ${description}`}
        aria-current={address === current}
        title={description}
        tabIndex={address === current ? 0 : -1}
        onClick={() => onSelect(address)}
        onKeyDown={(event) => handleKey(event, address)}
        {...extra}
      >
        <span className="asi-cell-head">
          <b>{numberOf(address) === 0 ? 0 : address}</b> {detail}
        </span>
        <span className="asi-cell-name">
          <span>{name?.slice(0, -KEPT_ENDING)}</span>
          {name?.slice(-KEPT_ENDING)}
        </span>
      </button>
    )
  }
  return (
    <fieldset ref={grid} className="asi-grid" aria-label="Addresses">
      {NUMBERS.map((number) => (
        <div key={number} className="asi-number">
          {draw(addressAt(number, 'A'))}
          {!isTall(addressAt(number, 'B')) && draw(addressAt(number, 'B'))}
        </div>
      ))}
    </fieldset>
  )
}

/** Where an arrow key leads from a cell. Undefined for another key, and at the edge. */
export function neighbourOf(address: SlaveAddress, key: string, isTall: boolean): SlaveAddress | undefined {
  const [number, bank] = [numberOf(address), bankOf(address)]
  const targets: Partial<Record<string, SlaveAddress>> = {
    ArrowLeft: addressAt(number - 1, bank),
    ArrowRight: addressAt(number + 1, bank),
    ArrowUp: bank === 'B' ? partnerOf(address) : addressAt(number - COLUMNS, isTall ? 'A' : 'B'),
    ArrowDown: bank === 'A' && !isTall ? partnerOf(address) : addressAt(number + COLUMNS, 'A'),
  }
  const target = targets[key]
  return target && NUMBERS.includes(numberOf(target)) ? target : undefined
}
