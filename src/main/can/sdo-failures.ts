import { formatObject, type ObjectAddress } from '@shared/canopen/dictionary'
import { describeAbort, remedyForAbort } from '@shared/canopen/protocol/abort-codes'
import { FerruleError } from '@shared/problem'

export interface SdoTarget extends ObjectAddress {
  nodeId: number
  /** For what takes a device longer than the link's time-out, such as storing. */
  patienceMs?: number
}

export type SdoVerb = 'read' | 'write'

/** The node is there, and the transfer did not go through. */
export class SdoRefusal extends FerruleError {}

/** The node itself said no, and why. */
export class SdoAbort extends SdoRefusal {
  constructor(
    target: SdoTarget,
    verb: SdoVerb,
    readonly abortCode: number,
  ) {
    super(
      'sdo-abort',
      `Node ${target.nodeId} refused to ${verb} ${formatObject(target)}: ${describeAbort(abortCode)}.`,
      remedyForAbort(abortCode),
    )
  }
}

/** Nothing came back. A write may still have landed. */
export class SdoSilence extends FerruleError {
  constructor(
    target: SdoTarget,
    verb: SdoVerb,
    remedy = 'Check its power, cable, node id and bit rate. A stopped node answers no SDO.',
  ) {
    super('no-reply', `Node ${target.nodeId} did not answer a ${verb} of ${formatObject(target)}.`, remedy)
  }
}

export function brokenTransfer(target: SdoTarget, cause: string): FerruleError {
  return new FerruleError(
    'sdo-broken',
    `The transfer of ${formatObject(target)} with node ${target.nodeId} broke off: ${cause}.`,
    'Check that no other master is talking to the node, and that no two nodes have its id.',
  )
}
