import type { Controller } from '../../project/project'
import { symbolFinder } from '../../project/symbols'
import type { Dictionary } from '../dictionary'
import type { Description } from '../eds/description'
import { dictionaryOf } from '../eds/dictionary-of'
import { readEds } from '../eds/read-eds'
import { communicationIndex, defaultPdos, type Pdo } from '../pdo'
import { type Link, type LinkedValue, linksOf } from './links'
import { type Master, type MasterRack, masterOf } from './master'
import { type CanopenSettings, EMPTY_NETWORK, type NodeSettings, type StoredDescription } from './settings'

/** A project, or as much of it as the window has fetched. */
export interface Descriptions {
  descriptions?: readonly StoredDescription[]
}

export type NetworkOwner = MasterRack & Pick<Controller, 'symbols' | 'canopen'>

export interface PlannedNode extends Pick<NodeSettings, 'id' | 'name' | 'supervision'> {
  settings: NodeSettings
  description: Description
  dictionary: Dictionary
  /** As its description has them. */
  defaults: Pdo[]
  /** All of its PDOs as they are wanted: RPDOs first, each by number. */
  pdos: Pdo[]
}

export interface Network
  extends Pick<CanopenSettings, 'bitRateKbit' | 'lifeTimeMs' | 'cableMetres' | 'configured'> {
  master?: Master
  /** By id. */
  nodes: PlannedNode[]
  /** Nodes whose description is missing or cannot be read. */
  unreadable: NodeSettings[]
  /** Inputs first, each in the master's order. */
  links: Link[]
  values: LinkedValue[]
}

interface Parsed {
  description?: Description
  devices: Map<string, Pick<PlannedNode, 'dictionary' | 'defaults'>>
}

/** Sixteen ids, and as many again for changes of modules. */
const MAX_CACHED_DEVICES = 32
/** Every edit resolves the network again, and only a new file needs reading. */
const parsedFiles = new WeakMap<StoredDescription, Parsed>()

/** A controller with no CANopen settings has an empty network. */
export function resolveNetwork({ descriptions = [] }: Descriptions, controller: NetworkOwner): Network {
  const settings = controller.canopen ?? EMPTY_NETWORK
  const { bitRateKbit, lifeTimeMs, cableMetres, configured } = settings
  const master = masterOf(controller)
  const nodes = settings.nodes
    .flatMap((node) => resolveNode(descriptions, node) ?? [])
    .sort((a, b) => a.id - b.id)
  const unreadable = settings.nodes.filter(({ id }) => !nodes.some((node) => node.id === id))
  const links = linksOf(settings.links, nodes, master?.slot ?? 1, symbolFinder(controller.symbols))
  const values = links.flatMap((link) => link.values)
  return { bitRateKbit, lifeTimeMs, cableMetres, configured, master, nodes, unreadable, links, values }
}

export function resolveNode(
  descriptions: readonly StoredDescription[],
  settings: NodeSettings,
): PlannedNode | undefined {
  const stored = descriptions.find(({ id }) => id === settings.description)
  const { description, devices } = stored ? parse(stored) : {}
  if (!description || !devices) return undefined
  const { id, name, supervision, modules } = settings
  const key = `${id} ${modules}`
  let device = devices.get(key)
  if (!device) {
    const dictionary = dictionaryOf(description, id, { modules })
    device = { dictionary, defaults: defaultPdos(dictionary) }
    if (devices.size >= MAX_CACHED_DEVICES) devices.clear()
    devices.set(key, device)
  }
  const own = new Map(settings.pdos.map((pdo) => [communicationIndex(pdo), pdo]))
  const pdos = device.defaults.map((pdo) => own.get(communicationIndex(pdo)) ?? pdo)
  return { id, name, supervision, settings, description, ...device, pdos }
}

/** Undefined for a text that has been damaged since it was imported. */
export function descriptionOf(stored: StoredDescription): Description | undefined {
  return parse(stored).description
}

function parse(stored: StoredDescription): Parsed {
  let parsed = parsedFiles.get(stored)
  if (parsed) return parsed
  try {
    parsed = { description: readEds(stored.text, stored.fileName), devices: new Map() }
  } catch {
    parsed = { devices: new Map() }
  }
  parsedFiles.set(stored, parsed)
  return parsed
}
