import { randomBytes, timingSafeEqual } from 'node:crypto'
import { readdir, readFile } from 'node:fs/promises'
import { createServer, type IncomingMessage } from 'node:http'
import { extname, join } from 'node:path'
import { MAX_MESSAGE_BYTES } from '@shared/api/limits'
import { WebSocketServer } from 'ws'
import { listenOnLoopback } from '../../link/listen'
import type { Workbench } from '../../services/workbench/workbench'
import { attachPages } from './pages'

const LOOPBACK_HOST = /^(127\.0\.0\.1|localhost)(:\d+)?$/
const CONTENT_TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.css': 'text/css',
  '.svg': 'image/svg+xml',
  '.woff2': 'font/woff2',
}
/** The page's own policy is in its HTML. These cannot be set there. */
const HEADERS = {
  'Content-Security-Policy': "frame-ancestors 'none'",
  'Referrer-Policy': 'no-referrer',
  'X-Content-Type-Options': 'nosniff',
  'Cache-Control': 'no-store',
}

/** Serves the renderer and the API under a random path, which is the token. */
export async function startWebHost(
  workbench: Workbench,
  rendererFolder: string,
  port: number,
): Promise<{ url: string; close(): Promise<void> }> {
  const token = randomBytes(24).toString('base64url')
  const files = await loadFiles(rendererFolder)

  const server = createServer((request, response) => {
    const path = admittedPath(request, token)
    const name = path === '' ? 'index.html' : path
    const file = name === undefined ? undefined : files.get(name)
    if (name === undefined)
      response.writeHead(403, HEADERS).end('Open the full address that Ferrule printed.\n')
    else if (!file) response.writeHead(404, HEADERS).end('Not found.\n')
    else
      response
        .writeHead(200, { ...HEADERS, 'Content-Type': CONTENT_TYPES[extname(name)] ?? 'text/plain' })
        .end(file)
  })
  const sockets = new WebSocketServer({
    noServer: true,
    maxPayload: MAX_MESSAGE_BYTES,
    verifyClient: ({ req }: { req: IncomingMessage }) => admittedPath(req, token) === 'api',
  })
  server.on('upgrade', (request, socket, head) => {
    sockets.handleUpgrade(request, socket, head, (page) => sockets.emit('connection', page))
  })
  attachPages(sockets, workbench)

  const bound = await listenOnLoopback(server, port)
  const close = (): Promise<void> =>
    new Promise((resolve) => {
      for (const page of sockets.clients) page.terminate()
      server.close(() => resolve())
      server.closeAllConnections()
    })
  return { url: `http://127.0.0.1:${bound}/${token}/`, close }
}

/** The path after the token, or undefined for another site's request, a rebound name or a wrong token. */
function admittedPath(
  { headers: { host = '', origin }, url = '' }: IncomingMessage,
  token: string,
): string | undefined {
  // Any port will do, because an SSH tunnel may change it.
  if (!LOOPBACK_HOST.test(host) || (origin !== undefined && origin !== `http://${host}`)) return undefined
  const expected = Buffer.from(`/${token}/`)
  const given = Buffer.from(url).subarray(0, expected.length)
  if (given.length !== expected.length || !timingSafeEqual(given, expected)) return undefined
  return url.slice(expected.length).split('?')[0]
}

/** Read once, so that no request ever names a path on disk. */
async function loadFiles(folder: string): Promise<Map<string, Buffer>> {
  const assets = (await readdir(join(folder, 'assets'))).map((name) => `assets/${name}`)
  const load = async (name: string): Promise<[string, Buffer]> => [name, await readFile(join(folder, name))]
  return new Map(await Promise.all(['index.html', ...assets].map(load)))
}
