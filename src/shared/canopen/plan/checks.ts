import { formatPercent } from '../../format'
import { refusalOf } from '../../hardware/rack-checks'
import { error, type Finding, warning } from '../../project/finding'
import type { Controller } from '../../project/project'
import { keyOf } from '../dictionary'
import {
  canChange,
  canIdOf,
  describeCobId,
  isExtended,
  isInUse,
  isSamePdo,
  type Pdo,
  pdoName,
  predefinedCobId,
} from '../pdo'
import { ASSUMED_INTERVAL_MS, busLoad } from './bus-load'
import { isUsable } from './cob-ids'
import { type NetworkFinding, nodeTitle } from './finding'
import { programUses, wordOfMaster } from './followers'
import { MASTER_MODULE, MAX_CABLE_METRES } from './master'
import { type Descriptions, type Network, type PlannedNode, resolveNetwork } from './network'
import { bestSupervision } from './node-edits'
import { checkPdo, pdoFix, pdoTitle } from './pdo-checks'
import { canInhibitLonger, USUAL_INHIBIT_100US } from './pdo-edits'
import { MAX_LINKS } from './settings'
import { canWatchMaster, supervisionsOf } from './start-up'

const BUS = 'CANopen bus'
/** Above this, PDOs of low priority start to wait. */
export const BUSY_SHARE = 0.7
export const SUPERVISION_NAMES = { heartbeat: 'Heartbeat', guarding: 'Node guarding', none: 'None' } as const

export function checkCanopen(project: Descriptions, controller: Controller): Finding[] {
  if (!controller.canopen) return []
  return checkNetwork(resolveNetwork(project, controller), controller).map(
    ({ severity, where, message }) => ({
      severity,
      where,
      message,
    }),
  )
}

/** Errors first. Where one edit mends a finding, it comes with it. */
export function checkNetwork(network: Network, controller: Controller): NetworkFinding[] {
  const findings = [
    ...checkBus(network, controller),
    ...checkClashes(network),
    ...network.nodes.flatMap((node) =>
      checkNode(network, node).map((finding) => ({ ...finding, node: node.id })),
    ),
    ...checkProgram(network, controller),
  ]
  return findings.sort((a, b) => a.severity.localeCompare(b.severity))
}

export function isLinked({ links }: Network, nodeId: number, pdo: Pdo): boolean {
  return links.some((link) => link.nodeId === nodeId && isSamePdo(link, pdo))
}

function checkBus(network: Network, controller: Controller): NetworkFinding[] {
  const { master, nodes, unreadable, links, bitRateKbit, cableMetres = 0 } = network
  const longest = MAX_CABLE_METRES[bitRateKbit]
  const isKnown = (id: number): boolean => unreadable.every((node) => node.id !== id)
  const findings = [
    !master &&
      nodes.length > 0 &&
      error(BUS, `The controller has no CANopen master. ${masterRemedy(controller)}`),
    cableMetres > longest &&
      error(
        BUS,
        `${bitRateKbit} kbit/s allows ${longest} m of cable, not ${cableMetres} m. Lower the bit rate, or shorten the bus.`,
      ),
    ...checkLoad(network),
    ...unreadable.map((node) => ({
      ...error(
        nodeTitle(node),
        'Its description is missing or damaged. Import the file again, and choose it for this node.',
      ),
      node: node.id,
    })),
    ...links
      .filter(({ pdo, nodeId }) => !pdo && isKnown(nodeId))
      .map((link) =>
        error(BUS, `The master is linked to ${pdoName(link)} of node ${link.nodeId}, which does not exist.`),
      ),
  ]
  return findings.filter((finding) => finding !== false)
}

function masterRemedy(controller: Controller): string {
  const refusal = refusalOf(controller, MASTER_MODULE)
  return refusal
    ? `${refusal} Only a CAN adapter reaches these nodes.`
    : `Add a ${MASTER_MODULE} to the rack.`
}

