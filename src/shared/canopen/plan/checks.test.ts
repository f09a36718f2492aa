import { readFileSync } from 'node:fs'
import { edsWith, exampleEds, pdoSections, variable } from '@test/support/eds'
import { object, planned, rpdo, tpdo } from '@test/support/eds-network'
import { describe, expect, test } from 'vitest'
import { parseProject } from '../../project/project'
import { busLoad, frameBits } from './bus-load'
import { checkCanopen } from './checks'
import { dcfOf } from './dcf'
import { searchIn } from './search'
import { networkSheet, sdoWritesCsv } from './sheet'
import { startUpWrites } from './start-up'

const DRIVE = exampleEds('example-drive.eds')
const IO = exampleEds('example-io.eds')
const set = (plan, node, pdo, changes) => plan.edit('set-pdo', { node, pdo, changes })
const withDefault = (text, section, value) =>
  text.replace(new RegExp(`(\\[${section}\\][^[]*DefaultValue=).*`, 'g'), `$1${value}`)

/** A drive and an I/O block with nothing to be found. */
function sound(io = IO) {
  const plan = planned(['drive.eds', DRIVE], ['io.eds', io]).edit('link-all')
  return set(set(plan, 1, tpdo(1), { inhibit100us: 100 }), 2, tpdo(2), { inhibit100us: 500 })
}

test('the example has nothing to be found', () => {
  const project = parseProject(
    readFileSync('resources/examples/canopen-drive.ferrule.json', 'utf8'),
    'example',
  )
  expect(checkCanopen(project, project.controllers[0])).toEqual([])
  expect(checkCanopen({}, project.controllers[0])[0].message).toContain('description is missing')
})

describe('a finding, and the edit that mends it', () => {
  test.each([
    ['error', /also that of TPDO 1 of node 1/, () => set(sound(), 2, tpdo(1), { canId: 0x181 })],
    ['error', /also that of RPDO 1 of node 1/, () => set(sound(), 2, rpdo(1), { canId: 0x201 })],
    ['error', /also that of RPDO 1 of node 2/, () => set(sound(), 1, rpdo(1), { canId: 0x202 })],
    ['error', /type 1 waits for SYNC/, () => set(sound(), 1, rpdo(1), { transmissionType: 1 })],
    ['error', /type 253 is not change of state/, () => set(sound(), 1, tpdo(1), { transmissionType: 253 })],
    ['error', /At worst the load is 1\d\d %/, () => set(sound(), 2, tpdo(2), { inhibit100us: 5 })],
    ['error', /linked, but turned off/, () => set(sound(), 1, tpdo(1), { isEnabled: false })],
    [
      'error',
      /needs object 1017/,
      () =>
        sound(IO.replace('[1017]', '[2017]')).edit('set-node', {
          node: 2,
          changes: { supervision: 'heartbeat' },
        }),
    ],
    [
      'warning',
      /Analog input 1 is analog and has no inhibit time or delta/,
      () => set(sound(), 2, tpdo(2), { inhibit100us: 0 }),
    ],
    ['warning', /Actual velocity is analog/, () => set(sound(), 1, tpdo(1), { inhibit100us: 0 })],
    ['warning', /object 6423 is off/, () => sound(withDefault(IO, '6423', 0))],
    [
      'warning',
      /no supervision/,
      () => sound().edit('set-node', { node: 1, changes: { supervision: 'none' } }),
    ],
    [
      'warning',
      /cannot watch the master/,
      () =>
        sound(IO.replaceAll('[1016', '[2016')).edit('set-node', {
          node: 2,
          changes: { supervision: 'heartbeat' },
        }),
    ],
    ['warning', /TPDO 1: on but not linked/, () => sound().edit('unlink', { node: 2, pdo: tpdo(1) })],
    ['warning', /carries nothing/, () => sound().edit('link', { node: 1, pdo: tpdo(3) })],
  ])('%s: %s', (severity, message, make) => {
    const plan = make()
    expect(plan.findings()).toMatchObject([{ severity, message: expect.stringMatching(message) }])
    const { kind, ...rest } = plan.findings()[0].fix.edit
    expect(plan.edit(kind, rest).findings()).toEqual([])
  })
})

test('a delta on every analog input does in place of an inhibit time', () => {
  const withDeltas = (subs) =>
    set(sound(withDefault(IO, `6426sub[${subs}]`, 10)), 2, tpdo(2), { inhibit100us: 0 })
  expect(withDeltas('1-4').findings()).toEqual([])
  expect(withDeltas('1-3').findings()[0].message).toContain('Analog input 4')
})

test.each([
  [
    'error',
    /500 kbit\/s allows 100 m/,
    () => sound().edit('set-bus', { changes: { bitRateKbit: 500, cableMetres: 101 } }),
  ],
  ['warning', /not the bus’s 250/, () => sound(IO.replace('BaudRate_250=1', 'BaudRate_250=0'))],
  [
    'warning',
    /Controlword is written from %QWC2.0.0, %QWC2.3.0/,
    () =>
      sound()
        .edit('map', { node: 1, pdo: rpdo(2), object: object(0x6040) })
        .edit('link-all'),
  ],
])('%s: %s', (severity, message, make) => {
  expect(make().findings()).toMatchObject([{ severity, message: expect.stringMatching(message) }])
})

