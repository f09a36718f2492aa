import { parseVariable } from '../il/variable'
import { plainReference } from './bases'
import { partsOf, type Rack } from './rack'

/** These bases' first two outputs are transistors, and the rest relays. */
const TWO_TRANSISTORS = /^TWDLC..40DRF$|^TWDLMDA20DRT$/
const ALL_RELAYS = /^TWDLC..\d\dDRF$|^TM2\d\d[CM]E?\d\dR$/

/** Undefined for a terminal of a part that the catalogue does not have. False for what is no terminal. */
export function isRelayOutput(rack: Rack, address: string): boolean | undefined {
  const { family, module, number = 0 } = parseVariable(address) ?? {}
  if (family !== 'Q') return false
  const part = partsOf(rack).find(({ position }) => String(position) === module)
  if (!part?.entry) return undefined
  if (part.position > 0) return part.entry.title.includes('relays')
  const reference = plainReference(part.reference)
  return TWO_TRANSISTORS.test(reference) ? number >= 2 : ALL_RELAYS.test(reference)
}
