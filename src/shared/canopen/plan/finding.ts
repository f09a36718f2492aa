import type { Finding } from '../../project/finding'
import type { NetworkEdit } from './edit-schema'
import type { NodeSettings } from './settings'

export interface Fix {
  label: string
  edit: NetworkEdit
}

export interface NetworkFinding extends Finding {
  /** The id of the node that it is about. */
  node?: number
  /** Where it is put right. Left out, that is the network itself. */
  topic?: 'mapping' | 'linking'
  fix?: Fix
}

export function nodeTitle({ id, name }: Pick<NodeSettings, 'id' | 'name'>): string {
  return `Node ${id} (${name})`
}
