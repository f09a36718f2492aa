import { type Address, isWritable, parseAddress, sizeOf } from '@shared/address/address'
import { checkValue, decodeValue, encodeValue, type Value } from '@shared/address/values'
import { isOutput } from '@shared/agent/plan'
import type { JournalEntry } from '@shared/api/state'
import type { Identity, Profile, ProfileId } from '@shared/controllers/profile'
import { describeDevice, PROFILES, type Recognition } from '@shared/controllers/profiles'
import { outageOf } from '@shared/link/link-state'
import { FerruleError, type Problem, toProblem, UsageError } from '@shared/problem'
import type { ModbusClient } from '../modbus/client'
import { isIllegalAddress, ModbusException } from '../modbus/failures'
import type { Priority } from '../modbus/request-queue'
import { type Clock, systemClock } from '../system/clock'
import { SerialQueue } from '../system/serial-queue'
import { Agent } from './agent/agent'
import { retried, type Wire } from './agent/mailbox'
import { AgentRefusal } from './agent/refusals'
import { Greeter } from './greeter'
import type { Journal } from './journal'
import { NotAllocated, type OnOutcome, Reader, valueIn } from './reader'
import { Supervisor } from './supervisor'

/** Values by address, in its standard spelling. */
export type Values = Record<string, Value>

export interface SessionOptions {
  /** Names the controller in the journal and in restore points. */
  device: string
  journal: Journal
  /** Left out, the device is asked what it is. */
  profile?: ProfileId
  /** The controller's time, by which its heartbeat is judged; default real time. */
  clock?: Clock
}

/** What the journal says of a change. */
export type Change = Pick<JournalEntry, 'address' | 'old' | 'new' | 'why'>

interface ParsedList {
  profile: Profile
  addresses: Address[]
  /** Fixes the order of the values, whatever the order of the reads. */
  blank: Values
}

/** A read changes nothing, so one that a command depends on is tried this often. */
const READ_TRIES = 3

/** One controller's memory. Read-only until armed. */
export class Session {
  armed = false
  readonly device: string
  readonly link: Supervisor
  readonly agent: Agent
  /** Called when the link comes back to a different device, by which time writing is disarmed. */
  onSwapped?: (problem: Problem) => void
  private reader: Reader
  private readonly greeter: Greeter
  /** A bit of a word is read, changed and written, which two writers must not interleave. */
  private readonly writes = new SerialQueue()
  /** Kept, because the reader knows a list that it has planned for by its identity. */
  private readonly routes = new WeakMap<readonly Address[], { direct: Address[]; mirrored: Address[] }>()
  /** A poller that passes the same names each time has them parsed, and so planned for, once. */
  private readonly lists = new WeakMap<readonly string[], ParsedList>()

  constructor(
    readonly client: ModbusClient,
    private readonly options: SessionOptions,
  ) {
    this.device = options.device
    this.greeter = new Greeter(client, options.profile)
    this.link = new Supervisor(client, () => this.greet())
    this.reader = new Reader(client, this.link, this.profile)
    const wire: Wire = {
      read: (start, count, priority) =>
        this.reader.cells.readPatiently({ table: 'words', start, count }, priority),
      write: (start, cells) => this.link.run('urgent', () => client.write('words', start, cells)),
    }
    this.agent = new Agent(wire, options.clock ?? systemClock, client.timeoutMs)
  }

  get recognition(): Recognition {
    return this.greeter.recognition
  }

  get profile(): Profile {
    return PROFILES[this.recognition.profile]
  }

  /** Opens the link and finds out what is there. `probe` is read as a sign of life, now and after each loss. */
  open(probe = this.greeter.probe): Promise<void> {
    this.greeter.probe = probe
    return this.link.establish('urgent')
  }

  /** Function 43's answer. With a chosen profile the device has not been asked before this. */
  async identity(): Promise<Identity | null> {
    await this.open()
    return this.greeter.identity()
  }

