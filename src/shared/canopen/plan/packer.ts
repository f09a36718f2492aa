import { bitsIn, type MappedObject, PDO_BITS } from '../pdo'
import { CHANNELS, wordsFor } from './links'
import { wordsIn } from './mapping-rules'

/** A PDO that may be filled: what it holds already, and how many objects it takes in all. */
export interface Bin {
  held: readonly MappedObject[]
  room: number
}

interface Space {
  bits: number
  objects: number
  words: number
}

/** Far above what real sets need. Past it, the search settles for one more PDO. */
const MAX_STEPS = 20_000

/**
 * What to add to each bin so that the fewest empty ones are opened, or undefined if the objects do not fit.
 * Wide objects come first in a bin, which keeps bytes whole where single bits follow.
 */
export function pack(objects: readonly MappedObject[], bins: readonly Bin[]): MappedObject[][] | undefined {
  const widestFirst = [...objects].sort((a, b) => b.bits - a.bits)
  const open = bins.filter(({ held }) => held.length > 0)
  const empty = bins.filter(({ held }) => held.length === 0)
  const roomiest = [...empty].sort((a, b) => b.room - a.room)
  for (let count = 0; count <= Math.min(empty.length, objects.length); count++) {
    // The lowest numbers are the likeliest to have a COB-ID, so they are tried before the roomiest.
    for (const candidates of [empty, roomiest]) {
      const chosen = [...open, ...candidates.slice(0, count)]
      const places = place(widestFirst, chosen.map(spaceOf))
      if (places) return bins.map((bin) => widestFirst.filter((_, at) => chosen[places[at]] === bin))
    }
  }
  return undefined
}

function spaceOf({ held, room }: Bin): Space {
  return { bits: PDO_BITS - bitsIn(held), objects: room - held.length, words: CHANNELS - wordsIn(held) }
}

/** First fit, going back where that leads nowhere. Gives each object's space. */
function place(objects: readonly MappedObject[], spaces: Space[]): number[] | undefined {
  const total = (what: keyof Space): number =>
    spaces.reduce((sum, space) => sum + Math.max(0, space[what]), 0)
  if (
    bitsIn(objects) > total('bits') ||
    objects.length > total('objects') ||
    wordsIn(objects) > total('words')
  )
    return undefined

  const places: number[] = []
  const deadEnds = new Set<string>()
  const take = (space: Space, object: MappedObject, times: 1 | -1): void => {
    space.bits -= times * object.bits
    space.objects -= times
    space.words -= times * wordsFor(object)
  }
  const search = (next: number): boolean => {
    const object = objects[next]
    if (!object) return true
    // Which bin has which space left makes no difference to the rest.
    const state = spaces
      .map(({ bits, objects: left, words }) => `${bits} ${left} ${words}`)
      .sort()
      .join()
    if (deadEnds.has(state) || deadEnds.size > MAX_STEPS) return false
    for (const [at, space] of spaces.entries()) {
      if (space.bits < object.bits || space.objects < 1 || space.words < wordsFor(object)) continue
      take(space, object, 1)
      places[next] = at
      if (search(next + 1)) return true
      take(space, object, -1)
    }
    deadEnds.add(state)
    return false
  }
  return search(0) ? places : undefined
}
