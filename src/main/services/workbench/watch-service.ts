import { type Address, parseAddress, sizeOf } from '@shared/address/address'
import { parseValue } from '@shared/address/values'
import type { WatchReading } from '@shared/api/connection-state'
import type { Input, Reading } from '@shared/api/contract'
import { FerruleError, type Problem, toProblem } from '@shared/problem'
import type { Outcome } from '../../controller/reader'
import { record } from '../recording/record'
import type { LinkService } from './link-service'
import type { SaveFiles } from './save-files'
import type { Store } from './store'

const SIMULATED_FLAT_OUT_MS = 5

/** Reading, writing and recording memory on the selected connection. */
export class WatchService {
  private recording?: { stop: AbortController; ended: Promise<void> }

  constructor(
    private readonly link: LinkService,
    private readonly files: SaveFiles,
    private readonly store: Store,
    private readonly doubtsAbout: (names: string[]) => Promise<Map<string, Problem>>,
  ) {}

  async poll(names: string[]): Promise<WatchReading[]> {
    const addresses = this.parse(names)
    const outcomes = new Map<Address, Outcome>()
    await this.link.connection.session.refresh(addresses, 'background', (read, outcome) => {
      for (const address of read) outcomes.set(address, outcome)
    })
    const doubts = await this.doubtsAbout(addresses.map(({ name }) => name))
    return addresses.map((address) => {
      const [outcome, doubt] = [outcomes.get(address), doubts.get(address.name)]
      if (doubt) return { problem: doubt }
      if (!outcome || outcome instanceof FerruleError) return { problem: toProblem(outcome) }
      const at = address.index - outcome.start
      return { cells: outcome.cells.slice(at, at + sizeOf(address)), ageMs: Date.now() - outcome.atMs }
    })
  }

  async read(names: string[]): Promise<Reading[]> {
    const readings = await this.link.connection.session.readEach(this.parse(names))
    return [...readings.values()].map((value) =>
      value instanceof FerruleError ? { problem: toProblem(value) } : { value },
    )
  }

  async write({ address, value }: Input<'memory.write'>): Promise<void> {
    const [target] = this.parse([address])
    const parsed = parseValue(target, value)
    const doubt = (await this.doubtsAbout([target.name])).get(target.name)
    if (doubt) throw FerruleError.from(doubt)
    await this.link.runAlone('write', ({ session }) => session.write(address, parsed, 'Typed in Watch'))
  }

  async setRunning(running: boolean): Promise<void> {
    const { runBit, title } = this.link.connection.session.profile
    if (!runBit)
      throw new FerruleError(
        'no-run-bit',
        `Modbus cannot start or stop a ${title}.`,
        'Use its own software or its switch.',
      )
    await this.link.runAlone('write', ({ session }) =>
      session.write(runBit, running, running ? 'Set to RUN' : 'Set to STOP'),
    )
  }

  async startRecording({ addresses: names, everyMs }: Input<'record.start'>): Promise<void> {
    const { session, simulator } = this.link.connection
    const addresses = this.parse([...new Set(names)])
    const path = await this.files.choose('recording.csv')
    if (path === null) return
    await this.stopRecording()
    const stop = new AbortController()
    this.store.set({
      recording: { path, rows: 0, incompleteRows: 0, values: 0, problem: null, running: true },
    })
    const ended = record(session, addresses, {
      path,
      // The simulator has no wire to wait for, so flat out would take the whole process.
      everyMs: simulator ? Math.max(everyMs, SIMULATED_FLAT_OUT_MS) : everyMs,
      forMs: Infinity,
      signal: stop.signal,
      onProgress: (progress) => this.store.set({ recording: { ...progress, running: true } }),
    }).then(
      (progress) => this.store.set({ recording: { ...progress, running: false } }),
      (error: unknown) => this.store.set({ recording: null, notice: toProblem(error) }),
    )
    this.recording = { stop, ended }
  }

  /** Resolves once the file is whole. */
  async stopRecording(): Promise<void> {
    this.recording?.stop.abort()
    await this.recording?.ended
  }

  private parse(names: string[]): Address[] {
    const { profile } = this.link.connection.session
    return names.map((name) => parseAddress(name, profile))
  }
}
