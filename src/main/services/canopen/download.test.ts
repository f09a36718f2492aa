import { meddleWith, objects, onExample, soon } from '@test/support/can'
import { describe, expect, test } from 'vitest'

const TPDO_1 = { direction: 'tpdo', number: 1, cobId: 0x181, transmissionType: 255, inhibit100us: 200 }
const REMAPPED = { ...TPDO_1, mapping: objects(0x60440010, 0x20010010) }
/** Its file says that 2004h cannot be mapped, and so does the node. */
const REFUSED = { ...TPDO_1, number: 2, cobId: 0x281, inhibit100us: 500, mapping: objects(0x20040020) }
const SAFE_ORDER = [
  '601#2300180181010080',
  '601#2F001A0000000000',
  '601#23001A0110004460',
  '601#23001A0210000120',
  '601#2F001A0002000000',
  '601#2300180181010000',
]
const mappingOf = async (service, number) =>
  (await service.readMapping(1)).pdos.find((pdo) => pdo.direction === 'tpdo' && pdo.number === number).mapping

describe.each(['agent', 'adapter'])('through the %s', (transport) => {
  test('a mapping is downloaded in the safe order, verified and journalled', async () => {
    const { service, replan, requests, journal, nodeAt } = await onExample(transport)
    replan(1, REMAPPED)
    expect((await service.readMapping(1)).differences).toMatchObject([
      { number: 1, field: 'mapping', found: '6041:00/16, 6044:00/16' },
    ])
    const result = await service.download(1)
    expect(result).toMatchObject({
      outcome: 'verified',
      problem: null,
      isLeftPreOperational: true,
      mapping: { differences: [] },
    })
    expect(result.notes.join()).toContain('The master applies its own stored mapping')
    expect(requests).toEqual(['000#8001', ...SAFE_ORDER])
    expect(nodeAt(1).state).toBe('pre-operational')
    const entries = (await journal.recent()).reverse()
    expect(entries.map(({ outcome }) => outcome)).toEqual(new Array(7).fill('confirmed'))
    expect(entries[3]).toMatchObject({ address: 'node 1 1A00:01', old: '0x60410010', new: '0x60440010' })
    expect(await service.download(1)).toMatchObject({ outcome: 'unchanged', steps: [] })
  })

  test('a device refuses a new mapping: the code is named, and the old mapping is put back', async () => {
    const { service, replan, nodeAt, journal } = await onExample(transport)
    const before = await service.readMapping(1)
    replan(1, REMAPPED, REFUSED)
    const { outcome, problem, steps, isStored } = await service.download(1, { store: true })
    expect([outcome, isStored]).toEqual(['rolled-back', false])
    expect(problem.title).toContain(
      transport === 'agent'
        ? '1A01:01 of node 1, and CAN_CMD gives no reason'
        : 'abort 06040041h, the object cannot be mapped',
    )
    expect(steps.filter((step) => step.outcome !== 'confirmed')).toMatchObject([
      { index: 0x1a01, outcome: 'refused' },
    ])
    expect((await service.readMapping(1)).pdos).toEqual(before.pdos)
    expect(nodeAt(1).state).toBe('operational')
    expect(await journal.recent()).toHaveLength(steps.length + 2)
  })

  test('stopping a download puts the old mapping back', async () => {
    const { service, replan } = await onExample(transport)
    replan(1, REMAPPED)
    const stop = new AbortController()
    const onProgress = ({ text }) => text.startsWith('Map 6044') && stop.abort()
    expect(await service.download(1, { signal: stop.signal, onProgress })).toMatchObject({
      outcome: 'rolled-back',
      problem: { code: 'cancelled' },
    })
    expect(await mappingOf(service, 1)).toEqual(objects(0x60410010, 0x60440010))
  })

  test('a node that is lost half-way has an unknown outcome, and no write is repeated', async () => {
    const rig = await onExample(transport)
    rig.replan(1, REMAPPED)
    meddleWith(rig, 1, (text, pass) => {
      if (text === SAFE_ORDER[2]) rig.field.plug(1, false)
      pass()
    })
    const result = await rig.service.download(1, { store: true, restart: true })
    expect(result).toMatchObject({
      outcome: 'unknown',
      problem: { code: 'write-unknown' },
      isStored: false,
      mapping: null,
    })
    expect(rig.requests).toEqual(['000#8001', ...SAFE_ORDER.slice(0, 3)])
  })

  test('a write whose acknowledgement is lost is found to have landed', async () => {
    const rig = await onExample(transport)
    rig.replan(1, REMAPPED)
    meddleWith(rig, 1, (text, pass) => {
      rig.field.plug(1, text !== SAFE_ORDER[2])
      pass()
      rig.field.plug(1, true)
    })
    // A time-out makes the master call the node missing, and start it afresh when it next hears of it.
    rig.field.setOldFirmware(transport === 'agent')
    expect(await rig.service.download(1, { wholeBus: true })).toMatchObject({ outcome: 'verified' })
    expect(rig.requests.filter((request) => request.startsWith('601'))).toEqual(SAFE_ORDER)
  })

  test('the master applies its own stored mapping when it restarts the node', async () => {
    const { service, replan } = await onExample(transport)
    replan(1, REMAPPED)
    expect(await service.download(1, { store: true, restart: true })).toMatchObject({
      isStored: true,
      isLeftPreOperational: false,
    })
    await service.nmt('reset', 1)
    await soon(async () => expect(await mappingOf(service, 1)).toEqual(objects(0x60410010, 0x60440010)))
  })

  test('nothing changes a node until writing is armed, and reading needs no arming', async () => {
    const { service, replan, arm, requests, journal } = await onExample(transport)
    replan(1, REMAPPED)
    arm(false)
    const object = { nodeId: 1, index: 0x2002, subIndex: 0 }
    for (const change of [
      service.download(1),
      service.store(1),
      service.nmt('reset'),
      service.writeObject(object, '50'),
    ])
      await expect(change).rejects.toMatchObject({ code: 'not-armed' })
    expect((await service.readObject(object)).value).toBe(150)
    expect([requests, await journal.recent()]).toEqual([[], []])
  })

  test('a node that is another device is left alone', async () => {
    const { service, planned, requests } = await onExample(transport)
    const [drive, block] = planned.controllers[0].canopen.nodes
    block.description = drive.description
    await expect(service.download(2)).rejects.toMatchObject({
      code: 'other-device',
      title: expect.stringContaining('00000401h, not 00000402h'),
    })
    expect(requests).toEqual([])
  })
})

