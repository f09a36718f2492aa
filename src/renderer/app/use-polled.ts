import { useEffect, useState } from 'react'
import { useApp } from './api'

/** Asks again `pauseMs` after each answer. Null before the first, and after a failure: never a stale value. */
export function usePolled<T>(ask: () => Promise<T>, pauseMs: number): T | null {
  const [answer, setAnswer] = useState<T | null>(null)
  useEffect(() => {
    let active = true
    let timer: number | undefined
    const poll = async (): Promise<void> => {
      const latest = await ask().catch(() => null)
      if (!active) return
      setAnswer(latest)
      timer = window.setTimeout(poll, pauseMs)
    }
    void poll()
    return () => {
      active = false
      clearTimeout(timer)
    }
  }, [ask, pauseMs])
  return answer
}

export const askNothing = async (): Promise<null> => null

/** The same for a controller. Null while none is connected or it is silent, as a request can then hang for long. */
export function useLive<T>(ask: () => Promise<T>, pauseMs: number): T | null {
  const isThere = useApp(({ connection }) => connection !== null && connection.condition.state !== 'silent')
  const answer = usePolled<T | null>(isThere ? ask : askNothing, pauseMs)
  return isThere ? answer : null
}
