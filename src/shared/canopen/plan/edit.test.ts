import { edsWith, exampleEds, pdoSections, variable } from '@test/support/eds'
import { object, planned, rpdo, tpdo } from '@test/support/eds-network'
import { describe, expect, test } from 'vitest'
import { linkedWords } from './linked-words'
import { memoryUse } from './sheet'

const DRIVE = ['drive.eds', exampleEds('example-drive.eds')]
const IO = ['io.eds', exampleEds('example-io.eds')]
const mappable = (name, dataType, access = 'ro') => variable(name, dataType, access, { PDOMapping: 1 })
const BITS = Array.from({ length: 9 }, (_, at) => 0x2100 + at)
const ODD = [
  'odd.eds',
  edsWith(
    pdoSections(0x1800, '$NODEID+0x180', [], { room: 64 }),
    pdoSections(0x1801, '$NODEID+0x280', ['0x20010010'], { room: 1, access: 'ro' }),
    pdoSections(0x1804, '0x80000000', [], { room: 1, type: 1 }),
    ...BITS.map((index) => mappable(index.toString(16), 1)),
    variable('2001', 6, 'ro'),
    mappable('2002', 0x1b),
    mappable('2003', 9),
    mappable('2004', 8),
  ),
]
const map = (plan, pdo, index, rest) => plan.edit('map', { node: 1, pdo, object: object(index), ...rest })

describe('nodes', () => {
  test('take the lowest free id, up to 16', () => {
    const plan = planned(DRIVE, DRIVE, DRIVE)
      .edit('remove-node', { node: 2 })
      .edit('add-node', { description: 'file0' })
    expect(plan.network().nodes.map(({ id, name }) => `${id} ${name}`)).toEqual([
      '1 Example drive',
      '2 Example drive 2',
      '3 Example drive 3',
    ])
    for (let more = 0; more < 13; more++) plan.edit('copy-node', { node: 1 })
    expect(() => plan.edit('copy-node', { node: 1 })).toThrow('takes 16 slaves')
    expect(() => plan.edit('set-node', { node: 1, changes: { id: 2 } })).toThrow(
      'Node id 2 is Example drive 2’s',
    )
  })

  test('a new id takes links and predefined COB-IDs along, and leaves a chosen one', () => {
    const plan = map(planned(DRIVE), tpdo(2), 0x6064).edit('link-all')
    plan
      .edit('set-pdo', { node: 1, pdo: rpdo(1), changes: { canId: 0x690 } })
      .edit('set-node', { node: 1, changes: { id: 10 } })
    expect([tpdo(1), tpdo(2), rpdo(1)].map((pdo) => plan.pdo(10, pdo).cobId)).toEqual([0x18a, 0x28a, 0x690])
    expect(plan.network().values.map(({ nodeId }) => nodeId)).toEqual([10, 10, 10, 10, 10])
  })

  test('a DCF takes its own id if it is free, and else its COB-IDs follow the id that it gets', () => {
    const dcf = [
      'a.dcf',
      edsWith('[DeviceComissioning]\nNodeID=7\nNodeName=Lift', pdoSections(0x1800, '0x40000187')),
    ]
    const plan = planned(dcf, dcf)
    expect(plan.network().nodes.map(({ id, name, pdos }) => [id, name, pdos[0].cobId])).toEqual([
      [1, 'Lift 2', 0x4000_0181],
      [7, 'Lift', 0x4000_0187],
    ])
  })

  test('a copy has the mapping, and COB-IDs of its own', () => {
    const plan = map(planned(ODD), tpdo(5), 0x2004).edit('copy-node', { node: 1 })
    expect(plan.indexes(2, tpdo(5))).toEqual([0x2004])
    expect([1, 2].map((id) => plan.pdo(id, tpdo(5)).cobId)).toEqual([0x681, 0x682])
  })

  test('another kind of device gets its own mapping, and no link that carries nothing', () => {
    const plan = planned(DRIVE, ['io.eds', exampleEds('example-io.eds')])
      .edit('remove-node', { node: 2 })
      .edit('link-all')
    plan.edit('set-node', { node: 1, changes: { description: 'file1' } })
    expect([plan.indexes(1, tpdo(1)), plan.network().links]).toEqual([[0x6000, 0x6000], []])
  })

  test('another description keeps what it can still map', () => {
    const newer = ['new.eds', DRIVE[1].replace('[6078]', '[6178]')]
    const plan = map(map(planned(DRIVE, newer), tpdo(2), 0x6064), tpdo(2), 0x6078)
    expect(plan.edit('set-node', { node: 1, changes: { description: 'file1' } }).indexes(1, tpdo(2))).toEqual(
      [0x6064],
    )
  })
})

