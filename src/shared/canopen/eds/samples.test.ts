import { edsSamples, sampleText, withoutNotes } from '@test/support/eds'
import { planned } from '@test/support/eds-network'
import { lacks } from '@test/support/needs'
import { describe, expect, test } from 'vitest'
import { isDummy } from '../dictionary'
import { defaultPdos } from '../pdo'
import { dcfOf } from '../plan/dcf'
import { additionRefusal } from '../plan/mapping-rules'
import { networkSheet } from '../plan/sheet'
import { dictionaryOf } from './dictionary-of'
import { readEds } from './read-eds'
import { summarise } from './summary'

describe.skipIf(lacks('samples'))('real EDS and DCF files', () => {
  test.each(edsSamples())('%s reads as expected', (name, expected) => {
    const { warnings, ...summary } = summarise(readEds(sampleText(name), name), 5)
    expect(summary).toEqual(withoutNotes(expected))
  })

  test.each(edsSamples())('%s is placed, remapped and linked, and its DCF reads back the same', (name) => {
    const plan = planned([name, sampleText(name)])
    plan.edit('set-node', { node: plan.network().nodes[0].id, changes: { id: 9 } })
    for (const { direction, number } of plan.node(9).pdos.slice(0, 8)) {
      const [node, pdo] = [plan.node(9), plan.pdo(9, { direction, number })]
      const object = node.dictionary.entries.findLast(
        (entry) => !isDummy(entry) && !additionRefusal(node, pdo, entry),
      )
      if (object) plan.edit('map', { node: 9, pdo, object, at: 0 })
    }
    plan.edit('link-all')
    const [network, node] = [plan.network(), plan.node(9)]

    const written = readEds(dcfOf(network, node, plan.descriptions[0], 'Line 1'), 'node.dcf')
    expect(written.commissioning.nodeId).toBe(9)
    expect(defaultPdos(dictionaryOf(written, 9))).toEqual(node.pdos)
    expect(dictionaryOf(written, 9).entries.length).toBeGreaterThanOrEqual(node.dictionary.entries.length)
    expect(networkSheet(network, 'Twido')).toContain(`from ${name}`)
    expect(plan.findings().filter(({ message }) => /undefined|NaN/.test(message))).toEqual([])
  })
})
