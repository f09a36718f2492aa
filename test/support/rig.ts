import { mkdtempSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { onTestFinished } from 'vitest'
import { Session } from '../../src/main/controller/session'
import { ModbusClient } from '../../src/main/modbus/client'
import { ModbusLine } from '../../src/main/modbus/line'
import { inlineAnalyst } from '../../src/main/services/analysis/analyst'
import { simulatedLineSettings } from '../../src/main/services/connection/lines'
import { createEnvironment } from '../../src/main/services/environment'
import { exampleProject } from '../../src/main/services/project/examples'
import { LoopMonitor, readLoop } from '../../src/main/services/tuning/loop-monitor'
import { proposalRequest } from '../../src/main/services/tuning/proposal-request'
import { Bench } from '../../src/main/simulator/bench'
import { openInProcess } from '../../src/main/simulator/servers'
import { PacedClock } from '../../src/main/system/clock'
import { proposeGains } from '../../src/shared/pid/gains/propose'

export const newFolder = () => mkdtempSync(join(tmpdir(), 'ferrule-test-'))

/** What a step test must leave as it found it. */
export const SETTINGS = ['%M0', '%M1', '%M2', '%MW0', '%MW10', '%MW11', '%MW12', '%MW17', '%MW18']

/** An example, by default the oven, with any part changed, behind a cable that can be pulled. */
export function rig({
  example = 'oven',
  plant = {},
  memory = {},
  loop = {},
  scanMs = 50,
  speed = 400,
  hasAgent = true,
} = {}) {
  const project = exampleProject(example)
  const { simulation } = project.controllers[0]
  simulation.scanMs = scanMs
  if (!hasAgent) delete project.controllers[0].agent
  Object.assign(simulation.plants[0], plant)
  Object.assign(simulation.memory, memory)
  Object.assign(project.loops[0], loop)

  const clock = new PacedClock(speed)
  const bench = new Bench(project, () => clock.seconds())
  const [twido] = bench.controllers
  const cable = { pulled: false, requests: [], onRequest: () => {} }
  const open = async (listener) => {
    const stream = await openInProcess(bench, { framing: 'tcp' })(listener)
    const write = (frame) => {
      if (cable.pulled) return listener.onClose()
      const request = frame.subarray(7)
      cable.requests.push(request)
      if (cable.onRequest(request) !== 'drop') stream.write(frame)
    }
    return { ...stream, write }
  }

  const environment = createEnvironment(newFolder(), inlineAnalyst, () => {})
  const client = new ModbusClient(
    new ModbusLine({ ...simulatedLineSettings({ framing: 'tcp' }, bench), open }),
    1,
    200,
  )
  const session = new Session(client, { device: 'rig', journal: environment.journal, clock })
  session.armed = true
  const connection = { session, clock }
  const monitor = new LoopMonitor(connection, project.loops[0])
  onTestFinished(() => monitor.stop())
  const stop = new AbortController()
  const live = { connection, monitor, environment, signal: stop.signal }
  /** Writes as another master would, unseen by the session. */
  const poke = (...bytes) => twido.answer(Buffer.of(...bytes))
  return { live, session, clock, cable, stop, poke, environment, twido }
}

const WIDE = {
  measurement: { unit: '', perCount: 1, offset: 0, min: 0, max: 10_000 },
  limits: { min: 0, max: 10_000 },
}
const IN_MANUAL = { '%M2': true, '%MW15': 4000, '%MW18': 4000 }

/** Any process, in manual at 40 %, behind a Twido with no agent. */
export function rigFor(
  { gain, lags, theta },
  ts,
  { noise = 2, memory = IN_MANUAL, ambient = gain > 0 ? 500 : 8000, ...rest } = {},
) {
  return rig({
    plant: { gain, lagsSeconds: lags, deadTimeSeconds: theta, noise, ambient },
    memory,
    loop: { ...WIDE, samplingPeriod: ts },
    scanMs: ts * 250,
    speed: Math.min(lags[0], 1000) * 5,
    hasAgent: false,
    ...rest,
  })
}

/** The usual gains, from a finished test. */
export async function tuningFrom({ connection, monitor: { loop } }, { analysis, restOutput }) {
  const target = { loop, values: await readLoop(connection, loop), restOutput }
  const usual = { ms: 1.6, structure: 'PID', goal: 'load' }
  return proposeGains(proposalRequest(analysis, usual, target)).proposed.tuning
}
