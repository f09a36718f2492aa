import { formatObject, type ObjectAddress } from './dictionary'

/** A PDO's value as a CAN adapter hears it. It needs no controller, and outlasts a remapping. */
export interface WatchedObject extends ObjectAddress {
  nodeId: number
}

const SPELLING = /^CAN(\d{1,3})\.([\dA-F]{4})(?::([\dA-F]{1,2}))?$/i

/** Such as CAN2.6401:01. */
export function watchedName(object: WatchedObject): string {
  return `CAN${object.nodeId}.${formatObject(object)}`
}

export function parseWatched(text: string): WatchedObject | undefined {
  const [, nodeId, index, subIndex = '0'] = SPELLING.exec(text.trim()) ?? []
  if (!nodeId) return undefined
  return {
    nodeId: Number(nodeId),
    index: Number.parseInt(index, 16),
    subIndex: Number.parseInt(subIndex, 16),
  }
}

/** Rows that name an object of a node follow it to its new id. */
export function followingNode<Row extends { address: string }>(rows: Row[], from: number, to: number): Row[] {
  return rows.map((row) => {
    const object = parseWatched(row.address)
    return object?.nodeId === from ? { ...row, address: watchedName({ ...object, nodeId: to }) } : row
  })
}
