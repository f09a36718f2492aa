import { useLayoutEffect, useRef, useState } from 'react'

/**
 * Asks whenever `ask` changes, one question at a time, and skips those that a newer one has overtaken. The last
 * answer stays until the next comes, and a failure leaves null.
 */
export function useLatest<T>(ask: () => Promise<T>): T | null {
  const [answer, setAnswer] = useState<T | null>(null)
  const queue = useRef<{ next?: () => Promise<T>; isBusy: boolean }>({ isBusy: false }).current
  // Not a plain effect, which would wait for a paint first.
  useLayoutEffect(() => {
    queue.next = ask
    const work = async (): Promise<void> => {
      queue.isBusy = true
      while (queue.next) {
        const { next } = queue
        queue.next = undefined
        setAnswer(await next().catch(() => null))
      }
      queue.isBusy = false
    }
    if (!queue.isBusy) void work()
    return () => {
      queue.next = undefined
    }
  }, [ask, queue])
  return answer
}
