import type { Message } from './frames'
import { answers, isException, repliesLookAlike } from './replies'

interface Owed {
  request: Message
  /** When it may be forgotten, once the unit has answered something newer. */
  staleAtMs: number
  /** When it is forgotten in any case. */
  hopelessAtMs: number
  /** A device answers in order, so a newer request's reply shows that this one is no longer in its queue. */
  isOvertaken: boolean
  mayBeRefusal: boolean
}

const TIMEOUTS_TO_REMEMBER = 10
const REMEMBER_MS = { overtaken: 3000, otherwise: 60_000 }

/**
 * The requests on a line without transaction ids whose replies never came, and still might.
 * While one is owed, no request with a reply of the same shape is sent.
 */
export class OwedReplies {
  private owed: Owed[] = []

  get requests(): Message[] {
    return this.current().map(({ request }) => request)
  }

  add(request: Message, timeoutMs: number, mayBeRefusal: boolean): void {
    const after = (leastMs: number): number =>
      performance.now() + Math.max(leastMs, TIMEOUTS_TO_REMEMBER * timeoutMs)
    this.owed.push({
      request,
      staleAtMs: after(REMEMBER_MS.overtaken),
      hopelessAtMs: after(REMEMBER_MS.otherwise),
      isOvertaken: false,
      mayBeRefusal,
    })
  }

  /** How long until this request's reply could be told from every owed one; 0 if it can now. */
  confusableForMs(request: Message): number {
    const nowMs = performance.now()
    let longestMs = 0
    for (const owed of this.owed) {
      if (repliesLookAlike(owed.request, request)) longestMs = Math.max(longestMs, expiryOf(owed) - nowMs)
    }
    return longestMs
  }

  /** An exception names only its function, so it may be any owed request's. */
  mayExplain(refusal: Message): boolean {
    return this.current().some(({ request, mayBeRefusal }) => mayBeRefusal && answers(request, refusal))
  }

  /** A late reply has come, and is not expected again. */
  settle(reply: Message): void {
    const at = isException(reply.pdu) ? -1 : this.owed.findIndex(({ request }) => answers(request, reply))
    if (at >= 0) this.owed.splice(at, 1)
  }

  overtake(unit: number): void {
    for (const owed of this.owed) owed.isOvertaken ||= owed.request.unit === unit
  }

  private current(): Owed[] {
    if (this.owed.length === 0) return this.owed
    const nowMs = performance.now()
    this.owed = this.owed.filter((owed) => expiryOf(owed) > nowMs)
    return this.owed
  }
}

function expiryOf({ isOvertaken, staleAtMs, hopelessAtMs }: Owed): number {
  return isOvertaken ? staleAtMs : hopelessAtMs
}
