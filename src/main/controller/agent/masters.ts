import {
  BLOCK,
  BUS_PARTS,
  directoryOffset,
  type MasterBlock,
  placeMasters,
  SHAPES,
  STAGE,
  unpackDirectory,
} from '@shared/agent/bus-layout'
import type { Core } from '@shared/agent/core'
import { AT, TICKS_PER_SECOND } from '@shared/agent/layout'
import { BUS_INSTRUCTIONS, type Bus } from '@shared/hardware/masters'
import { FerruleError, hasCode } from '@shared/problem'
import type { Priority } from '../../modbus/request-queue'
import type { Clock } from '../../system/clock'
import { SerialQueue } from '../../system/serial-queue'
import type { Agent } from './agent'
import { retried } from './mailbox'
import { AgentRefusal } from './refusals'
import type { ReadWords } from './watcher'

/** One reading of a master's words in the agent. All are unsigned. */
export interface MasterReading {
  position: number
  /** %SW73, %SW74, or one of %SW81 to %SW87. */
  status: number
  /** How often "configuration OK" has fallen. It wraps by `COUNTER_MASK`. */
  drops: number
  /** The instruction's words, as the master left them. */
  words: number[]
  /** AS-Interface: the result of each command of the run. CANopen: %SW20 to %SW27. */
  results: number[]
}

export interface MasterCommand {
  bus: Bus
  /** Left out, the bus's first master. */
  position?: number
  words: readonly number[]
  /** On AS-Interface: so many commands in a row, each with the next code; default 1. */
  count?: number
  onlyReads: boolean
}

export interface CommandResult extends MasterReading {
  /** False where the master set its error bit. It gives no reason. */
  isDone: boolean
}

const SCANS_PER_COMMAND = 2
const SHORTEST_PAUSE_SECONDS = 0.01
const LONGEST_PAUSE_SECONDS = 0.25
/** Beyond the agent's own patience, for the scans and the line. */
const MARGIN_SECONDS = 1.5
const TURNS = 5

/** Runs ASI_CMD and CAN_CMD through the agent. Whoever sends one that changes something sees to the arming. */
export class Masters {
  private readonly commands = new SerialQueue()
  private directory?: { agent: string; blocks: MasterBlock[] }

  constructor(
    private readonly agent: Agent,
    private readonly readWords: ReadWords,
    private readonly clock: Clock,
  ) {}

  /** Where the agent has masters of this bus. It needs no project. */
  async positions(bus: Bus): Promise<number[]> {
    const { blocks } = await this.find(bus)
    return blocks.map(({ position }) => position)
  }

  /** The mirrored words alone, with no command. With no position, of the bus's first master. */
  async read(bus: Bus, position?: number, priority: Priority = 'background'): Promise<MasterReading> {
    const { core, blocks } = await this.find(bus)
    const block = blockAt(blocks, bus, position)
    return readingOf(block, await this.readBlock(core, block, priority))
  }

  /** Runs one instruction. Only one that reads is ever sent a second time. */
  run({ bus, position, words, count = 1, onlyReads }: MasterCommand): Promise<CommandResult> {
    return this.commands.run(async () => {
      for (let turn = 1; turn <= TURNS; turn++) {
        const { core, blocks } = await this.find(bus, onlyReads)
        const block = blockAt(blocks, bus, position)
        const args = [block.position, ...words, ...(bus === 'CANopen' ? [] : [count])]
        const mailbox = await this.agent
          .alone((ask) => ask(core, { command: 'bus', args }))
          .catch((error) => {
            // Another Ferrule's request can take the place of its answer in the mailbox.
            if (!onlyReads || !hasCode(error, 'write-unknown') || turn === TURNS) throw error
          })
        const result = mailbox && (await this.follow(core, block, mailbox[AT.answered], count))
        if (result) return result
        if (!onlyReads) throw overtaken(bus)
      }
      throw overtaken(bus)
    })
  }

