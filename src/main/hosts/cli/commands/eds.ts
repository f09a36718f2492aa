import { basename } from 'node:path'
import { formatObject, hexDigits } from '@shared/canopen/dictionary'
import { type Description, MAX_EDS_BYTES } from '@shared/canopen/eds/description'
import { dictionaryOf } from '@shared/canopen/eds/dictionary-of'
import { readEds } from '@shared/canopen/eds/read-eds'
import { summarise } from '@shared/canopen/eds/summary'
import { defaultPdos, describeCobId, pdoName } from '@shared/canopen/pdo'
import { nameOfObject } from '@shared/canopen/plan/links'
import type { Command } from 'commander'
import { readDecoded } from '../../../system/files'
import { wholeNumberFrom } from '../options'
import type { Terminal } from '../terminal'

const MAX_NODE_ID = 127

export function addEdsCommand(program: Command, terminal: Terminal): void {
  program
    .command('eds <file>')
    .description('read a CANopen EDS or DCF: the device, its PDOs, and warnings by line')
    .option(
      '--node-id <n>',
      'the value of $NODEID; left out, a DCF’s own, or 1',
      wholeNumberFrom(1, MAX_NODE_ID),
    )
    .action(async (path: string, options: { nodeId?: number }) => {
      const { text, doubt } = await readDecoded(path, MAX_EDS_BYTES)
      const description = readEds(text, basename(path), doubt)
      const own = description.commissioning.nodeId ?? 0
      const nodeId = options.nodeId ?? (own >= 1 && own <= MAX_NODE_ID ? own : 1)
      terminal.result(summarise(description, nodeId), describe(description, nodeId))
      if (terminal.json) return
      for (const { line, message } of description.warnings) terminal.message(`Line ${line}: ${message}`)
    })
}

function describe(description: Description, nodeId: number): string {
  const { device, indexes } = description
  const dictionary = dictionaryOf(description, nodeId)
  const named = (name: string | undefined, number: number | undefined): string =>
    `${name || 'Not named'}${number === undefined ? '' : ` (0x${hexDigits(number, 8)})`}`
  const pdos = defaultPdos(dictionary).flatMap((pdo) => [
    `${pdoName(pdo).padEnd(10)}${describeCobId(pdo.cobId)}, transmission type ${pdo.transmissionType}`,
    ...pdo.mapping.map(
      (object) =>
        `  ${formatObject(object)} ${String(object.bits).padStart(2)} bits  ${nameOfObject(dictionary, object)}`,
    ),
  ])
  return [
    `Vendor    ${named(device.vendorName, device.vendorNumber)}`,
    `Product   ${named(device.productName, device.productNumber)}`,
    `Objects   ${indexes.size}, with ${dictionary.entries.length} entries`,
    `Node id   ${nodeId}`,
    ...pdos,
  ].join('\n')
}
