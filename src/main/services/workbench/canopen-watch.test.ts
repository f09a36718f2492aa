import { started } from '@test/support/workbench'
import { expect, test, vi } from 'vitest'

const STATUS_WORD = '%IWC1.0.0'
const CONTROL_WORD = '%QWC1.0.0'
const BLOCK_FIRST = { kind: 'link', node: 2, pdo: { direction: 'rpdo', number: 1 }, at: 0 }

async function onExample() {
  const rig = await started()
  const ask = async (method, input) => (await rig.workbench.call(method, input)).value
  const troubleOf = async (address) => (await ask('watch.poll', [address]))[0].problem?.code
  const look = () => ask('canopen.look', { way: 'agent', withValues: true })
  await ask('link.connect', 'sim:canopen-drive')
  await vi.waitUntil(async () => (await troubleOf(STATUS_WORD)) === undefined, 10_000)
  return { ...rig, ask, look, troubleOf }
}

test('an address that the plan has given to another value is neither shown nor written, until it is downloaded', async () => {
  const { ask, look, codeOf, troubleOf } = await onExample()
  await ask('link.arm', true)
  await ask('canopen.edit', BLOCK_FIRST)
  expect([await troubleOf(CONTROL_WORD), await troubleOf(`${CONTROL_WORD}:X1`)]).toEqual([
    'other-layout',
    'other-layout',
  ])
  expect(await troubleOf(STATUS_WORD)).toBeUndefined()
  expect(await codeOf('memory.write', { address: CONTROL_WORD, value: '6' })).toBe('other-layout')
  const { isConfigured, otherOutputs, values } = await look()
  expect([isConfigured, otherOutputs]).toEqual([false, []])
  expect(values.find(({ address }) => address === CONTROL_WORD)).toMatchObject({ nodeId: 2, value: null })

  await ask('bench.operate', 'download')
  await vi.waitUntil(async () => (await troubleOf(CONTROL_WORD)) === undefined, 10_000)
})

test('the project remembers what the real controller has, until the user says that it has the plan', async () => {
  const { ask, state } = await onExample()
  const configured = () => state().workspace.controller.canopen.configured
  await ask('canopen.edit', BLOCK_FIRST)
  await ask('bench.operate', 'download')
  expect(configured()['out 0.0']).toBe('node 1, 6040:00 at bit 0 of 201h')
  await ask('canopen.edit', { ...BLOCK_FIRST, at: 1 })
  expect(configured()).toBeUndefined()
  await ask('canopen.edit', BLOCK_FIRST)
  await ask('canopen.edit', { kind: 'confirm-configured' })
  expect(configured()).toBeUndefined()
})

test('a node whose RPDO was rearranged is named, as the master still sends the old order', async () => {
  const { ask, look } = await onExample()
  const pdo = { direction: 'rpdo', number: 1 }
  await ask('canopen.edit', { kind: 'move-object', node: 1, pdo, at: 0, to: pdo, toAt: 1 })
  expect((await look()).otherOutputs).toEqual([1])
})

test('the last value of a missing node is not live in Watch', async () => {
  const { ask, troubleOf } = await onExample()
  await ask('canopen.operateBench', { kind: 'plug', nodeId: 1, isPlugged: false })
  await vi.waitUntil(async () => (await troubleOf(STATUS_WORD)) === 'node-down', 10_000)
})

test('a COB-ID that is another node’s is not downloaded', async () => {
  const { ask, codeOf } = await onExample()
  await ask('link.arm', true)
  await ask('canopen.edit', { kind: 'set-pdo', node: 1, pdo: BLOCK_FIRST.pdo, changes: { canId: 0x202 } })
  expect(await codeOf('canopen.download', { way: 'agent', nodeId: 1, options: {} })).toBe('cob-id-clash')
  expect(await ask('journal.recent')).toEqual([])
})