  /** Undefined where the words hold another sender's result, or none. */
  private async follow(
    core: Core,
    block: MasterBlock,
    sender: number,
    count: number,
  ): Promise<CommandResult | undefined> {
    const { bus } = block
    const scanSeconds = Math.max(core.value('%SW30') ?? 0, core.value('%SW0') ?? 0) / 1000
    const runSeconds = SCANS_PER_COMMAND * count * scanSeconds
    const patienceSeconds = (2 * SHAPES[bus].patienceTicks) / TICKS_PER_SECOND
    const deadline = this.clock.seconds() + 2 * runSeconds + patienceSeconds + MARGIN_SECONDS
    await this.clock.sleep(runSeconds)
    for (let reads = 1; ; reads++) {
      const askedSeconds = this.clock.seconds()
      const cells = await this.readBlock(core, block, 'urgent')
      const stage = cells[BLOCK.stage]
      if (stage < STAGE.due) {
        if (cells[BLOCK.owner] !== sender) return undefined
        if (stage === STAGE.busy) throw busy(bus)
        if (stage === STAGE.silent) throw silent(bus)
        return { ...readingOf(block, cells), isDone: stage === STAGE.done }
      }
      if (askedSeconds > deadline) {
        await this.agent.require(bus, undefined, mayRead)
        throw silent(bus)
      }
      await this.clock.sleep(
        Math.min(LONGEST_PAUSE_SECONDS, reads * Math.max(scanSeconds, SHORTEST_PAUSE_SECONDS)),
      )
    }
  }

  private async find(bus: Bus, onlyReads = true): Promise<{ core: Core; blocks: MasterBlock[] }> {
    const core = await this.agent.require(bus, BUS_PARTS[bus], onlyReads ? mayRead : undefined)
    const agent = [core.start, core.tag, core.hash].join()
    if (this.directory?.agent !== agent) {
      const [word] = await retried(() =>
        this.readWords(core.start + directoryOffset(core.parts), 1, 'urgent'),
      )
      this.directory = { agent, blocks: placeMasters(unpackDirectory(word), core.parts) }
    }
    return { core, blocks: this.directory.blocks.filter((block) => block.bus === bus) }
  }

  private readBlock({ start }: Core, { first, next }: MasterBlock, priority: Priority): Promise<number[]> {
    return retried(() => this.readWords(start + first, next - first, priority))
  }
}

/** Correcting a bus's plan makes the agent stale, and must not blind the diagnosis. Its core says where the masters are. */
function mayRead(core: Core): boolean {
  return core.isDriven || (core.standing === 'stale' && core.isReadable)
}

function readingOf({ position, first, results }: MasterBlock, cells: number[]): MasterReading {
  return {
    position,
    status: cells[BLOCK.status],
    drops: cells[BLOCK.drops],
    words: cells.slice(BLOCK.buffer, results - first),
    results: cells.slice(results - first),
  }
}

function blockAt(blocks: MasterBlock[], bus: Bus, position: number | undefined): MasterBlock {
  const block = blocks.find((each) => position === undefined || each.position === position)
  if (block) return block
  const known =
    blocks.length > 0 ? ` It has ${blocks.map((each) => `one at ${each.position}`).join(' and ')}.` : ''
  throw new AgentRefusal(
    'no-master',
    `The agent knows no ${bus} master at position ${position}.${known}`,
    'Check the rack on the Hardware screen, then make the agent again and paste it.',
  )
}

function busy(bus: Bus): AgentRefusal {
  return new AgentRefusal(
    'master-busy',
    `The ${bus} master was never free, so the command was not run.`,
    `Check that the module is fitted and configured, and that the program does not run ${BUS_INSTRUCTIONS[bus]} on every scan.`,
  )
}

function silent(bus: Bus): FerruleError {
  return new FerruleError(
    'write-unknown',
    `The ${bus} master did not finish the command, so it is not known whether it took effect.`,
    'Read the result before you try again.',
  )
}

function overtaken(bus: Bus): FerruleError {
  return new FerruleError(
    'write-unknown',
    `The result of the ${bus} command was lost: another Ferrule is using the master, or the controller restarted.`,
    'Read the result before you try again.',
  )
}
