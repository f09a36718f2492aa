import { formatObject, hexDigits } from '../dictionary'
import { canIdOf } from '../pdo'
import type { Link, LinkedValue } from './links'
import type { Network } from './network'
import type { Layout } from './settings'

/**
 * A controller's configuration cannot be read. So the layout that it was last known to have is kept, and a value
 * whose words held something else then is not believed, nor written.
 */
export function layoutOf({ links }: Pick<Network, 'links'>): Layout {
  return Object.fromEntries(
    links.flatMap((link) => link.values.map((value) => [placeOf(value), contentOf(link, value)])),
  )
}

/** What to keep as `configured` after an edit. Undefined once the plan is again what the controller has. */
export function configuredAfter(before: Network, after: Network): Layout | undefined {
  const configured = before.configured ?? layoutOf(before)
  return JSON.stringify(configured) === JSON.stringify(layoutOf(after)) ? undefined : configured
}

/** Values that the controller has at another address, or not at all. */
export function misplacedValues({ links, configured }: Network): LinkedValue[] {
  if (!configured) return []
  return links.flatMap((link) =>
    link.values.filter((value) => configured[placeOf(value)] !== contentOf(link, value)),
  )
}

/** Nodes that the plan has taking outputs in a way that the master does not send them. */
export function nodesWithOtherOutputs({ links, configured }: Network): number[] {
  if (!configured) return []
  const sent = new Set(Object.values(configured))
  const differing = links.filter(
    (link) => link.direction === 'rpdo' && link.values.some((value) => !sent.has(contentOf(link, value))),
  )
  return [...new Set(differing.map(({ nodeId }) => nodeId))]
}

function placeOf({ pdo, masterPdo, channel }: LinkedValue): string {
  return `${pdo.direction === 'tpdo' ? 'in' : 'out'} ${masterPdo}.${channel}`
}

function contentOf({ pdo }: Link, { nodeId, object, bitOffset }: LinkedValue): string {
  return `node ${nodeId}, ${formatObject(object)} at bit ${bitOffset} of ${hexDigits(canIdOf(pdo?.cobId ?? 0), 3)}h`
}