/** How often outputs change is up to the program, so only what the slaves send can make an error. */
function checkLoad(network: Network): NetworkFinding[] {
  const { share, traffic } = busLoad(network)
  if (share <= BUSY_SHARE) return []
  const outputs = traffic.filter(({ of }) => of?.pdo.direction === 'rpdo')
  const outputShare = outputs.reduce((sum, each) => sum + each.share, 0)
  const remedy =
    outputShare > share / 2
      ? `Of that, ${formatPercent(outputShare)} is outputs, if the program changes them all every ${ASSUMED_INTERVAL_MS} ms. Change them less often`
      : 'Lengthen inhibit times'
  const message = `At worst the load is ${formatPercent(share)}. ${remedy}, or raise the bit rate.`
  const canSlow = traffic.some(({ of }) => of && canInhibitLonger(of.node, of.pdo))
  const label = `Inhibit all for ${USUAL_INHIBIT_100US / 10} ms`
  const finding = (share - outputShare > 1 ? error : warning)(BUS, message)
  return [{ ...finding, fix: canSlow ? { label, edit: { kind: 'inhibit-all' } } : undefined }]
}

/** Drives offer their control word in every RPDO, for the user to choose one. */
function checkTwiceWritten({ values }: Network, node: PlannedNode): NetworkFinding[] {
  const outputs = values.filter(({ nodeId, pdo }) => nodeId === node.id && pdo.direction === 'rpdo')
  return outputs.flatMap(({ object, name }, at): NetworkFinding[] => {
    const same = outputs.filter((other) => keyOf(other.object) === keyOf(object))
    if (same.length < 2 || same[0] !== outputs[at]) return []
    const addresses = same.map(({ address }) => address).join(', ')
    const message = `${name} is written from ${addresses}, and whichever is sent last wins. Keep one, or have the program write them alike.`
    return [{ ...warning(nodeTitle(node), message), topic: 'linking' }]
  })
}

/** An identifier may have one sender: a slave's TPDO, or the master for a linked RPDO. */
export function checkClashes(network: Network): NetworkFinding[] {
  const pdos = network.nodes.flatMap((node) =>
    node.pdos
      .filter((pdo) => isInUse(pdo) && (isUsable(pdo.cobId) || isExtended(pdo.cobId)))
      .map((pdo) => ({ node, pdo, isSent: pdo.direction === 'tpdo' || isLinked(network, node.id, pdo) })),
  )
  const idOf = ({ cobId }: Pdo): string => `${isExtended(cobId)} ${canIdOf(cobId)}`
  const sent = pdos.filter(({ isSent }) => isSent).reverse()
  // The last entry stands: whoever has the identifier by CiA 301's rule keeps it, or else the first to use it.
  const rightful = sent.filter(({ node, pdo }) => canIdOf(pdo.cobId) === predefinedCobId(pdo, node.id))
  const senders = new Map([...sent, ...rightful].map((each) => [idOf(each.pdo), each]))
  return pdos.flatMap(({ node, pdo, isSent }): NetworkFinding[] => {
    const first = senders.get(idOf(pdo))
    if (!first || (first.node === node && first.pdo === pdo)) return []
    const clash = `Its COB-ID, ${describeCobId(pdo.cobId)}, is also that of ${pdoName(first.pdo)} of node ${first.node.id}`
    // An RPDO that listens to another slave may be meant to.
    const isListening = !isSent && first.pdo.direction === 'tpdo'
    const finding = isListening
      ? warning(pdoTitle(node, pdo), `${clash}, whose data it will take.`)
      : error(pdoTitle(node, pdo), `${clash}. One’s data would pass for the other’s.`)
    return [
      {
        ...finding,
        node: node.id,
        topic: 'mapping',
        fix: pdoFix(node, pdo, 'cobId', 'Give it a free COB-ID', { canId: 'free' }),
      },
    ]
  })
}

