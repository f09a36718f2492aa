import { bankOf, numberOf, partnerOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { firstFreeAddress } from '@shared/asi/edits'
import { describeChannels, isExtended } from '@shared/asi/profile'
import { noRoomFor, refusalOf } from '@shared/asi/rules'
import type { Slave } from '@shared/asi/settings'
import { UsageError } from '@shared/problem'
import type { DragEvent, KeyboardEvent, ReactNode } from 'react'
import { showFailure } from '../../../app/api'
import { announce } from '../../../app/shell-state'
import { type Copied, editBus, move, place, select, slaveAt, useAsi } from '../asi-state'
import { BusGrid, type Cell, neighbourOf } from '../BusGrid'
import { draggable, useDragged } from './dragged'

export function PlanGrid({ bus }: { bus: PlannedBus }): ReactNode {
  const selected = useAsi((state) => state.selected)
  const { dragged } = useDragged()
  const moved = dragged && 'address' in dragged ? dragged : undefined

  const drop = (event: DragEvent, address: SlaveAddress): void => {
    event.preventDefault()
    useDragged.setState({ dragged: undefined })
    if (moved && !event.ctrlKey && !event.altKey) void move(bus, moved.address, address)
    else if (dragged) void place(bus, address, dragged)
  }
  const cellAt = (address: SlaveAddress): Cell => {
    const slave = slaveAt(bus, address)
    const others = bus.slaves.filter((each) => each !== (dragged ? moved : slave))
    const profile = (dragged ?? slave)?.profile
    const refusal = profile && refusalOf({ address, profile }, others)
    const target = {
      onDragOver: (event: DragEvent) => dragged && event.preventDefault(),
      onDrop: (event: DragEvent) => drop(event, address),
    }
    const state = refusal ? (dragged ? ' closed' : ' alarm') : ''
    if (slave)
      return {
        detail: slave.profile,
        name: slave.name,
        description: `${slave.name}, ${describeChannels(slave.profile)}`,
        className: `filled${state}`,
        isTall: !isExtended(slave.profile) && !slaveAt(bus, partnerOf(address)),
        extra: { ...target, ...draggable(slave) },
      }
    if (numberOf(address) === 0)
      return { name: 'New slaves', description: 'kept for new slaves', className: 'reserved', extra: target }
    return { description: 'free', className: state, extra: target }
  }
  return (
    <BusGrid
      selected={selected}
      cellAt={cellAt}
      onSelect={select}
      onKey={(event, address) => handleKey(event, bus, address)}
    />
  )
}

/** Says whether the key was one of the plan's. */
function handleKey(
  { key, ctrlKey, metaKey, shiftKey }: KeyboardEvent,
  bus: PlannedBus,
  address: SlaveAddress,
): boolean {
  const slave = slaveAt(bus, address)
  const { copied } = useAsi.getState()
  const shortcut = ctrlKey || metaKey ? key.toLowerCase() : undefined
  if (key === 'Enter' || key === 'F2')
    document.querySelector<HTMLElement>('.asi-first :is(input, button:enabled)')?.focus()
  else if (shortcut === 'v' && copied) void paste(bus, copied, address)
  else if (!slave) return false
  else if (shortcut === 'c' || shortcut === 'x')
    useAsi.setState({ copied: { slave, cutFrom: shortcut === 'x' ? bus.position : undefined } })
  else if (key === 'Delete' || key === 'Backspace') void editBus(bus, { kind: 'remove', address })
  else if (shiftKey && key.startsWith('Arrow')) void move(bus, address, nextFree(bus, slave, key) ?? address)
  else return false
  return true
}

/**
 * A slave that was cut stays until now, and then moves with its symbols. On top of a slave, a copy goes to
 * the next free address, so that pasting again and again fills a row.
 */
export async function paste(
  bus: PlannedBus,
  { slave, cutFrom }: Copied,
  address: SlaveAddress,
): Promise<void> {
  if (cutFrom === bus.position) return move(bus, slave.address, address)
  const target = slaveAt(bus, address) ? firstFreeAddress(slave.profile, bus.slaves, address) : address
  if (!target) {
    showFailure(new UsageError(noRoomFor(slave.profile, bus.slaves), 'The plan was not changed.'))
    return
  }
  if ((await place(bus, target, slave)) && cutFrom !== undefined)
    announce(
      'It was copied, without its symbols.',
      `A slave moves only on its own bus. Remove ${slave.address} from module ${cutFrom}.`,
    )
}

function nextFree(bus: PlannedBus, slave: Slave, key: string): SlaveAddress | undefined {
  const others = bus.slaves.filter((each) => each !== slave)
  const step = (from: SlaveAddress): SlaveAddress | undefined =>
    neighbourOf(from, key, !isExtended(slave.profile) && bankOf(from) === 'A')
  let address = step(slave.address)
  while (address && refusalOf({ address, profile: slave.profile }, others)) address = step(address)
  return address
}

/** After the keyboard has left the grid for a field or the catalogue. */
export function focusGrid(): void {
  document.querySelector<HTMLElement>('.asi-cell[aria-current="true"]')?.focus()
}
