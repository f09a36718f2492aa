import { parseAddress } from '@shared/address/address'
import type { BusStatus, LiveValue, NodeStatus, Reach } from '@shared/canopen/bring-up'
import { bytesOf } from '@shared/canopen/data-types'
import { formatObject } from '@shared/canopen/dictionary'
import { misplacedValues } from '@shared/canopen/plan/layout'
import type { LinkedValue } from '@shared/canopen/plan/links'
import { MAX_NODES } from '@shared/canopen/plan/settings'
import {
  CAN_CMD_SIZES,
  type CanCommand,
  dataIn,
  encodeCanCommand,
  type MasterNmt,
} from '@shared/canopen/protocol/can-cmd'
import type { NmtState } from '@shared/canopen/protocol/error-control'
import { ALL_NODES, STATE_AFTER } from '@shared/canopen/protocol/nmt'
import { showMapped } from '@shared/canopen/protocol/pdo-values'
import {
  decodeNodeByte,
  describeMaster,
  type NodeCode,
  nodeByteIn,
} from '@shared/canopen/protocol/twido-master'
import { FerruleError, type Problem } from '@shared/problem'
import { SdoRefusal, SdoSilence, type SdoTarget, type SdoVerb } from '../../can/sdo-failures'
import type { CommandResult, MasterReading } from '../../controller/agent/masters'
import { valueIn } from '../../controller/reader'
import type { Connection } from '../connection/connection'
import type { Plan, Transport } from './transport'

export const MASTER_RESTORES_NOTE =
  'The master applies its own stored mapping when it restarts or finds a node again. A change lasts only once it is also in the controller’s configuration.'

const REACH: Reach = {
  transport: 'agent',
  highestNodeId: MAX_NODES,
  maxObjectBytes: 4,
  nmtCommands: ['start', 'pre-operational', 'reset', 'reset-communication'],
  hearsFrames: false,
  notes: [
    'The controller reaches nodes 1 to 16 and objects of 8, 16 and 32 bits, and only while it is in RUN.',
    'Its master reports only done or failed. Abort codes, texts and the frames themselves need a CAN adapter.',
    'A command to one node needs firmware 2.0 in a TWDNCO1M, or 4.0 in an Extreme.',
    MASTER_RESTORES_NOTE,
  ],
}
const NO_NODES: Problem = {
  code: 'no-nodes',
  title: 'The master sees no node.',
  remedy: 'Check the bus’s power, cable and bit rate. A node above 16 can be found only with a CAN adapter.',
}
const NOT_CONFIGURED = 'Not in the controller yet.'
const NODE_IDS = Array.from({ length: MAX_NODES }, (_, at) => at + 1)
const STATE_WAIT_SECONDS = 2
const STATE_POLL_SECONDS = 0.05

/** The Twido's own master, by CAN_CMD and its system words. */
export class AgentTransport implements Transport {
  readonly reach = REACH
  readonly hasMaster = true
  /** By address. Kept, so that a value that cannot be read shows as old rather than as nothing. */
  private readonly words = new Map<string, { word: number; atMs: number }>()

  constructor(
    private readonly connection: Connection,
    private readonly plan: Plan,
  ) {}

  get device(): string {
    return this.connection.session.device
  }

  requireArmed(): void {
    this.connection.session.requireArmed()
  }

  /** CAN_CMD must be told the length, so an unknown one is found by trying each. */
  async upload(target: SdoTarget, size?: number): Promise<Uint8Array> {
    const sizes = size === undefined ? CAN_CMD_SIZES : [size]
    for (const [tried, each] of sizes.entries()) {
      const result = await this.run({ kind: 'read', ...target, size: each })
      if (result.isDone) return dataIn(result.words, each)
      if (tried === sizes.length - 1 || !codeOf(result, target.nodeId).isPresent) break
    }
    throw await this.failure(target, 'read')
  }

  async download(target: SdoTarget, data: Uint8Array): Promise<void> {
    if (!(await this.run({ kind: 'write', ...target, data })).isDone)
      throw await this.failure(target, 'write')
  }

  async nmt(command: MasterNmt, nodeId: number): Promise<boolean> {
    if (!(await this.run({ kind: 'nmt', command, nodeId })).isDone) throw nmtFailure(nodeId)
    const { clock } = this.connection
    const wanted = STATE_AFTER[command]
    for (const end = clock.seconds() + STATE_WAIT_SECONDS; wanted && clock.seconds() < end; ) {
      const reading = await this.read()
      const states = (nodeId === ALL_NODES ? NODE_IDS : [nodeId]).flatMap(
        (id) => codeOf(reading, id).state ?? [],
      )
      if (states.length > 0 && states.every((state) => state === wanted)) return true
      await clock.sleep(STATE_POLL_SECONDS)
    }
    return false
  }

  async stateOf(nodeId: number): Promise<NmtState | undefined> {
    const { state, isPresent } = codeOf(await this.read(), nodeId)
    // A wrong, unexpected or unconfigured node is one that the master never started.
    return state ?? (isPresent ? 'pre-operational' : undefined)
  }

