import { join } from 'node:path'
import { createDictionary } from '@shared/canopen/dictionary'
import { resolveNetwork } from '@shared/canopen/plan/network'
import { decodeSlcan, encodeSlcan } from '@shared/canopen/protocol/slcan'
import { parseAdapterLink } from '@shared/link/adapter-link'
import { onTestFinished, vi } from 'vitest'
import { Journal } from '../../src/main/controller/journal'
import { Session } from '../../src/main/controller/session'
import { ModbusClient } from '../../src/main/modbus/client'
import { ModbusLine } from '../../src/main/modbus/line'
import { openAdapter, throughAgent } from '../../src/main/services/canopen/open'
import { simulatedLineSettings } from '../../src/main/services/connection/lines'
import { expectAgentOf } from '../../src/main/services/connection/open-connection'
import { exampleProject } from '../../src/main/services/project/examples'
import { Bench } from '../../src/main/simulator/bench'
import { SimulatedBus } from '../../src/main/simulator/canopen/bus'
import { openSimulatedAdapter, requireField } from '../../src/main/simulator/canopen/doors'
import { SimulatedNode } from '../../src/main/simulator/canopen/node'
import { PacedClock, systemClock } from '../../src/main/system/clock'
import { newFolder } from './rig'

export const newJournal = () => new Journal(join(newFolder(), 'journal.jsonl'), () => {})

/** A frame as candump writes it, such as 605#4018100100000000 or 705#R1. */
export function frame(text) {
  const [id, data] = text.replaceAll(' ', '').split('#')
  const letter = data.startsWith('R') ? 'r' : 't'
  const rest = data.startsWith('R') ? data.slice(1) || '0' : `${data.length / 2}${data}`
  return decodeSlcan(`${id.length > 3 ? letter.toUpperCase() : letter}${id}${rest}`)
}

export const textOf = (heard) =>
  encodeSlcan(heard)
    .replace(/^t(...).|^T(.{8})./, '$1$2#')
    .replace(/^r(...)/, '$1#R')

export const soon = (check) => vi.waitFor(check, { timeout: 15_000, interval: 20 })

/** An adapter whose `answer(line)` gives the bytes to send back. `say` sends more. */
export async function onScript(answer, { query = '', plan } = {}) {
  const [written, journal] = [[], newJournal()]
  const far = {}
  const scripted = async (listener) => {
    far.say = (text) => listener.onData(Buffer.from(text, 'latin1'))
    far.unplug = () => listener.onClose()
    const write = (bytes) => {
      written.push(bytes.toString('latin1'))
      const reply = answer(bytes.toString('latin1').slice(0, -1), far)
      if (reply) queueMicrotask(() => far.say(reply))
    }
    return { write, close: async () => {} }
  }
  const link = parseAdapterLink(`slcan:test?listen=0&timeout=60&${query}`)
  const adapter = await openAdapter(link, {
    journal,
    plan: () => plan,
    isArmed: () => true,
    stream: scripted,
  })
  onTestFinished(() => adapter.close())
  return { adapter, written, journal, far }
}

/** A node that expects each `[request, ...replies]` in turn. `left` and `strays` must end up empty. */
export async function onDialogue(dialogue, options) {
  const left = dialogue.map((turn) => turn.map(frame))
  const strays = []
  const opened = await onScript((line) => {
    const sent = decodeSlcan(line)
    if (!sent) return '\r'
    if (left.length === 0 || encodeSlcan(left[0][0]) !== line) strays.push(textOf(sent))
    else
      return `z\r${left
        .shift()
        .slice(1)
        .map((reply) => `${encodeSlcan(reply)}\r`)
        .join('')}`
    return 'z\r'
  }, options)
  return { ...opened, unplayed: () => [...left.map(([request]) => textOf(request)), ...strays] }
}

/** One simulated node and a probe on its bus. `ask` sends a frame, and `wait` lets time pass; both give what was heard. */
export function loneNode(dictionary) {
  const bus = new SimulatedBus(250_000)
  const heard = []
  const probe = { hear: (each) => heard.push(textOf(each)) }
  const node = new SimulatedNode(
    bus,
    Array.isArray(dictionary) ? createDictionary(5, dictionary) : dictionary,
  )
  bus.stations.add(probe)
  const ask = (text) => {
    bus.send(probe, frame(text))
    return heard.splice(0)
  }
  const wait = (ms) => {
    bus.advanceTo(bus.nowMs + ms - 1)
    return heard.splice(0)
  }
  return { node, ask, wait }
}

/**
 * The example on a bench, and the service over one transport. `replan` changes the plan alone, as the wizard does.
 */
export async function onExample(transport, { edit = () => {}, hasMaster = true } = {}) {
  const project = exampleProject('canopen-drive')
  edit(project)
  const planned = structuredClone(project)
  const clock = transport === 'agent' ? new PacedClock(50) : systemClock
  const poweredUp = clock.seconds()
  const bench = new Bench(project, () => clock.seconds() - poweredUp)
  const field = requireField(bench)
  const journal = newJournal()
  const plan = () => resolveNetwork(planned, planned.controllers[0])
  const replan = (nodeId, ...pdos) => {
    const node = planned.controllers[0].canopen.nodes.find(({ id }) => id === nodeId)
    const isReplaced = (old) =>
      pdos.some((pdo) => pdo.direction === old.direction && pdo.number === old.number)
    node.pdos = [...node.pdos.filter((old) => !isReplaced(old)), ...pdos]
  }
  const requests = []
  const isChange = /^(000#|6..#2)/
  const spy = { hear: (each) => isChange.test(textOf(each)) && requests.push(textOf(each)) }
  field.plugMaster(hasMaster)
  bench.catchUp()
  field.bus.stations.add(spy)
  const nodeAt = (id) => [...field.bus.stations].find((station) => station.id === id)
  const common = { bench, field, journal, planned, replan, requests, nodeAt, clock }

  if (transport === 'agent') {
    const line = new ModbusLine(simulatedLineSettings({ framing: 'tcp' }, bench))
    const session = new Session(new ModbusClient(line, 1, 1000), { device: 'rig', journal, clock })
    expectAgentOf(project, { session })
    session.armed = true
    await session.open()
    onTestFinished(() => line.close())
    const arm = (isArmed) => Object.assign(session, { armed: isArmed })
    return { ...common, session, arm, service: throughAgent({ session, clock }, { journal, plan }) }
  }
  let isArmed = true
  const link = parseAdapterLink('slcan:sim:canopen-drive?listen=0&timeout=150')
  const service = await openAdapter(link, {
    journal,
    plan,
    isArmed: () => isArmed,
    stream: openSimulatedAdapter(bench),
  })
  onTestFinished(() => service.close())
  if (hasMaster) await soon(() => service.warnings[0].code)
  const arm = (value) => {
    isArmed = value
  }
  return { ...common, service, arm }
}

/** Lets a test decide what one node does with a frame: `meddle(text, pass, send)`. */
export function meddleWith({ field, nodeAt }, nodeId, meddle) {
  const node = nodeAt(nodeId)
  const hear = node.hear.bind(node)
  node.hear = (heard) =>
    meddle(
      textOf(heard),
      () => hear(heard),
      (text) => field.bus.send(node, frame(text)),
    )
}

export const objects = (...entries) =>
  entries.map((entry) => ({ index: entry >>> 16, subIndex: (entry >> 8) & 0xff, bits: entry & 0xff }))
