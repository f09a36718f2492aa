import { isDeepStrictEqual } from 'node:util'
import { MASTER_BIT } from '@shared/agent/bus-layout'
import type { SlaveAddress } from '@shared/asi/address'
import {
  type BusReading,
  CODE,
  type CommandWords,
  decodeFlags,
  decodeSweep,
  type Mode,
  modeWords,
  parameterIn,
  parameterWords,
  SWEEP,
} from '@shared/asi/commands'
import { outageOf } from '@shared/asi/diagnosis'
import { FerruleError } from '@shared/problem'
import type { CommandResult } from '../../controller/agent/masters'
import { AgentRefusal } from '../../controller/agent/refusals'
import type { Session } from '../../controller/session'

export interface Sweep {
  reading: BusReading
  /** The agent's count of the falls of "configuration OK". */
  drops: number
}

const BUS = 'AS-Interface'
const MAX_SWEEPS = 5
/** The status word may follow a change of mode by some scans, and each read takes at least one. */
const MODE_READS = 20
const MODES = {
  offline: { title: 'Offline mode', bit: MASTER_BIT.offline },
  dataExchange: { title: 'Data exchange', bit: MASTER_BIT.exchanging },
}

/** One AS-Interface master, through the agent's ASI_CMD. */
export class AsiBus {
  constructor(
    private readonly session: Session,
    readonly position: number,
  ) {}

  /** Every master that the agent knows. */
  static async findAll(session: Session): Promise<AsiBus[]> {
    return (await session.agent.masters.positions(BUS)).map((position) => new AsiBus(session, position))
  }

  /** The three lists and the status, in one request. */
  async sweep(): Promise<Sweep> {
    const command = { bus: BUS, position: this.position, ...SWEEP, onlyReads: true } as const
    const { isDone, results, drops } = await this.session.agent.masters.run(command)
    if (isDone) return { reading: decodeSweep(results), drops }
    // The guide does not say that a master gives its lists while Offline or without its supply.
    const status = await this.run([CODE.status, 0], 'read its status', true)
    const reading = { active: [], detected: [], faulty: [], flags: decodeFlags(status.results[0]) }
    if (outageOf(reading)) return { reading, drops }
    throw this.refusal('read its lists')
  }

  /** The lists are read one after another, so a slave that returns in between would pass for a profile error. */
  async read(): Promise<BusReading> {
    let latest = (await this.sweep()).reading
    for (let sweeps = 1; sweeps < MAX_SWEEPS; sweeps++) {
      const earlier = latest
      latest = (await this.sweep()).reading
      if (isDeepStrictEqual(earlier, latest)) break
    }
    return latest
  }

  async readParameter(address: SlaveAddress): Promise<number> {
    const what = `read the parameter of ${address}`
    return parameterIn((await this.run(parameterWords(address), what, true)).results[0])
  }

  /** It lasts until the controller next gives the master its configuration. */
  async writeParameter(address: SlaveAddress, value: number): Promise<void> {
    this.session.requireArmed()
    const old = await this.readParameter(address)
    const change = {
      address: `AS-i ${this.position}.${address} parameter`,
      old,
      new: value,
      why: 'Write a slave’s parameter',
    }
    await this.session.order(change, async () => {
      await this.run(parameterWords(address, value), `write the parameter of ${address}`, false)
      const found = await this.readParameter(address)
      if (found !== value)
        throw new FerruleError(
          'overwritten',
          `The parameter of ${address} was set to ${value} but reads ${found}.`,
          'A slave may keep only the bits that it uses, and an extended one has three. See its data sheet.',
        )
    })
  }

  async setMode(mode: Mode): Promise<void> {
    const { session, position } = this
    const { title, bit } = MODES[mode.name]
    const isOn = async (): Promise<boolean> =>
      (((await session.agent.masters.read(BUS, position, 'urgent')).status >> bit) & 1) === 1
    session.requireArmed()
    const why = `${title} ${mode.isOn ? 'on' : 'off'}`
    await session.order(
      { address: `AS-i ${position} ${title}`, old: await isOn(), new: mode.isOn, why },
      async () => {
        await this.run(modeWords(mode), `turn ${why}`, false)
        for (let reads = 0; reads < MODE_READS; reads++) if ((await isOn()) === mode.isOn) return
        throw new FerruleError(
          'overwritten',
          `The master took "${why}", but does not show it.`,
          'Look for an ASI_CMD in the program that sets the mode too.',
        )
      },
    )
  }

  private async run(words: CommandWords, what: string, onlyReads: boolean): Promise<CommandResult> {
    const result = await this.session.agent.masters.run({
      bus: BUS,
      position: this.position,
      words,
      onlyReads,
    })
    if (!result.isDone) throw this.refusal(what)
    return result
  }

  private refusal(what: string): AgentRefusal {
    return new AgentRefusal(
      'master-refused',
      `The AS-Interface master at position ${this.position} could not ${what}. It gives no reason.`,
      'Check that the bus has its supply, and that the slave is active.',
    )
  }
}
