import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { readEds } from '@shared/canopen/eds/read-eds'
import { edsWith, exampleEds, variable } from '@test/support/eds'
import { object, tpdo } from '@test/support/eds-network'
import { started } from '@test/support/workbench'
import { expect, test } from 'vitest'

async function opened(folder) {
  const bench = await started(folder)
  const call = async (method, input) => {
    const { value, problem } = await bench.workbench.call(method, input)
    if (problem) throw new Error(problem.title)
    return value
  }
  const bring = (name, content) =>
    call('catalogue.import', { name, base64: Buffer.from(content).toString('base64') })
  const symbols = () =>
    Object.fromEntries(
      bench.state().workspace.controller.symbols.map(({ address, symbol }) => [address, symbol]),
    )
  return { ...bench, call, bring, symbols, edit: (kind, rest) => call('canopen.edit', { kind, ...rest }) }
}

async function withDrive() {
  const bench = await opened()
  await bench.call('rack.add', { reference: 'TWDNCO1M' })
  const { id } = await bench.bring('drive.eds', exampleEds('example-drive.eds'))
  await bench.edit('add-node', { description: id })
  await bench.edit('set-node', { node: 1, changes: { name: '2nd Förderer' } })
  await bench.edit('link-all')
  return { ...bench, id }
}

test('the catalogue outlasts the window, and holds a file once', async () => {
  const first = await opened()
  expect(await first.bring('../a/b:c.EDS', exampleEds('example-io.eds'))).toMatchObject({ isNew: true })
  expect(await first.bring('copy.eds', exampleEds('example-io.eds'))).toMatchObject({ isNew: false })
  await expect(first.bring('notes.eds', 'Hello')).rejects.toThrow('notes.eds is not a CANopen EDS')

  const second = await opened(first.folder)
  const listed = await second.call('catalogue.list')
  expect(listed).toMatchObject([
    { productName: 'Example I/O block', fileName: '.._a_b_c.eds', isUsed: false },
  ])
  await second.call('catalogue.remove', listed[0].id)
  expect(await second.call('catalogue.list')).toEqual([])
})

test.each([
  ['latin1', true],
  ['utf16le', false],
  ['utf8', false],
])('legacy code pages: read, with a warning where a choice was made (%s)', async (encoding, isGuessed) => {
  const { bring, call } = await opened()
  const text = edsWith(variable('2000', 5, 'ro').replace('Object 2000', 'Température °C'))
  const { id, encodingDoubt } = await bring('a.eds', Buffer.from(text, encoding))
  const { entries, warnings } = readEds(
    (await call('catalogue.description', id)).text,
    'a.eds',
    encodingDoubt,
  )
  expect(entries[0].name).toBe('Température °C')
  expect(warnings.map(({ line }) => line)).toEqual(isGuessed ? [5] : [])
})

test('a project carries the descriptions that it uses to another laptop, which keeps one that is dropped', async () => {
  const { bring, call, folder, id } = await withDrive()
  await bring('io.eds', exampleEds('example-io.eds'))
  const path = join(folder, 'line.ferrule.json')
  await call('project.saveAs', { path, replace: false })
  const carried = () => JSON.parse(readFileSync(path, 'utf8')).descriptions?.map(({ fileName }) => fileName)
  expect(carried()).toEqual(['drive.eds'])

  const other = await opened()
  await other.call('project.open', path)
  await other.edit('map', { node: 1, pdo: tpdo(2), object: object(0x6064) })
  await expect(other.call('catalogue.remove', id)).rejects.toThrow('A node of this project uses drive.eds')
  await other.edit('remove-node', { node: 1 })
  expect(carried()).toBeUndefined()
  expect(await other.call('catalogue.list')).toMatchObject([{ id, isUsed: false }])
  await other.call('history.undo')
  expect(carried()).toEqual(['drive.eds'])
})

test('symbols and watch rows follow their values, and the user hears of the program’s', async () => {
  const { call, edit, symbols, state } = await withDrive()
  expect(symbols()['%IWC1.0.0']).toBe('N2ND_FORDERER_STATUSWORD')
  await call('symbols.set', { address: '%IWC1.0.1', symbol: 'SPEED', comment: '' })
  await call('watch.save', [
    { name: 'Drive', rows: [{ address: '%iwc1.0.0:X2' }, { address: '%IWC1.0.1' }, { address: '%MW0' }] },
  ])
  await call('program.open', {
    name: 'a.il',
    base64: Buffer.from('LD 1\n[%MW0 := %IWC1.0.1]\n').toString('base64'),
  })
  const watched = () => state().workspace.watchTables[0].rows.map(({ address }) => address)

  const { moved } = await edit('map', { node: 1, pdo: tpdo(1), object: object(0x6064), at: 0 })
  expect(moved).toEqual([{ from: '%IWC1.0.1', to: '%IWC1.0.3' }])
  expect(symbols()).toMatchObject({ '%IWCD1.0.0': 'N2ND_FORDERER_ACTUAL_POSITION', '%IWC1.0.3': 'SPEED' })
  expect(watched()).toEqual(['%IWC1.0.2:X2', '%IWC1.0.3', '%MW0'])

  expect((await edit('set-node', { node: 1, changes: { id: 4 } })).moved).toEqual([])
  await edit('unmap', { node: 4, pdo: tpdo(1), at: 2 })
  expect(Object.values(symbols())).not.toContain('SPEED')
  expect(watched()).toEqual(['%IWC1.0.2:X2', '%MW0'])
  await call('history.undo')
  expect([symbols()['%IWC1.0.3'], watched().length]).toEqual(['SPEED', 3])
})

test('a row that an adapter feeds follows its node’s id', async () => {
  const { call, edit, state } = await withDrive()
  await call('watch.save', [{ name: 'Bus', rows: [{ address: 'can1.6041' }, { address: 'CAN11.6401:0A' }] }])
  await edit('set-node', { node: 1, changes: { id: 4 } })
  expect(state().workspace.watchTables[0].rows).toEqual([
    { address: 'CAN4.6041:00' },
    { address: 'CAN11.6401:0A' },
  ])
})

test('edits sent at once all count, and a refused one changes nothing', async () => {
  const { edit, id, state } = await withDrive()
  await Promise.all([2, 3, 4].map(() => edit('add-node', { description: id })))
  const before = state().workspace
  expect(before.controller.canopen.nodes).toHaveLength(4)
  await expect(
    edit('move-object', { node: 1, pdo: tpdo(1), at: 0, to: { direction: 'rpdo', number: 1 } }),
  ).rejects.toThrow('sent by the device')
  expect(state().workspace).toEqual(before)
})