describe('mapping', () => {
  test('objects go in, move and come out, and the PDO is on while it has any', () => {
    const plan = map(map(planned(DRIVE), tpdo(2), 0x6064), tpdo(2), 0x6078, { at: 0 })
    expect(plan.pdo(1, tpdo(2))).toMatchObject({ cobId: 0x281, mapping: [{ bits: 16 }, { bits: 32 }] })
    plan.edit('move-object', { node: 1, pdo: tpdo(2), at: 0, to: tpdo(2), toAt: 1 })
    expect(plan.indexes(1, tpdo(2))).toEqual([0x6064, 0x6078])
    plan.edit('move-object', { node: 1, pdo: tpdo(2), at: 0, to: tpdo(1), toAt: 1 })
    expect(plan.indexes(1, tpdo(1))).toEqual([0x6041, 0x6064, 0x6044])
    expect(plan.edit('unmap', { node: 1, pdo: tpdo(2), at: 0 }).pdo(1, tpdo(2)).cobId).toBe(0x8000_0281)
    expect(plan.edit('restore-pdo', { node: 1, pdo: tpdo(1) }).controller.canopen.nodes[0].pdos).toEqual([])
  })

  test.each([
    [DRIVE, tpdo(2), 0x2002, 'Current limit cannot be mapped'],
    [DRIVE, tpdo(2), 0x6040, 'Controlword is received by the device'],
    [DRIVE, rpdo(2), 0x6041, 'Statusword is sent by the device'],
    [DRIVE, tpdo(2), 0x0005, 'cannot go in a TPDO'],
    [DRIVE, tpdo(1), 0x6041, 'is in TPDO 1 already'],
    [DRIVE, tpdo(1), 0x7000, 'no object 7000:00'],
    [DRIVE, tpdo(9), 0x6041, 'no TPDO 9'],
    [ODD, tpdo(1), 0x2002, 'UNSIGNED64, and the master takes only numbers of up to 32 bits'],
    [ODD, tpdo(1), 0x2003, 'VISIBLE_STRING'],
  ])('refuses, with the reason: %#', (file, pdo, index, reason) => {
    expect(() => map(planned(file), pdo, index)).toThrow(reason)
  })

  test('refuses what does not fit', () => {
    const drive = map(planned(DRIVE), tpdo(1), 0x6078)
    expect(() => map(drive, tpdo(1), 0x6064)).toThrow('Actual position needs 32 bits, and TPDO 1 has 16 free')
    const odd = planned(ODD)
    for (const index of BITS.slice(0, 8)) map(odd, tpdo(1), index)
    expect(() => map(odd, tpdo(1), BITS[8])).toThrow('a Twido master takes 8 objects')
    expect(() => map(map(odd, tpdo(5), BITS[8]), tpdo(5), 0x2004)).toThrow('the device takes 1 object')
  })

  test('a mapping is read-only, or an entry is under 8 bits: shown as fixed; packed by bit', () => {
    const plan = planned(ODD)
    expect(() => map(plan, tpdo(2), 0x2004)).toThrow('The device fixes what TPDO 2 carries')
    expect(() => plan.edit('unmap', { node: 1, pdo: tpdo(2), at: 0 })).toThrow('fixes')
    for (const index of [BITS[0], BITS[1], 0x2004]) map(plan, tpdo(1), index)
    const { values } = plan.edit('link', { node: 1, pdo: tpdo(1) }).network()
    expect(values.map(({ bitOffset, address }) => `${bitOffset} ${address}`)).toEqual([
      '0 %IWC2.0.0',
      '1 %IWC2.0.1',
      '2 %IWCF2.0.2',
    ])
  })

  test('a COB-ID keeps its flags, and may not be reserved', () => {
    const plan = planned(['a.eds', edsWith(pdoSections(0x1800, '0x40000181'))])
    const set = (changes) => plan.edit('set-pdo', { node: 1, pdo: tpdo(1), changes }).pdo(1, tpdo(1))
    expect(set({ canId: 0x1a1 }).cobId).toBe(0x4000_01a1)
    expect(set({ isEnabled: false }).cobId).toBe(0xc000_01a1)
    expect(() => set({ canId: 0x601 })).toThrow('kept for SDO requests')
    expect(() => set({ canId: 0x800 })).toThrow('11 bits')
  })
})

