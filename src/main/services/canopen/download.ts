import type { DownloadOptions, DownloadResult, MappingCheck, WriteStep } from '@shared/canopen/bring-up'
import { bytesOf, formatValue, UNSIGNED32 } from '@shared/canopen/data-types'
import {
  COB_ID,
  canChange,
  isInUse,
  isSamePdo,
  PDO_FIELDS,
  type Pdo,
  type PdoDifference,
  pdoAt,
  pdoName,
  pdoWrites,
  type SdoWrite,
  SUB_INDEX,
  withEnabled,
} from '@shared/canopen/pdo'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { numberOf } from '@shared/canopen/protocol/bytes'
import { checkIdentity } from '@shared/canopen/protocol/identity'
import { ALL_NODES } from '@shared/canopen/protocol/nmt'
import { FerruleError, hasCode, type Problem, toProblem } from '@shared/problem'
import { MASTER_RESTORES_NOTE } from './agent-transport'
import type { Changes } from './changes'
import { readIdentity } from './identify'
import { checkMapping, readMapping, readPdo } from './read-pdos'
import { store } from './store'
import { type Job, requireWanted, type Transport } from './transport'

interface Step {
  held: Pdo
  wanted: Pdo
}

const WHY = 'Download a mapping'

/** Takes one node's PDOs to the plan. It rejects only before the first PDO is touched. */
export class Download {
  private readonly steps: WriteStep[] = []
  private readonly notes: string[] = []
  /** What was made pre-operational: the node, or the whole bus. */
  private heldBack: number
  private total = 0

  constructor(
    private readonly parts: { transport: Transport; changes: Changes },
    private readonly node: PlannedNode,
    private readonly options: DownloadOptions & Job,
  ) {
    this.heldBack = node.id
  }

  async run(): Promise<DownloadResult> {
    const { transport } = this.parts
    const { node, options } = this
    transport.requireArmed()
    await this.requireRightDevice()
    const before = await readMapping(transport, node.id, node, options)
    const plan = this.stepsFrom(before)
    if (plan.length === 0) return this.finish('unchanged', before, false)

    requireWanted(options)
    const state = await transport.stateOf(node.id)
    const wasRunning = state === 'operational'
    if (state !== 'pre-operational') await this.holdBack(wasRunning)
    if (!state)
      this.notes.push(
        'The node’s state was not known. It is now pre-operational: start it when you are ready.',
      )
    this.total = plan.reduce(
      (sum, { wanted, held }) => sum + pdoWrites(wanted, node.dictionary, held).length,
      0,
    )
    const touched: Pdo[] = []
    try {
      for (const { wanted, held } of plan) {
        touched.unshift(held)
        await this.apply(wanted, held, false)
      }
      const now = await this.verify(plan.map(({ wanted }) => wanted))
      const pdos = before.pdos.map((pdo) => now.find((each) => isSamePdo(each, pdo)) ?? pdo)
      return await this.finish('verified', checkMapping(node, pdos), wasRunning)
    } catch (error) {
      return this.rollBack(toProblem(error), touched, before, wasRunning)
    }
  }

  private async requireRightDevice(): Promise<void> {
    const { node, options } = this
    if (options.anyDevice) return
    const { match, rows } = checkIdentity(await readIdentity(this.parts.transport, node.id), node)
    const row = rows.find(({ verdict }) => verdict === 'differs')
    if (match !== 'other-device' || !row) return
    throw new FerruleError(
      'other-device',
      `Node ${node.id} is not the device that its file describes: its ${row.label.toLowerCase()} is ${row.found}, not ${row.described}. Nothing was changed.`,
      'Check the node id and the file. If the file is known to be right, download anyway (--any-device).',
    )
  }

  /** PDOs that go out of use come first, as another may be about to take their COB-ID. */
  private stepsFrom({ pdos, differences }: MappingCheck): Step[] {
    const { node } = this
    const canMend = (difference: PdoDifference): boolean =>
      pdos.some((pdo) => isSamePdo(pdo, difference)) &&
      canChange(node.dictionary, difference, difference.field)
    for (const difference of differences.filter((each) => !canMend(each))) this.passOver(difference)
    const steps = node.pdos.flatMap((planned): Step[] => {
      const held = pdos.find((pdo) => isSamePdo(pdo, planned))
      if (!held || !differences.some((each) => isSamePdo(each, planned) && canMend(each))) return []
      return [
        { held, wanted: isInUse(planned) ? planned : { ...held, cobId: withEnabled(held.cobId, false) } },
      ]
    })
    return steps.sort((a, b) => Number(isInUse(a.wanted)) - Number(isInUse(b.wanted)))
  }

  /** A file is often wrong about what is fixed. That stops a download only where the user has planned the PDO. */
  private passOver(difference: PdoDifference): void {
    const { field, found, planned } = difference
    const title = `${pdoName(difference)}’s ${PDO_FIELDS[field]} cannot be changed on node ${this.node.id}: it is ${found}, not ${planned}.`
    if (this.node.settings.pdos.some((pdo) => isSamePdo(pdo, difference)))
      throw new FerruleError(
        'fixed-pdo',
        `${title} Nothing was changed.`,
        'Plan it as the node has it, or use another PDO.',
      )
    this.notes.push(title)
  }