test('finds a rack with no master, and a program that uses what is not linked', () => {
  const plan = sound()
  plan.controller.program = { name: 'a.il', listing: ['LD %IWC2.0.0:X3', '[%QWC2.0.5 := %IWC2.0.1]'] }
  expect(plan.findings()).toMatchObject([{ where: '%QWC2.0.5', message: expect.stringContaining('Line 2') }])
  plan.controller.agent = {
    start: 128,
    tag: 1,
    parts: [],
    mirror: ['%IWC2.0.0', '%IWC2.9.0', '%IWC0.9.0'],
    reservedOutputs: [],
  }
  expect(plan.findings()[1]).toMatchObject({
    where: 'Agent',
    message: expect.stringContaining('mirrors %IWC2.9.0, which'),
  })
  plan.controller.modules = []
  expect(plan.findings()).toMatchObject([{ message: expect.stringContaining('no CANopen master') }])
})

test('finds a device’s own mapping that the master cannot hold', () => {
  const nine = Array(9).fill('0x20000001')
  const text = edsWith(
    pdoSections(0x1800, '0x181', nine, { room: 9 }),
    pdoSections(0x1801, '0x281', ['0x20010040']),
    variable('2000', 1),
    variable('2001', 0x1b),
  )
  const errors = planned(['a.eds', text])
    .edit('link-all')
    .findings()
    .filter(({ severity }) => severity === 'error')
  expect(errors.map(({ message }) => message)).toEqual([
    expect.stringContaining('9 objects'),
    expect.stringContaining('64 bits'),
  ])
})

test('the worst-case load is the sum of every frame at its fastest', () => {
  // 47 bits of frame and gap, the data, and a stuff bit for every four of the 33 + 8n that can be stuffed.
  expect([frameBits(0), frameBits(8), frameBits(8, true)]).toEqual([55, 135, 160])
  const plan = sound().edit('set-node', { node: 2, changes: { supervision: 'guarding' } })
  const pdos = (95 + 95 + 75 + 95 + 75) * 100 + 135 * 20
  const supervision = 2 * 65 * 5 + ((55 + 65) * 1000) / 150
  expect(busLoad(plan.network()).share).toBeCloseTo((pdos + supervision) / 250_000, 9)
})

describe('what goes out', () => {
  const written = (node) =>
    startUpWrites(node, 300).map(({ index, subIndex, value }) => [index, subIndex, value])

  test('the writes change a PDO while it is off, and then set the supervision', () => {
    expect(written(sound().node(1))).toEqual([
      [0x1800, 1, 0x8000_0181],
      [0x1800, 3, 100],
      [0x1800, 1, 0x181],
      [0x1017, 0, 200],
      [0x1016, 1, 0x007f_012c],
    ])
  })

  test('node guarding first turns a factory heartbeat off', () => {
    const plan = planned(['io.eds', withDefault(IO, '1017', 1000)]).edit('set-node', {
      node: 1,
      changes: { supervision: 'guarding' },
    })
    expect(written(plan.node(1))).toEqual([
      [0x1017, 0, 0],
      [0x100c, 0, 150],
      [0x100d, 0, 2],
    ])
  })

  test('a node from a DCF still gets the writes that take it from the factory’s settings', () => {
    const plan = sound()
    const dcf = dcfOf(plan.network(), plan.node(1), plan.descriptions[0], 'Line')
    const fromDcf = planned(['node.dcf', dcf])
    expect(written(fromDcf.node(1))).toEqual(written(plan.node(1)))
    expect(networkSheet(fromDcf.network(), 'Twido')).toContain('TPDO 1: CHANGE the settings')
  })

  test('a name stays text in the CSV and in the DCF', () => {
    const plan = sound().edit('set-node', { node: 1, changes: { name: '=1+1 ;a\n[1000]' } })
    expect(sdoWritesCsv(plan.network())).toContain(`1,"'=1+1`)
    expect(dcfOf(plan.network(), plan.node(1), plan.descriptions[0], 'Line')).toContain(
      'NodeName==1+1  a [1000]\r\n',
    )
  })

  test('the sheet tells what must be changed from what the file has', () => {
    const sheet = networkSheet(sound().network(), 'Twido')
    expect(sheet).toContain('TWDNCO1M at position 2')
    expect(sheet).toContain('TPDO 1: CHANGE the settings\n      COB-ID 181h, type 255, inhibit 10 ms')
    expect(sheet).toContain('RPDO 1: as the device comes\n      COB-ID 201h')
  })
})

test.each([
  ['actual vel', ['Actual velocity']],
  ['STATUS WORD', ['Statusword']],
  ['status_word', ['Statusword']],
  ['0x6041', ['Statusword']],
  ['6048sub2', ['Delta time']],
  ['acceleration time', ['Delta time']],
  ['(', []],
])('searching for "%s"', (query, names) => {
  expect(searchIn(sound().node(1).dictionary.entries)(query).map(({ name }) => name)).toEqual(names)
})