describe('map these objects for me', () => {
  const pack = (plan, indexes, keep) =>
    plan.edit('pack', { node: 1, objects: indexes.map((index) => object(index)), keep })

  test('fills the fewest PDOs in place of what was mapped, and links them', () => {
    // 3 × 32 + 2 × 16 bits are two PDOs exactly.
    const plan = pack(planned(DRIVE), [0x6041, 0x6064, 0x6078, 0x6079, 0x60fd, 0x6040], false)
    expect([tpdo(1), tpdo(2), rpdo(1)].map((pdo) => plan.indexes(1, pdo))).toEqual([
      [0x6064, 0x6079],
      [0x60fd, 0x6041, 0x6078],
      [0x6040],
    ])
    expect(memoryUse(plan.network()).links).toEqual({ tpdo: 2, rpdo: 1 })
    expect(plan.findings()).toEqual([])
  })

  test('beside what is mapped, it moves no address', () => {
    const plan = pack(planned(DRIVE).edit('link-all'), [0x6041, 0x6064, 0x6078], true)
    expect([tpdo(1), tpdo(2)].map((pdo) => plan.indexes(1, pdo))).toEqual([
      [0x6041, 0x6044, 0x6064],
      [0x6078],
    ])
  })

  test('an object that may go either way is read, unless it is a profile’s output or the user says so', () => {
    const text = edsWith(
      pdoSections(0x1400, '0x201'),
      pdoSections(0x1800, '0x181'),
      ...['2001', '2002', '6040'].map((name) => mappable(name, 6, 'rw')),
    )
    const objects = [object(0x2001), { ...object(0x2002), direction: 'rpdo' }, object(0x6040)]
    const plan = planned(['a.eds', text]).edit('pack', { node: 1, objects, keep: true })
    expect([tpdo(1), rpdo(1)].map((pdo) => plan.indexes(1, pdo))).toEqual([[0x2001], [0x2002, 0x6040]])
  })

  test('uses a fixed PDO for what only it can carry, and says when the rest does not fit', () => {
    expect(pack(planned(ODD), [0x2001], false).network().links).toMatchObject([{ number: 2 }])
    expect(() => pack(planned(ODD), [...BITS, 0x2004], false)).toThrow('do not fit into the TPDOs')
  })
})

describe('linking', () => {
  test('gives addresses by the master’s position, the link’s place and the word', () => {
    const plan = map(map(planned(DRIVE, IO), tpdo(2), 0x6064), tpdo(2), 0x6078)
    plan
      .edit('link', { node: 1, pdo: tpdo(2) })
      .edit('link', { node: 2, pdo: tpdo(1), at: 0 })
      .edit('link', { node: 1, pdo: rpdo(1) })
    expect(
      plan
        .network()
        .values.map(({ address }) => address)
        .join(' '),
    ).toBe('%IWC2.0.0 %IWC2.0.1 %IWCD2.1.0 %IWC2.1.2 %QWC2.0.0 %QWC2.0.1')
    expect(linkedWords(plan.controller).join(' ')).toBe(
      '%IWC2.0.0 %IWC2.0.1 %IWC2.1.0 %IWC2.1.1 %IWC2.1.2 %QWC2.0.0 %QWC2.0.1',
    )
    // Disable, empty, two entries, count and enable.
    expect(memoryUse(plan.network())).toEqual({
      links: { tpdo: 2, rpdo: 1 },
      words: { tpdo: 5, rpdo: 2 },
      sdoWrites: 6,
    })
  })

  test('an Extreme’s own master is number 1', () => {
    const plan = planned(DRIVE).edit('link-all')
    plan.controller = { ...plan.controller, base: 'TWDLEDCK1', modules: [] }
    expect(plan.network()).toMatchObject({ master: { slot: 1, isBuiltIn: true } })
    expect(plan.network().values[0].address).toBe('%IWC1.0.0')
  })

  test('stops at 16 each way', () => {
    const plan = planned(...Array(9).fill(IO)).edit('link-all')
    expect(memoryUse(plan.network()).links).toEqual({ tpdo: 16, rpdo: 16 })
    expect(() => plan.edit('link', { node: 9, pdo: tpdo(1) })).toThrow(
      'All 16 of the master’s input PDOs are in use',
    )
  })
})