  private async holdBack(mustBeSeen: boolean): Promise<void> {
    const hold = () => this.parts.changes.nmt('pre-operational', this.heldBack, WHY)
    const { outcome } = await hold().catch((error) => {
      if (!hasCode(error, 'no-node-nmt') || !this.options.wholeBus) throw error
      this.heldBack = ALL_NODES
      return hold()
    })
    if (outcome === 'confirmed' || !mustBeSeen) return
    throw new FerruleError(
      'still-running',
      `Node ${this.node.id} was told to go pre-operational, and was not seen to. Its mapping was not touched.`,
      'Another master may be starting it again. Check its state.',
    )
  }

  private async apply(wanted: Pdo, held: Pdo, isRollBack: boolean): Promise<void> {
    for (const write of pdoWrites(wanted, this.node.dictionary, held)) {
      const { index, subIndex, size, value } = write
      const why = isRollBack ? `Roll back: ${write.why}` : write.why
      if (!isRollBack) requireWanted(this.options)
      this.options.onProgress?.({
        text: why,
        done: Math.min(this.steps.length, this.total),
        total: this.total,
      })
      const { outcome, error } = await this.parts.changes.write({
        nodeId: this.node.id,
        index,
        subIndex,
        size,
        value: bytesOf(value, size),
        why,
        // COB-IDs and mapping entries can be read only in hexadecimal.
        show: (bytes) => (size === 4 ? formatValue(UNSIGNED32, bytes, 'hex') : numberOf(bytes)),
        isSame: (found) => ((numberOf(found) ^ value) & ~devicesOwnBits(write)) === 0,
      })
      this.steps.push({ index, subIndex, why, outcome, isRollBack })
      if (error) throw error
    }
  }

  private async read(place: Pdo): Promise<Pdo> {
    const pdo = await readPdo(this.parts.transport, this.node.id, place, this.node.dictionary)
    if (pdo) return pdo
    throw new FerruleError('not-verified', `${pdoName(place)} can no longer be read.`, 'Check the node.')
  }

  /** Reads each PDO afresh: a device may take every write, and still end up with something else. */
  private async verify(wanted: Pdo[]): Promise<Pdo[]> {
    const found: Pdo[] = []
    for (const pdo of wanted) {
      this.options.onProgress?.({ text: `Verifying ${pdoName(pdo)}`, done: this.total, total: this.total })
      const now = await this.read(pdo)
      if (pdoWrites(pdo, this.node.dictionary, now).length > 0)
        throw new FerruleError(
          'not-verified',
          `${pdoName(pdo)} does not read back as it was written.`,
          'Check that the file is for this device and its firmware.',
        )
      found.push(now)
    }
    return found
  }

  private async rollBack(
    problem: Problem,
    touched: Pdo[],
    before: MappingCheck,
    wasRunning: boolean,
  ): Promise<DownloadResult> {
    try {
      for (const old of touched) await this.apply(old, await this.read(old), true)
      await this.verify(touched)
    } catch (error) {
      this.notes.push(
        'Do not start the node before it is reset. Nothing was stored, so a reset brings back the mapping that it starts with.',
        `The old mapping could not be put back. ${toProblem(error).title}`,
      )
      return { ...this.result('unknown', null), problem, isLeftPreOperational: wasRunning }
    }
    this.notes.push('The old mapping is back, and was read to be sure.')
    return { ...(await this.finish('rolled-back', before, wasRunning)), problem }
  }

  /** Storing and starting can each fail, and leave the mapping as good as it was. */
  private async finish(
    outcome: DownloadResult['outcome'],
    mapping: MappingCheck,
    wasRunning: boolean,
  ): Promise<DownloadResult> {
    const { transport, changes } = this.parts
    const { node, options, notes } = this
    const result = { ...this.result(outcome, mapping), isLeftPreOperational: wasRunning }
    const attempt = (work: Promise<unknown>): Promise<boolean> =>
      work.then(
        () => true,
        (error) => {
          result.problem ??= toProblem(error)
          notes.push(...(outcome === 'rolled-back' ? [toProblem(error).title] : []))
          return false
        },
      )
    if (options.store && outcome !== 'rolled-back')
      result.isStored = await attempt(store(this.parts, node.id, 'communication'))
    if (wasRunning && (outcome === 'rolled-back' || (options.restart ?? !transport.hasMaster)))
      result.isLeftPreOperational = !(await attempt(changes.nmt('start', this.heldBack, WHY)))
    if (outcome !== 'verified') return result

    const waiting = this.heldBack === ALL_NODES ? 'Every node is' : 'The node is'
    if (result.isLeftPreOperational)
      notes.push(
        `${waiting} left pre-operational. Start it once the master and the program expect the new mapping.`,
      )
    if (transport.hasMaster) notes.push(MASTER_RESTORES_NOTE)
    else if (!result.isStored)
      notes.push('It is not stored, so the node forgets it at a reset or a power cut.')
    return result
  }

  private result(outcome: DownloadResult['outcome'], mapping: MappingCheck | null): DownloadResult {
    const { steps, notes } = this
    return {
      nodeId: this.node.id,
      outcome,
      steps,
      isStored: false,
      isLeftPreOperational: false,
      problem: null,
      notes,
      mapping,
    }
  }
}

function devicesOwnBits({ index, subIndex }: SdoWrite): number {
  return subIndex === SUB_INDEX.cobId && !pdoAt(index)?.isMapping ? COB_ID.noRemoteRequest : 0
}
