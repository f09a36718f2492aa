import { randomUUID } from 'node:crypto'
import { deviceKey, type LinkSpec } from '@shared/link/link-spec'
import type { Project } from '@shared/project/project'
import type { Journal } from '../../controller/journal'
import { Session } from '../../controller/session'
import { openSerial } from '../../link/serial'
import { openTcp } from '../../link/tcp'
import { ModbusClient } from '../../modbus/client'
import { rtuFraming, tcpFraming } from '../../modbus/framing'
import { ModbusLine } from '../../modbus/line'
import { openInProcess } from '../../simulator/servers'
import { SimulatedTwido } from '../../simulator/twido'
import { PacedClock, systemClock } from '../../system/clock'
import { exampleProject, simulates } from '../project/examples'
import type { Connection } from './connection'

export interface OpenConnection extends Connection {
  /** Present on a `sim:` link, with the project that the simulator runs. */
  simulator?: { project: Project; setSpeed(speed: number): void }
  close(): Promise<void>
}

export interface ConnectionOptions {
  journal: Journal
  project?: Project
  /** Times real time, on a `sim:` link. */
  speed: number
}

/** The port or socket itself opens with the first request. */
export function openConnection(
  link: LinkSpec,
  { journal, project, speed }: ConnectionOptions,
): OpenConnection {
  const over = (line: ModbusLine, device: string): Omit<OpenConnection, 'clock'> => ({
    session: new Session(device, new ModbusClient(line, link.unit, link.timeoutMs), journal),
    close: () => line.close(),
  })

  if (link.kind !== 'sim') {
    const line =
      link.kind === 'tcp'
        ? new ModbusLine((listener) => openTcp(link.host, link.port, listener), tcpFraming())
        : new ModbusLine((listener) => openSerial(link, listener), rtuFraming(link.baud))
    return { ...over(line, deviceKey(link)), clock: systemClock }
  }

  const simulated = project && simulates(project, link.example) ? project : exampleProject(link.example)
  const clock = new PacedClock(speed)
  const line = new ModbusLine(
    openInProcess(new SimulatedTwido(simulated, () => clock.seconds())),
    tcpFraming(),
  )
  // Each run is a new controller, to which no earlier run's restore point applies.
  const device = `${deviceKey(link)}#${randomUUID().slice(0, 8)}`
  return {
    ...over(line, device),
    clock,
    simulator: { project: simulated, setSpeed: (next) => clock.setSpeed(next) },
  }
}
