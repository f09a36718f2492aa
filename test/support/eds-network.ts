import { checkNetwork } from '@shared/canopen/plan/checks'
import { applyEdit } from '@shared/canopen/plan/edit'
import { editSchema } from '@shared/canopen/plan/edit-schema'
import { resolveNetwork } from '@shared/canopen/plan/network'
import { canopenSchema, EMPTY_NETWORK } from '@shared/canopen/plan/settings'

export const tpdo = (number) => ({ direction: 'tpdo', number })
export const rpdo = (number) => ({ direction: 'rpdo', number })
export const object = (index, subIndex = 0) => ({ index, subIndex })

/** A Twido with its master at position 2, and a node for each of these files, which are pairs of name and text. */
export function planned(...files) {
  const descriptions = files.map(([fileName, text], at) => ({ id: `file${at}`, fileName, text }))
  const plan = {
    descriptions,
    controller: {
      id: 'plc',
      name: 'Twido',
      profile: 'twido',
      base: 'TWDLCAE40DRF',
      modules: [{ reference: 'TWDDDI8DT' }, { reference: 'TWDNCO1M' }],
      canopen: EMPTY_NETWORK,
    },
    edit(kind, rest = {}) {
      const { settings } = applyEdit(
        plan.controller.canopen,
        descriptions,
        editSchema.parse({ kind, ...rest }),
      )
      plan.controller = { ...plan.controller, canopen: canopenSchema.parse(settings) }
      return plan
    },
    network: () => resolveNetwork({ descriptions }, plan.controller),
    node: (id) => plan.network().nodes.find((node) => node.id === id),
    pdo: (id, { direction, number }) =>
      plan.node(id).pdos.find((pdo) => pdo.direction === direction && pdo.number === number),
    indexes: (id, place) => plan.pdo(id, place).mapping.map(({ index }) => index),
    findings: () => checkNetwork(plan.network(), plan.controller),
  }
  for (const { id } of descriptions) plan.edit('add-node', { description: id })
  return plan
}
