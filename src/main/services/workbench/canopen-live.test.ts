import { started } from '@test/support/workbench'
import { expect, test, vi } from 'vitest'

const SIMULATED = { path: null, bitRate: 250_000, isPassive: false }
const HEATSINK = {
  kind: 'map',
  node: 1,
  pdo: { direction: 'tpdo', number: 2 },
  object: { index: 0x2001, subIndex: 0 },
}
/** The example drive's 2002h: read and write, 10 to 200. */
const limit = (way) => ({ way, nodeId: 1, index: 0x2002, subIndex: 0 })

async function onExample() {
  const rig = await started()
  const ask = async (method, input) => {
    const { value, problem } = await rig.workbench.call(method, input)
    expect(problem).toBeUndefined()
    return value
  }
  const look = (way) => ask('canopen.look', { way, withValues: true })
  const stateOf = async (way, id) => (await look(way)).status?.nodes.find((node) => node.id === id).text
  const tpdo2 = async (way) => {
    const { pdos } = await ask('canopen.readMapping', { way, nodeId: 1 })
    const { mapping } = pdos.find(({ direction, number }) => direction === 'tpdo' && number === 2)
    return mapping.map(({ index }) => index)
  }
  await ask('link.connect', 'sim:canopen-drive')
  await vi.waitUntil(async () => (await stateOf('agent', 1)) === 'Operational', 10_000)
  return { ...rig, ask, look, stateOf, tpdo2 }
}

/** Resolves once the first PDO has been touched. */
async function beginDownload({ ask }) {
  await ask('canopen.edit', HEATSINK)
  await ask('link.arm', true)
  const ended = ask('canopen.download', { way: 'agent', nodeId: 1, options: {} })
  await vi.waitUntil(async () => /^Empty|^Map/.test((await ask('canopen.progress', 'download'))?.text), {
    timeout: 20_000,
    interval: 5,
  })
  return { ended }
}

test.each([
  ['canopen.identify', { way: 'adapter', nodeId: 128 }, 'usage'],
  ['canopen.identify', { way: 'adapter', nodeId: 1 }, 'no-adapter'],
  ['canopen.identify', { way: 'agent', nodeId: 1 }, 'offline'],
  ['adapter.open', SIMULATED, 'offline'],
  ['adapter.open', { ...SIMULATED, path: '/dev/ferrule-none', bitRate: 123 }, 'usage'],
  ['adapter.open', { ...SIMULATED, path: '/dev/ferrule-none' }, 'no-port'],
  ['link.arm', true, 'offline'],
])('with nothing connected, %s %o is refused as %s', async (method, input, code) => {
  const { codeOf, state } = await started()
  expect(await codeOf(method, input)).toBe(code)
  expect(state().canAdapter).toBeNull()
})

test('an adapter starts read-only, and the one switch arms both ways', async () => {
  const { ask, codeOf, state } = await onExample()
  await ask('link.arm', true)
  await ask('adapter.open', SIMULATED)
  expect([state().connection.armed, state().canAdapter.armed]).toEqual([false, false])
  for (const way of ['agent', 'adapter']) {
    expect(await codeOf('canopen.writeObject', { ...limit(way), text: '50' })).toBe('not-armed')
    expect(await codeOf('canopen.nmt', { way, nodeId: 0, command: 'reset' })).toBe('not-armed')
    expect(await codeOf('canopen.store', { way, nodeId: 1 })).toBe('not-armed')
    expect(await codeOf('canopen.download', { way, nodeId: 1, options: {} })).toBe('not-armed')
  }
  await ask('link.arm', true)
  await ask('canopen.writeObject', { ...limit('adapter'), text: '50' })
  expect((await ask('canopen.readObject', limit('agent'))).value).toBe(50)
  expect((await ask('journal.recent'))[0]).toMatchObject({ address: 'node 1 2002:00', new: 50 })
})

test('standing down disarms the adapter, and the simulated one goes with its simulator', async () => {
  const { ask, state, workbench } = await onExample()
  await ask('adapter.open', SIMULATED)
  await ask('link.arm', true)
  await workbench.standDown()
  expect(state().canAdapter.armed).toBe(false)
  await ask('link.disconnect')
  await vi.waitUntil(() => state().canAdapter === null)
})

test('disarming in mid-download puts the old mapping back first, and nothing else may write meanwhile', async () => {
  const rig = await onExample()
  const { ended } = await beginDownload(rig)
  expect(await rig.codeOf('canopen.nmt', { way: 'agent', nodeId: 1, command: 'start' })).toBe('busy')
  expect(await rig.codeOf('adapter.open', SIMULATED)).toBe('busy')
  await rig.ask('link.arm', false)
  expect(await ended).toMatchObject({ outcome: 'rolled-back', problem: { code: 'cancelled' } })
  expect(await rig.tpdo2('agent')).toEqual([0x6064, 0x6078])
  expect(await rig.stateOf('agent', 1)).toBe('Operational')
})

test('a window that closes on a download that cannot be rolled back is told so', async () => {
  const rig = await onExample()
  const { ended } = await beginDownload(rig)
  await rig.ask('canopen.operateBench', { kind: 'plug', nodeId: 1, isPlugged: false })
  expect(await rig.workbench.stopJob()).toMatchObject({ code: 'not-restored' })
  expect((await ended).outcome).toBe('unknown')
})

test('a download takes the plan as it was last edited', async () => {
  const rig = await onExample()
  const { ended } = await beginDownload(rig)
  expect(await ended).toMatchObject({ outcome: 'verified', isLeftPreOperational: true })
  expect(await rig.tpdo2('agent')).toEqual([0x6064, 0x6078, 0x2001])
  expect(await rig.ask('canopen.progress', 'download')).toBeNull()
})

test('a stopped controller gives a reason, and no values', async () => {
  const { ask, look } = await onExample()
  await ask('bench.switch', { unit: 1, running: false })
  await vi.waitUntil(async () => (await look('agent')).problem, 10_000)
  expect(await look('agent')).not.toHaveProperty('values')
})

test('the monitor gives each frame once, and a scan can be stopped', async () => {
  const { ask, codeOf } = await onExample()
  await ask('adapter.open', SIMULATED)
  const first = await ask('adapter.frames', { after: 0, hide: [] })
  const scan = codeOf('canopen.scan', 'adapter')
  await vi.waitUntil(() => ask('canopen.progress', 'scan'))
  await ask('canopen.stop', 'scan')
  expect(await scan).toBe('cancelled')
  const next = await ask('adapter.frames', { after: first.total, hide: [] })
  const sequences = [...first.rows, ...next.rows].map(({ sequence }) => sequence)
  expect(sequences).toEqual(Array.from({ length: next.total }, (_, at) => at + 1))
})
