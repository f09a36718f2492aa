import Papa from 'papaparse'
import { formatObject, hexDigits } from '../dictionary'
import { describeCobId, describePdoField, isSamePdo, type Pdo, pdoName, type SdoWrite } from '../pdo'
import { isLinked, SUPERVISION_NAMES } from './checks'
import { isAsDescribed } from './draft'
import { nodeTitle } from './finding'
import { CHANNELS, type Link, nameOfObject } from './links'
import type { Network, PlannedNode } from './network'
import { MAX_LINKS } from './settings'
import { factoryPdosOf, mappingWrites, startUpWrites } from './start-up'

export const RESET_NAMES = {
  default: 'Default',
  all: 'All parameters',
  communication: 'Communication only',
} as const
/** A linked PDO's words, each way. */
export const IMAGE_WORDS = MAX_LINKS * CHANNELS

/** Papa Parse's own test misses a cell of several lines. */
const FORMULA_START = /^[=+\-@\t\r]/

export interface MemoryUse {
  links: Record<Pdo['direction'], number>
  words: Record<Pdo['direction'], number>
  /** The writes that the master must store, to remap its slaves each time that it starts them. */
  sdoWrites: number
}

export function memoryUse({ links, values, nodes }: Network): MemoryUse {
  const linksOf = (wanted: Pdo['direction']): number =>
    links.filter(({ direction }) => direction === wanted).length
  const wordsOf = (wanted: Pdo['direction']): number =>
    values.filter(({ pdo }) => pdo.direction === wanted).flatMap(({ words }) => words).length
  return {
    links: { tpdo: linksOf('tpdo'), rpdo: linksOf('rpdo') },
    words: { tpdo: wordsOf('tpdo'), rpdo: wordsOf('rpdo') },
    sdoWrites: nodes.flatMap(mappingWrites).length,
  }
}

/** What to enter in TwidoSuite, in the order of its dialogs. */
export function networkSheet(network: Network, controllerName: string): string {
  const { master, bitRateKbit, lifeTimeMs, nodes, links } = network
  const linking = (wanted: Pdo['direction']): string[] =>
    links.filter(({ direction }) => direction === wanted).flatMap((link) => linkLines(network, link))
  return [
    `CANopen network of ${controllerName}`,
    master
      ? 'In TwidoSuite, on the Describe tab.'
      : 'It has no CANopen master, so none of this can be entered yet.',
    '',
    '1. Master and network (right-click the link, Configure)',
    `  Master       ${master ? `${master.reference}${master.isBuiltIn ? ', built in' : ` at position ${master.slot}`}` : 'none yet'}`,
    `  Baudrate     ${bitRateKbit} kbit/s`,
    `  Supervision  ${lifeTimeMs} ms`,
    '',
    '2. Slaves (import and add each, then double-click it to map)',
    ...nodes.flatMap((node) => nodeLines(network, node)),
    '',
    '3. Linking (double-click the master’s port), and symbols',
    '  The slaves’ Transmit PDOs, in this order:',
    ...linking('tpdo'),
    '  The slaves’ Receive PDOs, in this order:',
    ...linking('rpdo'),
    '',
    'Before you download, compare the addresses with TwidoSuite’s.',
    '',
  ].join('\n')
}

export function formatWritten({ value, size }: SdoWrite): string {
  return `0x${hexDigits(value, 2 * size)}`
}

/** Every node's start-up writes, in order. With a byte-order mark, or Excel would misread the text. */
export function sdoWritesCsv({ nodes, lifeTimeMs }: Network): string {
  const data = nodes.flatMap((node) =>
    startUpWrites(node, lifeTimeMs).map((write, at) => [
      node.id,
      node.name,
      at + 1,
      `0x${hexDigits(write.index, 4)}`,
      write.subIndex,
      write.size,
      formatWritten(write),
      write.why,
    ]),
  )
  const fields = ['Node', 'Name', 'Step', 'Index', 'Sub-index', 'Bytes', 'Value', 'Purpose']
  return `\ufeff${Papa.unparse({ fields, data }, { escapeFormulae: FORMULA_START })}\r\n`
}

function nodeLines(network: Network, node: PlannedNode): string[] {
  const { description, supervision, settings, pdos } = node
  const modules = (settings.modules ?? description.connectedModules).map(
    (number) => description.moduleKinds.find((kind) => kind.number === number)?.name,
  )
  const fresh = { ...node, defaults: factoryPdosOf(node) }
  const listed = pdos.filter((pdo) => isLinked(network, node.id, pdo) || !isAsDescribed(fresh, pdo))
  return [
    '',
    `  ${nodeTitle(node)}, from ${description.fileName}`,
    `    Supervision: ${SUPERVISION_NAMES[supervision]}. Reset: ${RESET_NAMES[settings.reset ?? 'default']}.`,
    ...(modules.length > 0 ? [`    Modules: ${modules.join(', ')}`] : []),
    ...listed.flatMap((pdo) => pdoLines(fresh, pdo)),
  ]
}

function pdoLines(node: PlannedNode, pdo: Pdo): string[] {
  const details = [
    `COB-ID ${describeCobId(pdo.cobId)}`,
    `type ${pdo.transmissionType}`,
    pdo.inhibit100us ? `inhibit ${describePdoField(pdo, 'inhibit100us')}` : [],
    pdo.eventTimerMs ? `event timer ${describePdoField(pdo, 'eventTimerMs')}` : [],
  ].flat()
  const own = node.defaults.find((each) => isSamePdo(each, pdo))
  const isRemapped = !own || describePdoField(own, 'mapping') !== describePdoField(pdo, 'mapping')
  const state = isAsDescribed(node, pdo)
    ? 'as the device comes'
    : isRemapped
      ? 'CHANGE the mapping'
      : 'CHANGE the settings'
  return [
    `    ${pdoName(pdo)}: ${state}`,
    `      ${details.join(', ')}`,
    ...pdo.mapping.map(
      (object, at) =>
        `      ${at + 1}  ${formatObject(object)}  ${String(object.bits).padStart(2)} bits  ${nameOfObject(node.dictionary, object)}`,
    ),
  ]
}

function linkLines({ nodes }: Network, link: Link): string[] {
  const name = nodes.find(({ id }) => id === link.nodeId)?.name ?? `Node ${link.nodeId}`
  return [
    `    ${String(link.masterPdo + 1).padStart(2)}  ${name}, ${pdoName(link)}${link.pdo ? `, COB-ID ${describeCobId(link.pdo.cobId)}` : ''}`,
    ...link.values.map(
      ({ address, symbol, name: object }) => `        ${address.padEnd(13)}${symbol || `(${object})`}`,
    ),
  ]
}
