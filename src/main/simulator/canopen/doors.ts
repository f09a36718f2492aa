import { adapterLinkText } from '@shared/link/adapter-link'
import { DEFAULT_SERIAL } from '@shared/link/link-spec'
import { FerruleError } from '@shared/problem'
import type { ByteStream, OpenStream } from '../../link/byte-stream'
import { openSerial } from '../../link/serial'
import type { Bench } from '../bench'
import type { RunningServer } from '../servers'
import { SimulatedAdapter } from './adapter'
import { STEP_MS } from './bus'
import type { CanopenField } from './field'
import { CanopenMaster } from './master'

const ADAPTER_BAUD = 115_200

/** The first simulated CANopen bus, for the bench's hands. Undefined where no controller has a master. */
export function canopenFieldOf({ controllers }: Bench): CanopenField | undefined {
  const masters = controllers.flatMap(({ processor }) => [...(processor?.masters.values() ?? [])])
  return masters.find((master) => master instanceof CanopenMaster)?.field
}

/** An SLCAN adapter on that bus, at the far end of a stream in this process. */
export function openSimulatedAdapter(bench: Bench): OpenStream {
  return async (listener) => plugIn(bench, (bytes) => queueMicrotask(() => listener.onData(bytes)))
}

export async function serveSlcan(bench: Bench, path: string, onClose: () => void): Promise<RunningServer> {
  const { bitRate } = requireField(bench).bus
  let adapter: ByteStream | undefined
  const port = await openSerial(
    { ...DEFAULT_SERIAL, path, baud: ADAPTER_BAUD },
    { onData: (bytes) => adapter?.write(bytes), onClose },
  )
  adapter = plugIn(bench, (bytes) => port.write(bytes))
  const close = async (): Promise<void> => {
    await adapter?.close()
    await port.close()
  }
  return { link: adapterLinkText(path, bitRate), close }
}

export function requireField(bench: Bench): CanopenField {
  const field = canopenFieldOf(bench)
  if (field) return field
  throw new FerruleError(
    'no-master',
    'The simulated controller has no CANopen bus.',
    'Add a TWDNCO1M to its rack, or try the example canopen-drive.',
  )
}

/** The simulator otherwise moves only when Modbus asks it something. */
function plugIn(bench: Bench, toHost: (bytes: Buffer) => void): ByteStream {
  const { bus } = requireField(bench)
  bench.catchUp()
  const adapter = new SimulatedAdapter(bus, toHost)
  const timer = setInterval(() => bench.catchUp(), STEP_MS)
  return {
    write: (bytes) => {
      bench.catchUp()
      adapter.fromHost(bytes)
    },
    close: async () => {
      clearInterval(timer)
      adapter.detach()
    },
  }
}
