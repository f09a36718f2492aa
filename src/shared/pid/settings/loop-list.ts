import { TWIDO } from '../../controllers/twido'
import { UsageError } from '../../problem'
import type { Loop } from '../../project/loop'
import type { LawId } from '../law/laws'
import { addressWithin, everyAddressOf } from '../loop-values'
import { numberOf, quickStartLoop } from './new-loop'

/** A further loop for a controller, with the lowest free number, and addresses clear of the others' and the agent's. */
export function addedLoop(
  all: readonly Loop[],
  controller: string,
  law: LawId,
  agent: { start: number; size: number },
): Loop {
  const own = all.filter((loop) => loop.controller === controller)
  const taken = new Set(own.map((loop) => numberOf(loop, own)))
  const number = Array.from({ length: TWIDO.maxLoops }, (_, at) => at).find((at) => !taken.has(at))
  if (number === undefined || own.length >= TWIDO.maxLoops)
    throw new UsageError(`A controller holds up to ${TWIDO.maxLoops} loops.`, 'Remove one first.')
  let serial = all.length + 1
  while (all.some(({ id }) => id === `loop-${serial}`)) serial++
  const used = new Set(own.flatMap(everyAddressOf))
  const usual = { ...quickStartLoop(controller, law, number), id: `loop-${serial}`, number }
  for (let place = number; ; place++) {
    const loop = { ...usual, addresses: quickStartLoop(controller, law, place).addresses }
    if (!addressWithin(loop, agent) && !everyAddressOf(loop).some((name) => used.has(name))) return loop
  }
}

/** The others keep their numbers, as the program does. */
export function withoutLoop(all: readonly Loop[], removed: Loop): Loop[] {
  const own = all.filter(({ controller }) => controller === removed.controller)
  return all
    .filter(({ id }) => id !== removed.id)
    .map((loop) => {
      const number = numberOf(loop, own)
      return own.includes(loop) && number < TWIDO.maxLoops ? { ...loop, number } : loop
    })
}
