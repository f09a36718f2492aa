import type { Session } from '../../controller/session'
import type { Clock } from '../../system/clock'

/** A controller, and the time that its plant lives in. Nothing here tells a simulated one from a real one. */
export interface Connection {
  session: Session
  clock: Clock
}
