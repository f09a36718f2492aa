import { objects, onExample, soon } from '@test/support/can'
import { describe, expect, test } from 'vitest'

const at = (index, subIndex = 0) => ({ nodeId: 1, index, subIndex })
const valueNamed = async (service, name) => (await service.values()).find((value) => value.name === name)
const withoutPlan = ({ planned }) => delete planned.controllers[0].canopen

describe.each(['agent', 'adapter'])('through the %s', (transport) => {
  test('a scan finds the nodes, compares them with their files, and names what is missing', async () => {
    const { service, planned, requests } = await onExample(transport)
    const { nodes } = planned.controllers[0].canopen
    nodes[1].id = 7
    expect(await service.scan()).toMatchObject({
      nodes: [
        { id: 1, vendorId: 0x00fe0001, productCode: 0x402, match: 'same' },
        { id: 2, productCode: 0x401, match: 'unchecked' },
      ],
      missing: [7],
    })
    expect(requests).toEqual([])
  })

  test('with no plan, objects and mappings are still read', async () => {
    const rig = await onExample(transport)
    withoutPlan(rig)
    const { service } = rig
    expect(await service.readObject(at(0x1018, 0))).toMatchObject({ value: 4, bytes: '04' })
    expect(await service.writeObject(at(0x6042), '-5')).toMatchObject({ value: -5, bytes: 'FB FF' })
    const { pdos } = await service.readMapping(2)
    expect(pdos.map(({ cobId }) => cobId & 0x7ff)).toEqual([0x202, 0x302, 0x182, 0x282, 0x382])
  })

  test('an edit is checked against the file before anything is sent', async () => {
    const { service, requests } = await onExample(transport)
    await expect(service.writeObject(at(0x2002), '201')).rejects.toThrow('at most 200')
    await expect(service.writeObject(at(0x2002), 'fast')).rejects.toMatchObject({ code: 'usage' })
    await expect(service.writeObject(at(0x6041), '1')).rejects.toMatchObject({ code: 'read-only' })
    expect(requests).toEqual([])
    expect(await service.writeObject(at(0x2002), '0x50')).toMatchObject({ name: 'Current limit', value: 80 })
  })

  test('live values follow the machine, and an unplugged node’s are stale', async () => {
    const { service, field, clock } = await onExample(transport)
    const becomes = (name, expected) =>
      soon(async () => {
        await clock.sleep(0.05)
        expect(await valueNamed(service, name)).toMatchObject(expected)
      })
    field.setInput(2, { index: 0x6401, subIndex: 1 }, -300)
    await becomes('Analog input 1', { value: -300, address: '%IWC1.3.0', staleBecause: null })
    await becomes('Statusword', { meaning: 'Operation enabled', staleBecause: null })
    await becomes('Target velocity', { value: 900, address: '%QWC1.0.1', staleBecause: null })
    field.plug(2, false)
    await becomes('Analog input 1', { value: -300, staleBecause: 'Node 2: Missing.' })
    expect((await service.status()).nodes).toMatchObject([{ state: 'operational' }, { isPresent: false }])
    await expect(service.identify(2)).rejects.toMatchObject({ code: 'no-reply' })
  })

  test('an emergency shows in the node’s state, its history and its drive state', async () => {
    const { service, field, clock } = await onExample(transport)
    const errorsOf = async (nodeId) => (await service.errorHistory(nodeId)).map(({ name }) => name)
    expect([await errorsOf(1), await errorsOf(2)]).toEqual([[], []])
    field.raiseEmergency(2, 0x5000)
    field.raiseEmergency(2, 0x8130)
    field.raiseEmergency(1, 0x3210)
    field.raiseEmergency(1, 0x7121)
    await clock.sleep(0.05)
    await soon(async () => expect((await service.status()).nodes[0]).toMatchObject({ hasError: true }))
    // The drive keeps no list, so only its last fault is known.
    expect(await errorsOf(1)).toEqual(['Motor blocked'])
    expect((await service.errorHistory(2)).map(({ code }) => code)).toEqual([0x8130, 0x5000])
    expect((await service.driveStatus(1)).state).toBe('Fault')
    if (transport === 'adapter')
      expect(service.emergencies()[1]).toMatchObject({ code: 0x3210, errors: ['generic', 'voltage'] })
  })
})

test('the agent says what it does not reach', async () => {
  const { service, requests } = await onExample('agent')
  for (const call of [
    service.readObject(at(0x1008)),
    service.writeObject(at(0x2003), 'Lift'),
    service.nmt('stop', 1),
  ])
    await expect(call).rejects.toMatchObject({ code: 'out-of-reach' })
  await expect(service.identify(17)).rejects.toThrow('from 1 to 16')
  expect(requests).toEqual([])
})

test('an adapter does not read frames by a plan that the node does not have', async () => {
  const { service, replan } = await onExample('adapter')
  replan(1, {
    direction: 'tpdo',
    number: 1,
    cobId: 0x181,
    transmissionType: 255,
    mapping: objects(0x60440010, 0x60410010),
  })
  const status = () => valueNamed(service, 'Statusword')
  await soon(async () =>
    expect(await status()).toMatchObject({
      value: null,
      staleBecause: expect.stringContaining('differs from the plan'),
    }),
  )
  await service.download(1, { restart: true })
  await soon(async () =>
    expect(await status()).toMatchObject({ meaning: 'Operation enabled', staleBecause: null }),
  )
})

test('with no master an adapter asks for the states, and guards a node when told to', async () => {
  const { service, field, nodeAt } = await onExample('adapter', { hasMaster: false })
  const states = async () => (await service.status()).nodes.map(({ text }) => text)
  await soon(async () => expect(await states()).toEqual(['Pre-operational', 'Pre-operational']))
  expect(await service.nmt('stop', 2)).toMatchObject({ outcome: 'confirmed' })
  expect(await service.nmt('start')).toMatchObject({ outcome: 'confirmed' })
  field.plug(2, false)
  await soon(async () => expect(await states()).toEqual(['Operational', 'Missing']))

  await service.writeObject(at(0x100c), '100')
  await service.writeObject(at(0x100d), '5')
  await service.guard(1, true)
  await service.guard(1, false)
  await soon(() =>
    expect(service.emergencies().at(-1)).toMatchObject({ nodeId: 1, name: 'Life guard or heartbeat error' }),
  )
  expect(nodeAt(1).state).toBe('pre-operational')
})
