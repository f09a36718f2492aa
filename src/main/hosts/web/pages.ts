import { type SocketMessage, socketRequestSchema } from '@shared/api/contract'
import type { RawData, WebSocket, WebSocketServer } from 'ws'
import type { Workbench } from '../../services/workbench/workbench'

/** Long enough for a reload, short enough that a closed tab does not leave a test running. */
const RELOAD_GRACE_MS = 2000
/** A page that has not answered one ping by the next is gone, as behind a dead SSH tunnel. */
const PING_MS = 5000
const POLICY_VIOLATION = 1008

/** Connects each open page to the workbench. The last page closing is the window closing. */
export function attachPages(sockets: WebSocketServer, workbench: Workbench): void {
  let standDown: NodeJS.Timeout | undefined
  sockets.on('connection', (page) => {
    clearTimeout(standDown)
    const send = (message: SocketMessage): void => page.send(JSON.stringify(message))
    const unsubscribe = workbench.store.subscribe((state) => send({ state }))
    const pings = keepPinging(page)

    page.on('message', async (data) => {
      const request = socketRequestSchema.safeParse(parseJson(data))
      if (!request.success) return page.close(POLICY_VIOLATION)
      const { id, method, input } = request.data
      send({ id, reply: await workbench.call(method, input) })
    })
    page.on('error', () => page.terminate())
    page.on('close', () => {
      unsubscribe()
      clearInterval(pings)
      if (sockets.clients.size === 0)
        standDown = setTimeout(() => void workbench.standDown(), RELOAD_GRACE_MS)
    })
  })
}

function keepPinging(page: WebSocket): NodeJS.Timeout {
  let answered = true
  page.on('pong', () => {
    answered = true
  })
  return setInterval(() => {
    if (!answered) page.terminate()
    answered = false
    page.ping()
  }, PING_MS)
}

function parseJson(data: RawData): unknown {
  try {
    return JSON.parse(data.toString())
  } catch {
    return undefined
  }
}
