import type { LiveBus } from '@shared/api/asi'
import { BLANK, type SlaveAddress } from '@shared/asi/address'
import { busesOf, type PlannedBus } from '@shared/asi/buses'
import { type CatalogueEntry, catalogueWith } from '@shared/asi/catalogue'
import { type BusEdit, freeName } from '@shared/asi/edits'
import { fullParameter } from '@shared/asi/profile'
import type { Slave } from '@shared/asi/settings'
import { useCallback, useMemo } from 'react'
import { create } from 'zustand'
import { act, call, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { useLive } from '../../app/use-polled'

export type StepId = 'plan' | 'sheets' | 'bring-up' | 'io' | 'drop-outs'

export interface Copied {
  slave: Slave
  /** The position of its master, if it was cut. */
  cutFrom?: number
}

interface AsiState {
  step: StepId
  position?: number
  selected: SlaveAddress
  /** Kept across masters, so that a slave can be copied from one to the other. */
  copied?: Copied
  /** The slave that the guided steps are for. */
  guided?: SlaveAddress
  /** By position: the mode in which a master was last seen to refresh no output. */
  halted: Record<number, string | undefined>
}

export const REFRESH_MS = 200

export const useAsi = create<AsiState>(() => ({ step: 'plan', selected: '1A', halted: {} }))

useApp.subscribe(({ connection }, before) => {
  if (connection?.link !== before.connection?.link) useAsi.setState({ halted: {} })
})

export function select(selected: SlaveAddress): void {
  useAsi.setState({ selected })
}

export function openBus(position: number): void {
  useAsi.setState({ position, guided: undefined })
  goTo('asi')
}

export function useBuses(): PlannedBus[] {
  const controller = useApp((app) => app.workspace.controller)
  return useMemo(() => busesOf(controller), [controller])
}

export function useCatalogue(): CatalogueEntry[] {
  const own = useApp((app) => app.workspace.asiProfiles)
  return useMemo(() => catalogueWith(own), [own])
}

/** Null while no controller answers. Asking is what keeps the bus being read. */
export function useLiveBus(position: number): LiveBus | null {
  return useLive(
    useCallback(() => readBus(position), [position]),
    REFRESH_MS,
  )
}

export async function readBus(position: number): Promise<LiveBus> {
  const live = await call('asi.live', position)
  const { halted } = useAsi.getState()
  const flags = live.reading?.flags
  const mode = flags?.offline ? 'Offline' : flags?.dataExchange ? undefined : 'data exchange off'
  if (flags && halted[position] !== mode) useAsi.setState({ halted: { ...halted, [position]: mode } })
  return live
}

export function editBus({ position }: PlannedBus, edit: BusEdit): Promise<boolean> {
  // What was cut may be about to change its address.
  if (useAsi.getState().copied?.cutFrom === position) useAsi.setState({ copied: undefined })
  return act('asi.edit', { position, edit })
}

/** A new slave like this catalogue entry, or a copy of this slave. */
export async function place(
  bus: PlannedBus,
  address: SlaveAddress,
  {
    name,
    profile,
    milliamps,
    parameter = fullParameter(profile),
  }: Pick<Slave, 'name' | 'profile'> & Partial<Slave>,
): Promise<boolean> {
  const slave = { address, name: freeName(name, bus.slaves), profile, parameter, milliamps }
  const isPlaced = await editBus(bus, { kind: 'add', slaves: [slave] })
  if (isPlaced) select(address)
  return isPlaced
}

export async function move(bus: PlannedBus, from: SlaveAddress, to: SlaveAddress): Promise<void> {
  if (from !== to && (await editBus(bus, { kind: 'move', from, to }))) select(to)
}

export function slaveAt({ slaves }: PlannedBus, address: SlaveAddress | undefined): Slave | undefined {
  return slaves.find((slave) => slave.address === address)
}

/** Such as "5A EYES_IN". */
export function titleAt(bus: PlannedBus, address: SlaveAddress): string {
  if (address === BLANK) return '0 (new)'
  return `${address} ${slaveAt(bus, address)?.name ?? ''}`.trim()
}
