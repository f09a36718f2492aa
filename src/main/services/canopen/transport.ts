import type { BusStatus, LiveValue, Progress, Reach } from '@shared/canopen/bring-up'
import type { Network } from '@shared/canopen/plan/network'
import { numberOf } from '@shared/canopen/protocol/bytes'
import type { NmtState } from '@shared/canopen/protocol/error-control'
import type { NmtCommand } from '@shared/canopen/protocol/nmt'
import { FerruleError, type Problem } from '@shared/problem'
import { SdoRefusal, type SdoTarget } from '../../can/sdo-failures'

/** The plan as it now stands. Undefined with no project. */
export type Plan = () => Network | undefined

/** For work that takes a while. */
export interface Job {
  signal?: AbortSignal
  onProgress?(progress: Progress): void
}

/** One way onto the bus. It neither checks arming nor journals: `Changes` does. */
export interface Transport {
  readonly reach: Reach
  /** Names the bus in the journal. */
  readonly device: string
  /** Whether a master that is not Ferrule runs the bus. */
  readonly hasMaster: boolean
  requireArmed(): void
  /** Rejects with `SdoRefusal` if the node is there, and `SdoSilence` if not. `size` is in bytes, where known. */
  upload(target: SdoTarget, size?: number): Promise<Uint8Array>
  download(target: SdoTarget, value: Uint8Array): Promise<void>
  /** Resolves with whether the nodes were seen to obey. */
  nmt(command: NmtCommand, nodeId: number): Promise<boolean>
  /** Undefined where it cannot be learned. */
  stateOf(nodeId: number): Promise<NmtState | undefined>
  status(): Promise<BusStatus>
  findNodes(job: Job): Promise<{ ids: number[]; warnings: Problem[] }>
  values(): Promise<LiveValue[]>
}

/** Undefined where the node is there, and will not give it. */
export async function numberIfAny(
  transport: Pick<Transport, 'upload'>,
  target: SdoTarget,
  size: number,
): Promise<number | undefined> {
  try {
    return await numberAt(transport, target, size)
  } catch (error) {
    if (error instanceof SdoRefusal) return undefined
    throw error
  }
}

/** An expedited reply with no size has four bytes, of which the spare ones mean nothing. */
export async function numberAt(
  transport: Pick<Transport, 'upload'>,
  target: SdoTarget,
  size: number,
): Promise<number> {
  return numberOf((await transport.upload(target, size)).subarray(0, size))
}

export function requireWanted({ signal }: Job): void {
  if (signal?.aborted)
    throw new FerruleError('cancelled', 'It was stopped.', 'Start it again when you are ready.')
}
