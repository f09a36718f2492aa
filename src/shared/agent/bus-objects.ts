import { slaveChannelsOf } from '../asi/buses'
import { linkedWords } from '../canopen/plan/linked-words'
import { type Variable, variable } from '../il/variable'
import type { Controller } from '../project/project'

/** The channels of the planned AS-Interface slaves, and the words of the linked PDOs. */
export function busObjectsOf(controller: Controller): Variable[] {
  return [...slaveChannelsOf(controller), ...linkedWords(controller).map(variable)]
}
