// One refresh of 62 slaves: the three lists, the status and all 434 channels. The simulator's RTU frames pass
// through a relay that counts them, and delays each as a 19200-baud line and a Twido's scan would.
import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { SerialPort } from 'serialport'
import { ROOT } from '../scripts/setup.mjs'
import { FOLDER, report } from './support/run.mjs'

const LIMIT_MS = 1000
const CHARACTER_MS = 10 / 19.2
const SILENCE_MS = 3.5 * CHARACTER_MS
const WRITE_WORDS = 16
const ADDRESSES = Array.from({ length: 62 }, (_, at) => `${1 + (at >> 1)}${'AB'[at % 2]}`)
const CHANNELS = ADDRESSES.flatMap((address) => [
  ...[0, 1, 2, 3].map((bit) => `%IA1.${address}.${bit}`),
  ...[0, 1, 2].map((bit) => `%QA1.${address}.${bit}`),
])

/** @typedef {{ request: Buffer, lineMs: number, atMs: number }} Exchange */

/**
 * @param {string[]} args
 * @returns {import('node:child_process').ChildProcessWithoutNullStreams}
 */
function startFerrule(args) {
  return spawn(process.execPath, [join(ROOT, 'bin/ferrule.cjs'), ...args], {
    env: { ...process.env, FERRULE_HOME: FOLDER },
  })
}

/**
 * @param {number} scanMs
 * @returns {string} the path of a project with a full bus
 */
function fullBus(scanMs) {
  const project = JSON.parse(readFileSync(join(ROOT, 'resources/examples/asi-conveyor.ferrule.json'), 'utf8'))
  const [controller] = project.controllers
  controller.asi[1].slaves = ADDRESSES.map((address) => ({
    address,
    name: '',
    profile: '7.A.7.E',
    parameter: 7,
  }))
  controller.agent.mirror = CHANNELS
  controller.simulation.scanMs = scanMs
  const path = join(FOLDER, 'full-bus.ferrule.json')
  writeFileSync(path, JSON.stringify(project))
  return path
}

/**
 * The line is taken from a request's first byte to its reply's last. A Twido answers at the end of a scan.
 * @param {SerialPort} port
 * @param {number} scanMs
 * @param {Exchange[]} log
 * @returns {import('node:net').Server}
 */
function relay(port, scanMs, log) {
  return createServer({ noDelay: true }, (socket) => {
    socket
      .on('error', () => {})
      .on('data', async (request) => {
        const atMs = performance.now()
        await delay(request.length * CHARACTER_MS + scanMs)
        port.write(request)
        const [reply] = await once(port, 'data')
        await delay(reply.length * CHARACTER_MS + 2 * SILENCE_MS)
        log.push({
          request,
          atMs,
          lineMs: (request.length + reply.length) * CHARACTER_MS + 2 * SILENCE_MS + scanMs,
        })
        socket.write(reply)
      })
  }).listen(0, '127.0.0.1')
}

/**
 * Runs a command that repeats itself, and gives its last whole round.
 * @param {string[]} args
 * @param {Exchange[]} log
 * @param {(request: Buffer) => boolean} beginsRound
 * @returns {Promise<{ said: string, requests: number, lineMs: number, elapsedMs: number }>}
 */
async function lastRound(args, log, beginsRound) {
  log.length = 0
  const child = startFerrule(args)
  const [said, [code]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')])
  const [from, to] = log.flatMap(({ request }, at) => (beginsRound(request) ? at : [])).slice(-2)
  if (code !== 0 || to === undefined) throw new Error(`ferrule ${args[0]} failed.`)
  const lineMs = log.slice(from, to).reduce((sum, exchange) => sum + exchange.lineMs, 0)
  return { said: said.join(''), requests: to - from, lineMs, elapsedMs: log[to].atMs - log[from].atMs }
}

for (const scanMs of [10, 50]) {
  const ends = ['near', 'far'].map((name) => join(FOLDER, `asi-${name}-${scanMs}`))
  const socat = spawn(
    'socat',
    ends.map((path) => `pty,raw,echo=0,link=${path}`),
  )
  while (!ends.every((path) => existsSync(path))) await delay(10)
  const project = fullBus(scanMs)
  const simulator = startFerrule(['sim', project, '--serial', ends[1]])
  await once(simulator.stdout, 'data')
  const port = new SerialPort({ path: ends[0], baudRate: 19200 })
  /** @type {Exchange[]} */
  const log = []
  const server = relay(port, scanMs, log)
  await once(server, 'listening')
  const bound = /** @type {import('node:net').AddressInfo} */ (server.address())
  const link = [`rtu+tcp://127.0.0.1:${bound.port}`, '--project', project]

  const lists = await lastRound(['asi', ...link, '--json'], log, (request) => request[1] === WRITE_WORDS)
  /** @type {{ slaves: { active: boolean }[] }} */
  const { slaves } = JSON.parse(lists.said)
  if (slaves.filter(({ active }) => active).length !== ADDRESSES.length)
    throw new Error('Not every slave was found active.')
  const recording = ['--every', '0', '--for', '2', '--out', join(FOLDER, `channels-${scanMs}.csv`)]
  const values = await lastRound(['record', ...link, ...CHANNELS, ...recording], log, (request) =>
    request.equals(log[log.length - 1].request),
  )

  const describe = (/** @type {{ requests: number, lineMs: number }} */ { requests, lineMs }) =>
    `${requests} requests and ${Math.round(lineMs)} ms`
  const share = (lists.lineMs + values.lineMs) / LIMIT_MS
  report(
    `62 slaves, scan ${scanMs} ms: lists ${describe(lists)} of line time (${Math.round(lists.elapsedMs)} ms in all), channels ${describe(values)}: ${share.toFixed(2)} of the limit`,
    share < 1,
  )
  server.close()
  port.close()
  for (const child of [simulator, socat]) child.kill()
}
