import type {
  BusStatus,
  DownloadOptions,
  DownloadResult,
  DriveStatus,
  EmergencyRecord,
  IdentityCheck,
  LiveValue,
  MappingCheck,
  NmtResult,
  ObjectReading,
  Reach,
  ScanResult,
} from '@shared/canopen/bring-up'
import { checkClashes } from '@shared/canopen/plan/checks'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { driveFlagsOf, driveStateOf, STATUS_WORD } from '@shared/canopen/protocol/drive-state'
import { checkIdentity, unknownIdentity } from '@shared/canopen/protocol/identity'
import { ALL_NODES, type NmtCommand } from '@shared/canopen/protocol/nmt'
import { FerruleError, UsageError } from '@shared/problem'
import { SdoSilence } from '../../can/sdo-failures'
import type { Journal } from '../../controller/journal'
import { SerialQueue } from '../../system/serial-queue'
import { Changes } from './changes'
import { Download } from './download'
import { readErrorHistory } from './error-history'
import { readIdentity } from './identify'
import { type ObjectRequest, readObject, writeObject } from './objects'
import { readMapping } from './read-pdos'
import { store } from './store'
import { type Job, numberAt, type Plan, requireWanted, type Transport } from './transport'

/** CANopen bring-up, the same through the agent and through an adapter. Only what changes a node needs arming. */
export class CanopenService<Way extends Transport = Transport> {
  protected readonly changes: Changes
  /** A download must not be cut into by another change. */
  protected readonly turns = new SerialQueue()

  constructor(
    protected readonly transport: Way,
    private readonly plan: Plan,
    journal: Journal,
  ) {
    this.changes = new Changes(transport, journal)
  }

  get reach(): Reach {
    return this.transport.reach
  }

  /** Cheap enough to ask for several times a second, as is `values`. */
  status(): Promise<BusStatus> {
    return this.transport.status()
  }

  /** Through the agent, the linked values. Through an adapter, those of every planned PDO. */
  values(): Promise<LiveValue[]> {
    return this.transport.values()
  }

  async scan(job: Job = {}): Promise<ScanResult> {
    const { ids, warnings } = await this.transport.findNodes(job)
    const nodes: IdentityCheck[] = []
    for (const id of ids) {
      requireWanted(job)
      job.onProgress?.({ text: `Identifying node ${id}`, done: nodes.length, total: ids.length })
      const check = await this.identify(id).catch((error) => {
        if (!(error instanceof SdoSilence)) throw error
        return {
          ...checkIdentity(unknownIdentity(id), this.planned(id)),
          text: 'It is there, but answers no SDO. It may be stopped.',
        }
      })
      nodes.push(check)
    }
    const missing = (this.plan()?.nodes ?? []).map(({ id }) => id).filter((id) => !ids.includes(id))
    return { nodes, missing, warnings }
  }

  async identify(nodeId: number): Promise<IdentityCheck> {
    const planned = this.planned(nodeId)
    return checkIdentity(await readIdentity(this.transport, nodeId), planned)
  }

  async readMapping(nodeId: number, job: Job = {}): Promise<MappingCheck> {
    return readMapping(this.transport, nodeId, this.planned(nodeId), job)
  }

  /** Rejects only before a PDO is touched. From then on a failure, or the signal, rolls back and is in the result. */
  download(nodeId: number, options: DownloadOptions & Job = {}): Promise<DownloadResult> {
    return this.turns.run(() => {
      const node = this.planned(nodeId)
      if (!node)
        throw new FerruleError(
          'not-planned',
          `The plan has no node ${nodeId}.`,
          'Open its project (--project), or add the node to the network.',
        )
      this.requireNoClash(nodeId)
      return new Download(this.parts, node, options).run()
    })
  }

  store(nodeId: number): Promise<void> {
    return this.turns.run(() => store(this.parts, this.inReach(nodeId), 'all'))
  }

  async readObject(request: ObjectRequest): Promise<ObjectReading> {
    return readObject(this.transport, request, this.planned(request.nodeId)?.dictionary)
  }

  /** `text` is the value as the user typed it. Resolves with what was read back. */
  writeObject(request: ObjectRequest, text: string, why = 'Edit an object'): Promise<ObjectReading> {
    return this.turns.run(() =>
      writeObject(this.parts, { ...request, text, why }, this.planned(request.nodeId)?.dictionary),
    )
  }

  nmt(command: NmtCommand, nodeId = ALL_NODES): Promise<NmtResult> {
    return this.turns.run(() => {
      if (!this.reach.nmtCommands.includes(command))
        throw new FerruleError(
          'out-of-reach',
          'The Twido’s master cannot stop a node.',
          'Make it pre-operational, or use a CAN adapter.',
        )
      return this.changes.nmt(command, nodeId === ALL_NODES ? nodeId : this.inReach(nodeId), 'NMT command')
    })
  }

  async driveStatus(nodeId: number): Promise<DriveStatus> {
    const statusWord = await numberAt(
      this.transport,
      { nodeId: this.inReach(nodeId), index: STATUS_WORD, subIndex: 0 },
      2,
    )
    return { statusWord, state: driveStateOf(statusWord) ?? null, flags: driveFlagsOf(statusWord) }
  }

  async errorHistory(nodeId: number): Promise<EmergencyRecord[]> {
    return readErrorHistory(this.transport, this.inReach(nodeId))
  }

  protected inReach(nodeId: number): number {
    const { highestNodeId } = this.reach
    if (Number.isInteger(nodeId) && nodeId >= 1 && nodeId <= highestNodeId) return nodeId
    throw new UsageError(
      `This link does not reach node ${nodeId}.`,
      `Give a node id from 1 to ${highestNodeId}.`,
    )
  }

  private requireNoClash(nodeId: number): void {
    const plan = this.plan()
    const clash =
      plan && checkClashes(plan).find(({ node, severity }) => node === nodeId && severity === 'error')
    if (clash)
      throw new FerruleError(
        'cob-id-clash',
        `${clash.where}: ${clash.message} Nothing was changed.`,
        'Give it a free COB-ID in the plan.',
      )
  }

  private get parts(): { transport: Transport; changes: Changes } {
    return { transport: this.transport, changes: this.changes }
  }

  private planned(nodeId: number): PlannedNode | undefined {
    this.inReach(nodeId)
    return this.plan()?.nodes.find(({ id }) => id === nodeId)
  }
}
