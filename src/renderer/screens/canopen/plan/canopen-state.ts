import type { EditOutcome } from '@shared/api/canopen-catalogue'
import { checkNetwork } from '@shared/canopen/plan/checks'
import type { NetworkEdit } from '@shared/canopen/plan/edit-schema'
import type { NetworkFinding } from '@shared/canopen/plan/finding'
import { type Network, type PlannedNode, resolveNetwork } from '@shared/canopen/plan/network'
import type { StoredDescription } from '@shared/canopen/plan/settings'
import { type ReactNode, useEffect, useMemo } from 'react'
import { create } from 'zustand'
import { call, showFailure, useApp } from '../../../app/api'
import { announce, useShell } from '../../../app/shell-state'

export interface CanopenStep {
  id: string
  title: string
  View(props: { network: Network }): ReactNode
  /** Across the foot of the step. */
  Strip?(props: { network: Network }): ReactNode
  needsNodes?: boolean
}

interface CanopenState {
  step: string
  /** The id of the node in hand. */
  node?: number
  /** The id of the catalogue's description that is shown in its place. */
  device?: string
}

const NAMED_MOVES = 4

export const useCanopen = create<CanopenState>(() => ({ step: 'network' }))

/** By id. Null where main has none. */
export const useDescriptions = create<Record<string, StoredDescription | null>>(() => ({}))

export function goToStep(step: string): void {
  useCanopen.setState({ step })
}

export function pickNode(node: number): void {
  useCanopen.setState({ node, device: undefined })
}

/** The one in hand, or else the first. */
export function usePickedNode({ nodes }: Network): PlannedNode | undefined {
  const picked = useCanopen((state) => state.node)
  return nodes.find(({ id }) => id === picked) ?? nodes[0]
}

export async function fetchDescription(id: string): Promise<void> {
  if (useDescriptions.getState()[id]) return
  const stored = await call('catalogue.description', id).catch(() => null)
  // Another request may have brought it meanwhile, and what was read from that one is kept.
  useDescriptions.setState((known) => (known[id] ? known : { [id]: stored }))
}

/** Undefined while the descriptions are on their way. */
export function useNetwork(): Network | undefined {
  const controller = useApp((app) => app.workspace.controller)
  const known = useDescriptions()
  const ids = useMemo(
    () => [...new Set(controller.canopen?.nodes.map(({ description }) => description))],
    [controller],
  )
  useEffect(() => {
    for (const id of ids) void fetchDescription(id)
  }, [ids])
  return useMemo(() => {
    if (ids.some((id) => known[id] === undefined)) return undefined
    return resolveNetwork({ descriptions: ids.flatMap((id) => known[id] ?? []) }, controller)
  }, [ids, known, controller])
}

export function useFindings(network: Network): NetworkFinding[] {
  const controller = useApp((app) => app.workspace.controller)
  return useMemo(() => checkNetwork(network, controller), [network, controller])
}

/** Shows a refusal with its reason. Resolves with whether the edit was made. */
export async function editNetwork(edit: NetworkEdit): Promise<boolean> {
  useShell.setState({ problem: null })
  try {
    const wanted =
      edit.kind === 'add-node' ? edit.description : edit.kind === 'set-node' && edit.changes.description
    if (wanted) await fetchDescription(wanted)
    const { node, notes, moved } = await call('canopen.edit', edit)
    if (node !== undefined) pickNode(node)
    tellOfEffects(notes, moved)
    return true
  } catch (error) {
    return showFailure(error)
  }
}

function tellOfEffects(notes: string[], moved: EditOutcome['moved']): void {
  if (moved.length === 0) {
    if (notes.length > 0) announce('Other settings changed too.', notes.join(' '))
    return
  }
  const named = moved
    .slice(0, NAMED_MOVES)
    .map(({ from, to }) => (to ? `${from} is now ${to}` : `${from} is gone`))
  const more = moved.length > NAMED_MOVES ? `, and ${moved.length - NAMED_MOVES} more` : ''
  announce(
    'Values that the program uses have moved.',
    `${named.join(', ')}${more}. Change the program to match, or Undo. ${notes.join(' ')}`,
  )
}