  async status(): Promise<BusStatus> {
    const reading = await this.read()
    const planned = this.plan()?.nodes ?? []
    const nodes = NODE_IDS.flatMap((id): NodeStatus[] => {
      const name = planned.find((node) => node.id === id)?.name ?? null
      if (name === null && nodeByteIn(reading.results, id) === 0) return []
      const { isPresent, state = null, hasError, text, remedy } = codeOf(reading, id)
      const inWords = hasError ? `${text}, with an error` : text
      return [
        {
          id,
          name,
          isPresent,
          state,
          hasError,
          text: inWords,
          remedy: remedy ?? (hasError ? 'Read its error history.' : undefined),
        },
      ]
    })
    const master = {
      address: `%SW${80 + reading.position}`,
      word: reading.status,
      ...describeMaster(reading.status),
    }
    return { master, nodes, warnings: warningsOf(reading) }
  }

  /** The master's own list, as asking an absent node holds it up for a time-out. */
  async findNodes(): Promise<{ ids: number[]; warnings: Problem[] }> {
    const reading = await this.read()
    const ids = NODE_IDS.filter((id) => codeOf(reading, id).isPresent)
    return { ids, warnings: [...warningsOf(reading), ...(ids.length === 0 ? [NO_NODES] : [])] }
  }

  async values(): Promise<LiveValue[]> {
    const plan = this.plan()
    const { nodes = [], values = [] } = plan ?? {}
    const misplaced = new Set(plan && misplacedValues(plan))
    const reading = await this.read()
    const failures = await this.refreshWords(values)
    return values.map((value): LiveValue => {
      const { nodeId, pdo, object, name, address, words: names } = value
      const [low, high] = misplaced.has(value) ? [] : names.map((each) => this.words.get(each))
      const bytes = low && bytesOf(low.word + 0x1_0000 * (high?.word ?? 0), 4)
      const shown = bytes && showMapped(bytes, object, nodes.find(({ id }) => id === nodeId)?.dictionary)
      const code = codeOf(reading, nodeId)
      const nodeFault = code.state === 'operational' ? null : `Node ${nodeId}: ${code.text}.`
      return {
        nodeId,
        ...pdo,
        index: object.index,
        subIndex: object.subIndex,
        name,
        address,
        value: shown?.value ?? null,
        meaning: shown?.meaning ?? null,
        atMs: low?.atMs ?? null,
        staleBecause: misplaced.has(value)
          ? NOT_CONFIGURED
          : (names.map((each) => failures.get(each)).find(Boolean) ?? nodeFault),
      }
    })
  }

  /** Gives why each word that failed could not be read. */
  private async refreshWords(values: readonly LinkedValue[]): Promise<Map<string, string>> {
    const { session } = this.connection
    const addresses = values.flatMap(({ words }) => words).map((name) => parseAddress(name, session.profile))
    const failures = new Map<string, string>()
    await session.refresh(addresses, 'background', (read, outcome) => {
      for (const address of read) {
        if (outcome instanceof FerruleError) failures.set(address.name, outcome.message)
        else
          this.words.set(address.name, {
            word: Number(valueIn(outcome, address)) & 0xffff,
            atMs: outcome.atMs,
          })
      }
    })
    return failures
  }

  private read(): Promise<MasterReading> {
    return this.connection.session.agent.masters.read('CANopen')
  }

  private run(command: CanCommand): Promise<CommandResult> {
    const words = encodeCanCommand(command)
    return this.connection.session.agent.masters.run({
      bus: 'CANopen',
      words,
      onlyReads: command.kind === 'read',
    })
  }

  /** An abort and a time-out set the same bit. Only the node's state tells them apart. */
  private async failure(target: SdoTarget, verb: SdoVerb): Promise<FerruleError> {
    if (!codeOf(await this.read(), target.nodeId).isPresent) return new SdoSilence(target, verb)
    return new SdoRefusal(
      'master-failed',
      `The master could not ${verb} ${formatObject(target)} of node ${target.nodeId}, and CAN_CMD gives no reason.`,
      'Check that the object exists, has 8, 16 or 32 bits, and allows it. A CAN adapter shows the node’s abort code.',
    )
  }
}

function codeOf({ results }: MasterReading, nodeId: number): NodeCode {
  return decodeNodeByte(nodeByteIn(results, nodeId))
}

function warningsOf({ status }: MasterReading): Problem[] {
  const { faults } = describeMaster(status)
  if (faults.length === 0) return []
  const title = `The CANopen master reports a fault. ${faults.join(' ')}`
  return [
    {
      code: 'master-fault',
      title,
      remedy: 'Check the bus’s supply, cable and bit rate, and the master’s configuration.',
    },
  ]
}

function nmtFailure(nodeId: number): SdoRefusal {
  if (nodeId === ALL_NODES)
    return new SdoRefusal(
      'master-failed',
      'The master refused the command, and CAN_CMD gives no reason.',
      'Check the master’s status.',
    )
  return new SdoRefusal(
    'no-node-nmt',
    `The master refused a command to node ${nodeId} alone. That needs firmware 2.0 in a TWDNCO1M, or 4.0 in an Extreme.`,
    'If the node is present, command the whole bus instead, which acts on every node.',
  )
}
