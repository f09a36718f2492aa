import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, mkdirSync } from 'node:fs'
import { connect, createServer } from 'node:net'
import { join, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { test as base, expect } from '@playwright/test'
import ModbusRTU from 'modbus-serial'

const SAYS_TIMEOUT_MS = 40_000

/** What a test must leave as it found it. */
const SETTINGS = ['%M0', '%M1', '%M2', '%MW0', '%MW10', '%MW11', '%MW12', '%MW17', '%MW18']

/** Those settings, read by a Modbus client of its own, which is also far quicker than starting Ferrule. */
export async function settingsAt(link, more = []) {
  const client = new ModbusRTU()
  await client.connectTCP('127.0.0.1', { port: Number(new URL(link).port) })
  const bits = (await client.readCoils(0, 3)).data
  const words = (await client.readHoldingRegisters(0, 19)).data
  await new Promise((closed) => client.close(closed))
  const held = (name) => (name.startsWith('%MW') ? words[Number(name.slice(3))] : bits[Number(name.slice(2))])
  return Object.fromEntries([...SETTINGS, ...more].map((name) => [name, held(name)]))
}

export async function freePort() {
  const server = createServer().listen(0, '127.0.0.1')
  await once(server, 'listening')
  const { port } = server.address()
  await new Promise((done) => server.close(done))
  return port
}

const answersOn = (port) =>
  new Promise((answer) => {
    const socket = connect(port, '127.0.0.1', () => {
      socket.destroy()
      answer(true)
    })
    socket.on('error', () => answer(false))
  })

/** Real processes for one test, with a data folder of their own. All are killed when it ends. */
class Lab {
  children = []
  /** Children that lead a process group. */
  leaders = []

  constructor(home) {
    this.home = home
  }

  start(command, args, env = {}) {
    const child = spawn(command, args, { env: { ...process.env, FERRULE_HOME: this.home, ...env } })
    this.children.push(child)
    const output = { stdout: '', stderr: '' }
    for (const stream of ['stdout', 'stderr']) {
      child[stream].on('data', (text) => {
        output[stream] += text
      })
    }
    const ended = once(child, 'close').then(([code]) => ({ code, ...output }))
    const said = () => output.stdout + output.stderr
    // Not `expect.poll`, whose every failed try costs a source-mapped stack trace.
    const says = async (pattern) => {
      const deadlineMs = Date.now() + SAYS_TIMEOUT_MS
      while (!pattern.test(said()) && Date.now() < deadlineMs) await delay(20)
      expect(said()).toMatch(pattern)
    }
    return { child, output, ended, says }
  }

  startFerrule(...args) {
    return this.start(process.execPath, [resolve('bin/ferrule.cjs'), ...args])
  }

  ferrule(...args) {
    return this.startFerrule(...args).ended
  }

  async json(...args) {
    const { code, stdout, stderr } = await this.ferrule(...args, '--json')
    expect(code, stderr).toBe(0)
    return JSON.parse(stdout)
  }

  async simulator(port = 0, ...options) {
    const sim = this.startFerrule('sim', 'oven', '--tcp', String(port), ...options)
    await sim.says(/tcp:.*\n/)
    const [link, bound] = /tcp:\/\/127.0.0.1:(\d+).*/.exec(sim.output.stdout)
    return { ...sim, link, port: Number(bound) }
  }

  async pymodbus({ gain, lags, theta }) {
    const port = await freePort()
    const server = this.start(process.env.FERRULE_TEST_PYTHON, [
      'e2e/support/pymodbus_plant.py',
      ...[port, gain, lags[0], theta].map(String),
    ])
    await expect.poll(() => answersOn(port)).toBe(true)
    return { ...server, link: `tcp://127.0.0.1:${port}`, port }
  }

  async terminalPair() {
    const ends = ['a', 'b'].map((name) => join(this.home, `pty-${name}`))
    this.start(
      'socat',
      ends.map((path) => `pty,raw,echo=0,link=${path}`),
    )
    await expect.poll(() => ends.every((path) => existsSync(path))).toBe(true)
    return ends
  }
}

/** A renderer can outlive a killed Electron. It then holds the pipes, and Playwright waits for it. */
function killGroup(pid) {
  try {
    process.kill(-pid, 'SIGKILL')
  } catch {
    // It has gone already, or this is Windows.
  }
}

export const test = base.extend({
  display: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const xvfb = process.env.FERRULE_TEST_XVFB
      const server =
        xvfb && spawn(xvfb, ['-displayfd', '1', '-screen', '0', '1600x1000x24', '-nolisten', 'tcp'])
      if (server) process.env.DISPLAY = `:${Number(String((await once(server.stdout, 'data'))[0]))}`
      await use()
      if (server) server.kill()
    },
    { scope: 'worker', auto: true },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
  lab: async ({}, use, { outputDir }) => {
    mkdirSync(outputDir, { recursive: true })
    const lab = new Lab(outputDir)
    await use(lab)
    for (const child of lab.children) child.kill('SIGKILL')
    for (const { pid } of lab.leaders) killGroup(pid)
  },
})

export const HEATING = { gain: 0.8, lags: [3], theta: 0.6 }
export const COOLING = { gain: -0.6, lags: [3], theta: 1 }