function checkNode(network: Network, node: PlannedNode): NetworkFinding[] {
  const { bitRatesKbit } = node.description.device
  const where = nodeTitle(node)
  const idle = node.pdos.filter((pdo) => isInUse(pdo) && !isLinked(network, node.id, pdo))
  const hasLinks = network.links.some(({ nodeId }) => nodeId === node.id)
  const hasRoom = ({ direction }: Pdo): boolean =>
    network.links.filter((link) => link.direction === direction).length < MAX_LINKS
  const isFull = idle.length > 0 && !idle.some(hasRoom)
  const unheard = idle.filter(({ direction }) => direction === 'tpdo')
  const canTurnOff = unheard.some((pdo) => canChange(node.dictionary, pdo, 'cobId'))
  const findings: (NetworkFinding | false)[] = [
    bitRatesKbit.length > 0 &&
      !bitRatesKbit.includes(network.bitRateKbit) &&
      warning(
        where,
        `Its description lists ${bitRatesKbit.join(', ')} kbit/s, but not the bus’s ${network.bitRateKbit}.`,
      ),
    ...checkSupervision(node),
    !hasLinks &&
      node.pdos.length > 0 && {
        ...warning(
          where,
          `None of its PDOs is linked, so the program sees nothing of it.${isFull ? ' The master has no PDO left: unlink one.' : ''}`,
        ),
        topic: 'linking',
        fix: idle.length > 0 && !isFull ? { label: 'Link all', edit: { kind: 'link-all' } } : undefined,
      },
    hasLinks &&
      unheard.length > 0 && {
        ...warning(
          where,
          `${unheard.map(pdoName).join(', ')}: on but not linked, so the program does not see the data.`,
        ),
        topic: 'linking',
        fix: canTurnOff
          ? { label: 'Turn off', edit: { kind: 'turn-off-unlinked', node: node.id } }
          : undefined,
      },
    ...checkTwiceWritten(network, node),
    ...node.pdos.flatMap((pdo) => checkPdo(node, pdo, isLinked(network, node.id, pdo))),
  ]
  return findings.filter((finding) => finding !== false)
}

function checkSupervision(node: PlannedNode): NetworkFinding[] {
  const { id, supervision, dictionary, pdos } = node
  const where = nodeTitle(node)
  const best = bestSupervision(node)
  const edit = { kind: 'set-node', node: id, changes: { supervision: best } } as const
  const fix =
    best === supervision || best === 'none'
      ? undefined
      : { label: `Use ${SUPERVISION_NAMES[best].toLowerCase()}`, edit }
  if (supervision === 'none')
    return [
      {
        ...warning(
          where,
          'It has no supervision: if the bus breaks, its outputs stay as they are and the master does not notice.',
        ),
        fix,
      },
    ]
  if (!supervisionsOf(dictionary).includes(supervision)) {
    const objects = supervision === 'heartbeat' ? 'object 1017' : 'objects 100C and 100D'
    return [
      {
        ...error(where, `${SUPERVISION_NAMES[supervision]} needs ${objects}, which it does not offer.`),
        fix,
      },
    ]
  }
  const hasOutputs = pdos.some((pdo) => pdo.direction === 'rpdo' && isInUse(pdo))
  if (supervision === 'heartbeat' && hasOutputs && !canWatchMaster(dictionary))
    return [
      {
        ...warning(
          where,
          'It cannot watch the master’s heartbeat (object 1016), so its outputs stay as they are if the bus breaks.',
        ),
        fix,
      },
    ]
  return []
}

function checkProgram({ master, values, unreadable }: Network, controller: Controller): NetworkFinding[] {
  if (!master || unreadable.length > 0) return []
  const present = new Set(values.flatMap(({ address, words }) => [address, ...words]))
  const unlinked = [...programUses(controller, master.slot)]
    .filter(([address]) => !present.has(address))
    .map(([address, line]) => error(address, `Line ${line} uses it, but no linked PDO has such a value.`))
  const mirrored = (controller.agent?.mirror ?? []).flatMap((name) => wordOfMaster(name, master.slot) ?? [])
  const stale = mirrored.filter((address) => !present.has(address))
  if (stale.length === 0) return unlinked
  const message = `It mirrors ${stale.join(', ')}, which no linked PDO has. Take what is gone out of the agent, under Controller.`
  return [...unlinked, warning('Agent', message)]
}