  /** Each address gets a value or its own failure, and the others are still read. */
  async refresh(addresses: readonly Address[], priority: Priority, report: OnOutcome): Promise<void> {
    const routes = this.routes.get(addresses) ?? {
      direct: addresses.filter(({ inner }) => !inner),
      mirrored: addresses.filter(({ inner }) => inner),
    }
    this.routes.set(addresses, routes)
    await this.reader.refresh(routes.direct, priority, report)
    if (routes.mirrored.length > 0) await this.agent.refresh(routes.mirrored, priority, report)
  }

  /** All of the values, or the first failure. */
  async read(names: readonly string[], priority: Priority = 'urgent'): Promise<Values> {
    const { addresses, blank } = this.listOf(names)
    const values = { ...blank }
    await this.refresh(addresses, priority, (read, outcome) => {
      if (outcome instanceof FerruleError) throw outcome
      for (const address of read) values[address.name] = valueIn(outcome, address)
    })
    return values
  }

  /** For a command that reads once: what the line loses is asked for again, and a refusal is its address's alone. */
  async readEach(addresses: readonly Address[]): Promise<Map<Address, Value | FerruleError>> {
    const readings = new Map<Address, Value | FerruleError>(addresses.map((address) => [address, 0]))
    let wanted = addresses
    for (let tries = 1; wanted.length > 0; tries++) {
      const missed: Address[] = []
      await this.refresh(wanted, 'urgent', (read, outcome) => {
        if (!(outcome instanceof FerruleError)) {
          for (const address of read) readings.set(address, valueIn(outcome, address))
        } else if (isRefusal(outcome)) {
          for (const address of read) readings.set(address, outcome)
        } else if (tries < READ_TRIES && (outageOf(this.link.state)?.tries ?? 0) < READ_TRIES)
          missed.push(...read)
        else throw outcome
      })
      wanted = missed
    }
    return readings
  }

  async hasWord(index: number): Promise<boolean> {
    try {
      await this.readCells(parseAddress(`%MW${index}`))
      return true
    } catch (error) {
      if (error instanceof NotAllocated) return false
      throw error
    }
  }

  requireArmed(): void {
    if (!this.armed) throw new FerruleError('not-armed', 'The connection is read-only.', 'Arm writing first.')
  }

  /** The one way to change a controller: range check, write, read back, journal. */
  write(name: string, value: Value, why: string): Promise<Value> {
    return this.writes.run(async () => {
      const address = parseAddress(name, this.profile)
      checkWrite(address, value, this.profile)
      this.requireArmed()
      const before = await this.readCells(address)
      // That read may have brought the link back, to another device.
      this.requireArmed()

      const cells = encodeValue(address, value, before)
      const [old, wanted] = [decodeValue(address, before), decodeValue(address, cells)]
      const { outcome, error } = await this.writeAndVerify(address, cells, old)
      await this.record({ address: address.name, old, new: wanted, why }, outcome)
      if (error) throw error
      return wanted
    })
  }

  /** The same way, for a change that takes one of the agent's commands. `carryOut` also verifies it. */
  order<T>(change: Change, carryOut: () => Promise<T>): Promise<T> {
    return this.writes.run(async () => {
      this.requireArmed()
      try {
        const result = await carryOut()
        await this.record(change, 'confirmed')
        return result
      } catch (error) {
        const wasUndone = toProblem(error).code === 'overwritten'
        await this.record(change, isRefusal(error) ? 'refused' : wasUndone ? 'not-held' : 'unknown')
        throw error
      }
    })
  }

  private listOf(names: readonly string[]): ParsedList {
    const { profile } = this
    const known = this.lists.get(names)
    if (known?.profile === profile) return known
    const addresses = names.map((name) => parseAddress(name, profile))
    const list = { profile, addresses, blank: Object.fromEntries(addresses.map(({ name }) => [name, 0])) }
    this.lists.set(names, list)
    return list
  }

