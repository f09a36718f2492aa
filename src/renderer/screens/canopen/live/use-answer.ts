import { type Problem, toProblem } from '@shared/problem'
import { useCallback, useEffect, useState } from 'react'

export interface Answer<T> {
  value?: T
  problem?: Problem
  /** When it came. Undefined while it is awaited. */
  atMs?: number
  askAgain(): void
}

/** Stepping through a list with the arrows must not queue a question for each row. */
const SETTLE_MS = 120

/**
 * Asks once, and again whenever `ask` or `occasion` changes. With no `ask`, nothing is asked.
 * An answer to an earlier question is never given.
 */
export function useAnswer<T>(ask: (() => Promise<T>) | undefined, occasion = ''): Answer<T> {
  const [turn, setTurn] = useState(0)
  const [last, setLast] = useState<Omit<Answer<T>, 'askAgain'> & { to: unknown; on: string }>()
  const on = `${turn} ${occasion}`
  useEffect(() => {
    if (!ask) return
    let isWanted = true
    const timer = setTimeout(async () => {
      const outcome = await ask().then(
        (value) => ({ value }),
        (error) => ({ problem: toProblem(error) }),
      )
      if (isWanted) setLast({ ...outcome, atMs: Date.now(), to: ask, on })
    }, SETTLE_MS)
    return () => {
      isWanted = false
      clearTimeout(timer)
      setLast(undefined)
    }
  }, [ask, on])
  const askAgain = useCallback(() => setTurn((before) => before + 1), [])
  return last && last.to === ask && last.on === on ? { ...last, askAgain } : { askAgain }
}
