import type { DownloadOptions, DownloadResult, MappingCheck } from '@shared/canopen/bring-up'
import { describePdoField, isSamePdo, PDO_FIELDS, pdoName } from '@shared/canopen/pdo'
import type { Command } from 'commander'
import { stopSignal } from '../../stop-signals'
import { PartialResult } from '../describe-result'
import type { LinkOptions } from '../linked'
import { yesOption } from '../options'
import type { Terminal } from '../terminal'
import { nodeIdFrom, progressOn, withBus } from './can-link'

const OUTCOMES: Record<DownloadResult['outcome'], string> = {
  unchanged: 'The node already has the planned mapping.',
  verified: 'The mapping is downloaded and verified.',
  'rolled-back': 'The download failed.',
  unknown: 'The download failed, and it is not known what the node now holds.',
}

export function addMappingCommands(add: (name: string) => Command, terminal: Terminal): void {
  const forNode = (name: string): Command => add(`${name} <link>`).argument('<node>', 'its id', nodeIdFrom)
  forNode('pdos')
    .description('read a node’s real mapping, and compare it with the project’s')
    .action((link: string, nodeId: number, options: LinkOptions) =>
      withBus(terminal, link, options, async ({ service }) => {
        const mapping = await service.readMapping(nodeId, progressOn(terminal))
        if (mapping.differences.length === 0) return terminal.result(mapping, describeMapping(mapping))
        const title = `Node ${nodeId}’s mapping differs from the plan.`
        const problem = { code: 'not-as-planned', title, remedy: 'Download it with "ferrule can download".' }
        throw new PartialResult(problem, mapping, describeMapping(mapping))
      }),
    )
  forNode('download')
    .description(
      'write the project’s mapping to a node and verify it; a failure or Ctrl-C puts the old one back',
    )
    .option('--store', 'then store it in the node')
    .option('--restart', 'start the node again, even beside a master that may expect the old mapping')
    .option(
      '--whole-bus',
      'where the master cannot command one node, make them all pre-operational meanwhile',
    )
    .option('--any-device', 'go ahead although the node is not the device that its file describes')
    .addOption(yesOption())
    .action((link: string, nodeId: number, options: LinkOptions & DownloadOptions) => {
      const change = `stop node ${nodeId}’s PDOs and change their mapping`
      return withBus(terminal, link, { ...options, change }, async ({ service, consent }) => {
        await consent()
        const result = await service.download(nodeId, { ...options, ...progressOn(terminal, stopSignal()) })
        if (result.problem) throw new PartialResult(result.problem, result, describeDownload(result))
        terminal.result(result, describeDownload(result))
      })
    })
  forNode('store')
    .description('have a node store its parameters')
    .addOption(yesOption())
    .action((link: string, nodeId: number, options: LinkOptions) =>
      withBus(
        terminal,
        link,
        { ...options, change: `store node ${nodeId}’s parameters` },
        async ({ service, consent }) => {
          await consent()
          stopSignal()
          await service.store(nodeId)
          terminal.result({ nodeId, isStored: true }, `Node ${nodeId} has stored its parameters.`)
        },
      ),
    )
}

function describeMapping({ pdos, fixed, differences }: MappingCheck): string {
  const held = pdos.map((pdo) => {
    const mapping =
      describePdoField(pdo, 'mapping') + (fixed.some((each) => isSamePdo(each, pdo)) ? ' (fixed)' : '')
    return `${pdoName(pdo).padEnd(10)}${describePdoField(pdo, 'cobId')}, type ${pdo.transmissionType}: ${mapping}`
  })
  const differing = differences.map(
    (each) => `${pdoName(each)}’s ${PDO_FIELDS[each.field]} is ${each.found}; the plan has ${each.planned}.`,
  )
  return [...held, ...differing].join('\n') || 'The node has no PDOs.'
}

function describeDownload({ outcome, steps, isStored, notes }: DownloadResult): string {
  const done = steps.map((step) => `${step.outcome.padEnd(11)}${step.why}`)
  return [...done, OUTCOMES[outcome] + (isStored ? ' It is stored.' : ''), ...notes].join('\n')
}
