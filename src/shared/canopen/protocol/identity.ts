import type { IdentityCheck, IdentityRow, NodeIdentity } from '../bring-up'
import { initialNumber } from '../pdo'
import type { PlannedNode } from '../plan/network'
import { DEVICE_TYPE, formatIdentifier, IDENTITY, profileOf } from './device'

type Described = Pick<PlannedNode, 'description' | 'dictionary'>

const TEXTS: Record<IdentityCheck['match'], string> = {
  same: 'It is the device that its file describes.',
  'other-revision': 'It is the device that its file describes, in another revision. Objects may differ.',
  'other-device': 'It is not the device that its file describes.',
  unchecked: 'The node and its file have no vendor id or product code to compare.',
}

export function unknownIdentity(id: number): NodeIdentity {
  return {
    id,
    vendorId: null,
    productCode: null,
    revision: null,
    serialNumber: null,
    deviceType: null,
    deviceName: null,
  }
}

/** Files give the identity twice, often once as 0, and sometimes as two different numbers. Either one counts. */
export function describedIdentity({ description, dictionary }: Described, subIndex: 1 | 2 | 3): number[] {
  const { vendorNumber, productNumber, revisionNumber } = description.device
  const inHeader = [vendorNumber, productNumber, revisionNumber][subIndex - 1]
  return [initialNumber(dictionary, IDENTITY, subIndex) ?? 0, inHeader ?? 0].filter((value) => value !== 0)
}

export function checkIdentity(found: NodeIdentity, node: Described | undefined): IdentityCheck {
  const described = (subIndex: 1 | 2 | 3): number[] => (node ? describedIdentity(node, subIndex) : [])
  const deviceType = node && initialNumber(node.dictionary, DEVICE_TYPE, 0)
  const rows = [
    rowOf('Vendor id', found.vendorId, described(1)),
    rowOf('Product code', found.productCode, described(2)),
    rowOf('Revision', found.revision, described(3)),
    // Its high word changes with a modular device's modules.
    rowOf('Device type', found.deviceType, deviceType ? [deviceType] : [], profileOf),
  ]
  const match = matchOf(rows.map(({ verdict }) => verdict))
  return { ...found, match, rows, text: node ? TEXTS[match] : 'It is not in the plan.' }
}

function matchOf([vendor, product, revision, type]: IdentityRow['verdict'][]): IdentityCheck['match'] {
  if (vendor === 'differs' || product === 'differs' || (type === 'differs' && product !== 'same'))
    return 'other-device'
  if (vendor === 'unknown' && product === 'unknown') return 'unchecked'
  return revision === 'differs' || type === 'differs' ? 'other-revision' : 'same'
}

function rowOf(
  label: string,
  found: number | null,
  described: number[],
  part = (value: number): number => value,
): IdentityRow {
  const same = described.find((value) => found !== null && part(value) === part(found))
  const isUnknown = found === null || described.length === 0
  return {
    label,
    found: formatIdentifier(found),
    described: formatIdentifier(same ?? described[0] ?? null),
    verdict: isUnknown ? 'unknown' : same === undefined ? 'differs' : 'same',
  }
}