  private record(change: Change, outcome: JournalEntry['outcome']): Promise<void> {
    return this.options.journal.record({ device: this.device, ...change, outcome })
  }

  private async send({ inner, table, index }: Address, cells: number[], old: Value): Promise<void> {
    if (!inner) return this.link.run('urgent', () => this.client.write(table, index, cells))
    // Releasing a held output turns it off, which must not happen to one that the program has on.
    if (!(isOutput(inner) && inner.bit === undefined && old === true && cells[0] === 1))
      await this.agent.put(inner, cells[0])
  }

  private async writeAndVerify(
    address: Address,
    cells: number[],
    old: Value,
  ): Promise<{ outcome: JournalEntry['outcome']; error?: FerruleError }> {
    const wanted = decodeValue(address, cells)
    // Whatever the reply, the write may or may not have landed. Reading finds out; writing again would be blind.
    const failure = await this.send(address, cells, old).then(
      () => undefined,
      (error: unknown) => error,
    )
    const refusal = isRefusal(failure) ? failure : undefined

    try {
      const found = decodeValue(address, await this.readCells(address))
      if (refusal && (found !== wanted || old === wanted)) return { outcome: 'refused', error: refusal }
      if (found === wanted) return { outcome: 'confirmed' }
      return {
        outcome: 'not-held',
        error: failure ? notWritten(address, found, failure) : overwritten(address.name, wanted, found),
      }
    } catch (error) {
      const title = `It is not known whether ${address.name} took ${wanted}. ${toProblem(error).title}`
      return {
        outcome: 'unknown',
        error: new FerruleError('write-unknown', title, 'Read it when the link is back.'),
      }
    }
  }

  private async readCells(address: Address): Promise<number[]> {
    const span = { table: address.table, start: address.index, count: sizeOf(address) }
    try {
      return await retried(() =>
        address.inner ? this.readMirrored(address) : this.reader.cells.readPatiently(span, 'urgent'),
      )
    } catch (error) {
      throw isIllegalAddress(error) ? new NotAllocated(address, this.profile) : error
    }
  }

  private async readMirrored(address: Address): Promise<number[]> {
    let cells: number[] = []
    await this.agent.refresh([address], 'urgent', (_read, outcome) => {
      if (outcome instanceof FerruleError) throw outcome
      cells = outcome.cells
    })
    return cells
  }

  private async greet(): Promise<void> {
    const before = describeDevice(this.recognition)
    const meeting = await this.greeter.greet()
    if (meeting === 'same') return
    this.reader = new Reader(this.client, this.link, this.profile)
    if (meeting === 'first') return
    this.armed = false
    this.onSwapped?.({
      code: 'other-device',
      title: `The link came back to a ${describeDevice(this.recognition)}, not the ${before}.`,
      remedy: 'Writing is disarmed. Check the cable before you trust these addresses.',
    })
  }
}

/** The controller heard, and said no: by a Modbus exception, or through its agent. */
export function isRefusal(error: unknown): error is FerruleError {
  return error instanceof ModbusException || error instanceof AgentRefusal
}

export function checkWrite(address: Address, value: Value, profile: Profile): void {
  checkValue(address, value)
  if (!isWritable(address, profile))
    throw new UsageError(`${address.name} can only be read.`, 'Write to what sets it instead.')
}

export function overwritten(address: string, wanted: Value, found: Value): FerruleError {
  return new FerruleError(
    'overwritten',
    `${address} was set to ${wanted} but reads ${found}: the program, or another master, writes it too.`,
    'Change the value where the program sets it.',
  )
}

function notWritten({ name }: Address, found: Value, cause: unknown): FerruleError {
  const { code, title } = toProblem(cause)
  return new FerruleError(code, `${name} was not written, and reads ${found}. ${title}`, 'Write it again.')
}
