import { useEffect, useState } from 'react'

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
