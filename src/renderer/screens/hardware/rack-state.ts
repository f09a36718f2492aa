import { count } from '@shared/format'
import { linesNaming } from '@shared/hardware/rearrange'
import type { Controller } from '@shared/project/project'
import type { DragEvent } from 'react'
import { create } from 'zustand'
import { act, useApp } from '../../app/api'
import { announce } from '../../app/shell-state'

const DRAG_TYPE = 'application/x-ferrule-module'

/** A module of the rack by its position, or one of the catalogue by its reference. */
type Dragged = number | string

/** 0 is the base. */
export const useSelection = create(() => ({ position: 0 }))

export function select(position: number): void {
  useSelection.setState({ position })
}

export async function addModule(reference: string, position?: number): Promise<void> {
  const before = shownController()
  if (!(await act('rack.add', { reference, position }))) return
  const count = shownController().modules?.length ?? 0
  select(Math.min(position ?? count, count))
  const lines = linesNaming(before, count)
  if (lines === 0) tellOfProgram(before)
  else
    announce(
      `The ${reference} takes over what the program says of position ${count}.`,
      `That position was empty, and is named on ${lines === 1 ? 'one line' : `${lines} lines`}. See that they suit this module.`,
    )
}

export async function moveModule(from: number, wanted: number): Promise<void> {
  const before = shownController()
  const to = Math.max(1, Math.min(wanted, before.modules?.length ?? 0))
  if (to === from || !(await act('rack.move', { from, to }))) return
  select(to)
  tellOfProgram(before)
}

export async function removeModule(position: number): Promise<void> {
  const before = shownController()
  if (!(await act('rack.remove', position))) return
  tellOfProgram(before)
  const slaves = before.asi?.[position]?.slaves.length ?? 0
  if (slaves > 0)
    announce(`The plan of its ${count(slaves, 'slave')} went with it.`, 'Undo brings both back.')
}

function shownController(): Controller {
  return useApp.getState().workspace.controller
}

function tellOfProgram({ program }: Controller): void {
  const listing = shownController().program?.listing ?? []
  const changed = listing.filter((line, at) => line !== program?.listing[at]).length
  if (changed === 0) return
  announce(
    `The project’s copy of the program has new addresses on ${changed === 1 ? 'one line' : `${changed} lines`}.`,
    'Make the same change in the vendor’s tool, or Undo it here.',
  )
}

export function startDrag({ dataTransfer }: DragEvent, dragged: Dragged): void {
  dataTransfer.setData(DRAG_TYPE, JSON.stringify(dragged))
}

export function isModuleDrag({ dataTransfer }: DragEvent): boolean {
  return dataTransfer.types.includes(DRAG_TYPE)
}

export function dropAt({ dataTransfer }: DragEvent, position: number): Promise<void> {
  const dragged: Dragged = JSON.parse(dataTransfer.getData(DRAG_TYPE))
  return typeof dragged === 'number' ? moveModule(dragged, position) : addModule(dragged, position)
}
