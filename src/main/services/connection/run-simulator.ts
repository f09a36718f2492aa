import type { Project } from '@shared/project/project'
import { type RunningServer, serveSerial, serveTcp } from '../../simulator/servers'
import { SimulatedTwido } from '../../simulator/twido'
import { systemClock } from '../../system/clock'

export interface SimulatorOptions {
  tcpPort?: number
  serialPath?: string
  speed: number
  onPortLost(): void
}

/** Between requests the plant is brought up to date this often, so that no reply waits on a backlog. */
const CATCH_UP_MS = 100

/** Runs a project's controller for any Modbus client. */
export async function runSimulator(
  project: Project,
  { tcpPort, serialPath, speed, onPortLost }: SimulatorOptions,
): Promise<{ links: string[]; close(): Promise<void> }> {
  const startSeconds = systemClock.seconds()
  const twido = new SimulatedTwido(project, () => (systemClock.seconds() - startSeconds) * speed)
  const timer = setInterval(() => twido.catchUp(), CATCH_UP_MS)
  const servers: RunningServer[] = []
  const close = async (): Promise<void> => {
    clearInterval(timer)
    await Promise.all(servers.map((server) => server.close()))
  }
  try {
    if (tcpPort !== undefined) servers.push(await serveTcp(twido, tcpPort))
    if (serialPath !== undefined) servers.push(await serveSerial(twido, serialPath, onPortLost))
  } catch (error) {
    await close()
    throw error
  }
  return { links: servers.map(({ link }) => link), close }
}
