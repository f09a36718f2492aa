import type { Way } from '@shared/api/canopen-live'
import type { LiveValue, MappingCheck, NodeStatus } from '@shared/canopen/bring-up'
import { isSamePdo } from '@shared/canopen/pdo'
import type { Network, PlannedNode } from '@shared/canopen/plan/network'
import { useCallback, useEffect } from 'react'
import { call } from '../../../app/api'
import { readMapping, useBringUp } from './live-state'
import { useAnswer } from './use-answer'

export interface Doubts {
  /** Why this value's address may hold another object than the plan says. */
  about(value: LiveValue): string | undefined
  /** Whether this node is still to be compared with the plan. */
  isPending(nodeId: number): boolean
}

const RETRY_MS = 2000

/**
 * The controller gives words, and only the plan gives them names. Its configuration cannot be read, but the
 * mapping that its master wrote into the nodes can. An adapter's values come already compared.
 */
export function useDoubts(network: Network, way: Way, statuses: NodeStatus[]): Doubts {
  const { mappings, changes } = useBringUp()
  const checkOf = (node: PlannedNode | undefined): MappingCheck | undefined => {
    const known = node && mappings[node.id]
    return known && known.plan === JSON.stringify(node.settings) ? known.check : undefined
  }
  const running = statuses.filter(({ state }) => state === 'operational').map(({ id }) => id)
  const isLinked = ({ id }: PlannedNode): boolean => network.links.some(({ nodeId }) => nodeId === id)
  const comparing =
    way === 'agent'
      ? network.nodes.find((node) => running.includes(node.id) && isLinked(node) && !checkOf(node))
      : undefined

  const compare = useCallback(
    async () => comparing && readMapping('agent', comparing.id, comparing.settings),
    [comparing],
  )
  const { problem, askAgain } = useAnswer(comparing && compare, String(changes))
  useEffect(() => {
    const timer = problem && setTimeout(askAgain, RETRY_MS)
    return () => clearTimeout(timer)
  }, [problem, askAgain])
  useEffect(() => () => void call('canopen.stop', 'mapping'), [])

  // A node that comes back has been configured afresh.
  const stopped = Object.keys(mappings).filter((id) => !running.includes(Number(id)))
  useEffect(() => {
    if (stopped.length === 0) return
    const kept = Object.entries(mappings).filter(([id]) => !stopped.includes(id))
    useBringUp.setState({ mappings: Object.fromEntries(kept) })
  })

  const about = (value: LiveValue): string | undefined => {
    if (way !== 'agent' || !running.includes(value.nodeId)) return undefined
    const check = checkOf(network.nodes.find(({ id }) => id === value.nodeId))
    const differs = check?.differences.some(
      (each) => isSamePdo(each, value) && ['mapping', 'cobId'].includes(each.field),
    )
    return differs ? 'The node maps it otherwise.' : undefined
  }
  const isPending = (id: number): boolean =>
    way === 'agent' && !checkOf(network.nodes.find((node) => node.id === id))
  return { about, isPending }
}
