import type { Controller } from '../../project/project'
import { createDictionary } from '../dictionary'
import { linksOf } from './links'
import { type MasterRack, masterOf } from './master'

/** Every %IWC and %QWC word that holds a value. It reads no description, as a linked PDO is kept in the settings. */
export function linkedWords(controller: MasterRack & Pick<Controller, 'canopen'>): string[] {
  const master = masterOf(controller)
  if (!master || !controller.canopen) return []
  const { links, nodes } = controller.canopen
  const bare = nodes.map(({ id, pdos }) => ({ id, pdos, dictionary: createDictionary(id, []) }))
  return linksOf(links, bare, master.slot, () => undefined).flatMap(({ values }) =>
    values.flatMap(({ words }) => words),
  )
}
