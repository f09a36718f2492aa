import type { BusLook, Way } from '@shared/api/canopen-live'
import type {
  DownloadOptions,
  DownloadResult,
  MappingCheck,
  NodeStatus,
  ScanResult,
} from '@shared/canopen/bring-up'
import type { NodeSettings } from '@shared/canopen/plan/settings'
import type { Problem } from '@shared/problem'
import { useCallback } from 'react'
import { create } from 'zustand'
import { act, call, useApp } from '../../../app/api'
import { askNothing, useLive, usePolled } from '../../../app/use-polled'

export type DownloadState =
  | { phase: 'running' }
  | { phase: 'refused'; problem: Problem; options: DownloadOptions }
  | { phase: 'ended'; result: DownloadResult; options: DownloadOptions }

interface BringUpState {
  way: Way
  nodeView: 'mapping' | 'objects' | 'errors'
  liveView: 'values' | 'monitor'
  scan?: ScanResult & { atMs: number }
  /** By node id, as is the next. */
  downloads: Record<number, DownloadState | undefined>
  /** The last reading of each node's mapping, and the plan that it was compared with, as JSON. */
  mappings: Record<number, { check: MappingCheck; plan: string } | undefined>
  /** Counts what may have changed the nodes, so that what was read from them is read again. */
  changes: number
}

const REFRESH_MS = 250
const NOTHING_KNOWN = { scan: undefined, downloads: {}, mappings: {} }

export const useBringUp = create<BringUpState>(() => ({
  way: 'agent',
  nodeView: 'mapping',
  liveView: 'values',
  changes: 0,
  ...NOTHING_KNOWN,
}))

// What was learned of one bus says nothing of the next.
useApp.subscribe(({ connection, canAdapter }, before) => {
  const isNewController = connection?.link !== before.connection?.link
  if (isNewController || canAdapter?.path !== before.canAdapter?.path) useBringUp.setState(NOTHING_KNOWN)
  if (canAdapter && !before.canAdapter) chooseWay('adapter')
  else if (isNewController && connection && !canAdapter) chooseWay('agent')
})

export function chooseWay(way: Way): void {
  useBringUp.setState({ way, scan: undefined })
}

export function useWay(): Way {
  return useBringUp((state) => state.way)
}

export function noteChange(): void {
  useBringUp.setState(({ changes }) => ({ changes: changes + 1, mappings: {} }))
}

/** The controller now holds the plan, and its master has applied it. */
export function noteConfigured(): void {
  useBringUp.setState({ downloads: {} })
  noteChange()
}

export async function downloadToSimulator(): Promise<void> {
  if (await act('bench.operate', 'download')) noteConfigured()
}

export async function readMapping(way: Way, nodeId: number, plan?: NodeSettings): Promise<MappingCheck> {
  const { changes } = useBringUp.getState()
  const check = await call('canopen.readMapping', { way, nodeId })
  if (changes === useBringUp.getState().changes)
    useBringUp.setState(({ mappings }) => ({
      mappings: { ...mappings, [nodeId]: { check, plan: JSON.stringify(plan) } },
    }))
  return check
}

/** The bus by the chosen way. Null while that way is not connected, or has not answered. */
export function useBus(withValues = false): BusLook | null {
  const way = useWay()
  const hasAdapter = useApp((app) => app.canAdapter !== null)
  const ask = useCallback(() => call('canopen.look', { way, withValues }), [way, withValues])
  const byAgent = useLive<BusLook | null>(way === 'agent' ? ask : askNothing, REFRESH_MS)
  const byAdapter = usePolled<BusLook | null>(way === 'adapter' && hasAdapter ? ask : askNothing, REFRESH_MS)
  return way === 'agent' ? byAgent : hasAdapter ? byAdapter : null
}

/** False for an adapter that only listens. */
export function useCanAsk(): boolean {
  const way = useWay()
  return useApp(({ canAdapter }) => way === 'agent' || canAdapter?.isPassive === false)
}

export function statusOf(look: BusLook | null, nodeId: number): NodeStatus | undefined {
  return look?.status?.nodes.find(({ id }) => id === nodeId)
}

/** Whether a master other than Ferrule runs the bus. */
export function hasMaster({ way, status }: BusLook): boolean {
  return way === 'agent' || Boolean(status?.warnings.some(({ code }) => code === 'other-master'))
}