test('with old firmware the whole bus is made pre-operational, but only when asked', async () => {
  const { service, replan, field, requests, nodeAt } = await onExample('agent')
  field.setOldFirmware(true)
  replan(1, REMAPPED)
  await expect(service.download(1)).rejects.toMatchObject({ code: 'no-node-nmt' })
  expect(requests).toEqual([])
  expect((await service.download(1, { wholeBus: true })).notes[0]).toContain(
    'Every node is left pre-operational',
  )
  expect(nodeAt(2).state).toBe('pre-operational')
})

test('with no master the node is started again, and keeps the mapping only once it is stored', async () => {
  const { service, replan, nodeAt } = await onExample('adapter', { hasMaster: false })
  replan(1, REMAPPED)
  await service.nmt('start', 1)
  expect((await service.download(1)).notes).toEqual([expect.stringContaining('not stored')])
  expect(nodeAt(1).state).toBe('operational')
  await service.nmt('reset', 1)
  expect(await service.download(1, { store: true })).toMatchObject({ outcome: 'verified', isStored: true })
  await service.nmt('reset', 1)
  expect((await service.readMapping(1)).differences).toEqual([])
})

test('a device that takes every write, and ends up with something else, fails the verification', async () => {
  const rig = await onExample('adapter')
  rig.replan(1, REMAPPED)
  let isDue = true
  meddleWith(rig, 1, (text, pass) => {
    pass()
    if (text !== SAFE_ORDER[5] || !isDue) return
    isDue = false
    rig.nodeAt(1).memory.set(0x1a00, 0, 1)
  })
  expect(await rig.service.download(1)).toMatchObject({
    outcome: 'rolled-back',
    problem: { code: 'not-verified' },
  })
})

test('a mapping is read-only: it is shown as fixed, and a plan that changes it is refused before any write', async () => {
  const edit = ({ descriptions }) => {
    for (const each of descriptions) each.text = each.text.replace(/(\[1A00sub0\][^[]*AccessType=)rw/, '$1ro')
  }
  const { service, replan, requests } = await onExample('adapter', { edit })
  replan(1, REMAPPED)
  expect((await service.readMapping(1)).fixed).toEqual([{ direction: 'tpdo', number: 1 }])
  await expect(service.download(1)).rejects.toMatchObject({ code: 'fixed-pdo' })
  expect(requests).toEqual([])
})
