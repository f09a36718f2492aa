import { requireRunnable } from '@shared/il/parse/parse'
import type { BenchSettings } from '@shared/link/line-faults'
import type { Project } from '@shared/project/project'
import { Bench, REAL_TIME_PATIENCE_MS } from '../../simulator/bench'
import { requireField, serveSlcan } from '../../simulator/canopen/doors'
import { type Door, type RunningServer, serveSerial, serveTcp } from '../../simulator/servers'
import { systemClock } from '../../system/clock'

export interface SimulatorOptions {
  tcpPort?: number
  rtuTcpPort?: number
  serial?: Door & { path: string }
  /** A serial port on which to be a CAN adapter. */
  slcanPath?: string
  /** Takes the CANopen master off its bus; default false. */
  unplugsMaster?: boolean
  speed: number
  bench: BenchSettings
  onPortLost(): void
}

/** Between requests the plant is brought up to date this often, so that no reply waits on a backlog. */
const CATCH_UP_MS = 100

/** Runs a project's controllers for any Modbus client. Gives a link to each unit through each door. */
export async function runSimulator(
  project: Project,
  options: SimulatorOptions,
): Promise<{ links: string[]; close(): Promise<void> }> {
  const { tcpPort, rtuTcpPort, serial, slcanPath, unplugsMaster, speed, onPortLost } = options
  const startSeconds = systemClock.seconds()
  const bench = new Bench(
    project,
    () => (systemClock.seconds() - startSeconds) * speed,
    REAL_TIME_PATIENCE_MS,
  )
  for (const { name, processor } of bench.controllers)
    if (processor?.program) requireRunnable(processor.program, name)
  bench.set(options.bench)
  if (unplugsMaster) requireField(bench).plugMaster(false)
  const timer = setInterval(() => bench.catchUp(), CATCH_UP_MS)
  const servers: RunningServer[] = []
  const adapters: RunningServer[] = []
  const close = async (): Promise<void> => {
    clearInterval(timer)
    await Promise.all([...servers, ...adapters].map((server) => server.close()))
  }
  try {
    if (tcpPort !== undefined) servers.push(await serveTcp(bench, 'tcp', tcpPort))
    if (rtuTcpPort !== undefined) servers.push(await serveTcp(bench, 'rtu', rtuTcpPort))
    if (serial) servers.push(await serveSerial(bench, serial, serial.path, onPortLost))
    if (slcanPath !== undefined) adapters.push(await serveSlcan(bench, slcanPath, onPortLost))
  } catch (error) {
    await close()
    throw error
  }
  const links = servers.flatMap(({ link }) => bench.controllers.map(({ unit }) => `${link}unit=${unit}`))
  return { links: [...links, ...adapters.map(({ link }) => link)], close }
}
