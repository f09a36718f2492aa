import { twidoWith } from '@test/support/asi'
import { linesOf } from '@test/support/plc'
import { describe, expect, test } from 'vitest'
import { Processor } from '../processor'

/** The guide's own way to run a command: once, on %M1 or %M3, while the master at that position is free. */
const PROGRAM = `
  LD %M1; AND %SW73:X3; [ASI_CMD1 %MW0:2]; R %M1
  LD %M3; AND %SW74:X3; [ASI_CMD3 %MW0:2]; R %M3
  LD 1; ST %QA1.1A.0`

function bus(first = '1A 15A 16A 31A=7.A.7.E 2B=0.A.7.E', second = '20B') {
  const processor = new Processor('twido', { scanMs: 10, allocatedWords: 10 })
  const controller = twidoWith({ 1: first, 3: second }, { program: { name: 'p', listing: linesOf(PROGRAM) } })
  processor.download(controller, { loops: [], watchTables: [] }, false)
  const get = (name) => Number(processor.cell(name).get()) & 0xffff
  const scan = (count = 1) => Array.from({ length: count }, () => processor.scan())
  const start = (position, code, argument = 0) => {
    processor.machine.store.words.set([code, argument])
    processor.cell(`%M${position}`).set(true)
  }
  const command = (...words) => {
    start(...words)
    scan(2)
    return get('%MW1')
  }
  const master = processor.masters.get(1)
  const device = (address) => master.describe().devices.find((each) => each.address === address)
  const set = (address, changes) => master.operate({ kind: 'set', id: device(address).id, changes })
  return { get, scan, start, command, master, device, set, processor }
}

test('every list has the guide’s bits, on both masters', () => {
  const { command, set } = bus()
  set('2B', { peripheralFault: true })
  set('16A', { isPlugged: false })
  const lists = (position) =>
    [4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15].map((code) => command(position, code))
  expect(lists(1)).toEqual([0x8002, 0x8000, 0x0004, 0, 0x8002, 0x8000, 0x0004, 0, 0, 0, 0x0004, 0])
  // The guide's example: 20B is bit 4 of command 7.
  expect(lists(3)).toEqual([0, 0, 0, 0x10, 0, 0, 0, 0x10, 0, 0, 0, 0])
})

test('a result comes at the end of the following scan, and until then the master is busy', () => {
  const { get, scan, start } = bus()
  start(3, 7)
  scan()
  expect([get('%MW1'), get('%SW74'), get('%SW73')]).toEqual([0, 0b00011, 0b01011])
  scan()
  expect([get('%MW1'), get('%SW74')]).toEqual([0x10, 0b01011])
})

test.each([
  [3, 0],
  [17, 0],
  [1, 2],
  [33, 0x0900],
  [32, 0x0110],
  [33, 0x4000],
])('command %i with %i sets the error bit', (code, argument) => {
  const { get, command } = bus()
  command(1, code, argument)
  expect(get('%SW73:X4')).toBe(1)
  command(1, 16)
  expect(get('%SW73:X4')).toBe(0)
})

test('a parameter is kept by address until a restart, and an extended slave keeps three bits', () => {
  const { command, processor } = bus()
  command(3, 32, 0x780d)
  command(1, 32, 0x0f0d)
  expect([command(3, 33, 0x7800), command(1, 33, 0x0f00), command(1, 33, 0x0100)]).toEqual([
    0x7805, 0x0f0d, 0x0107,
  ])
  processor.machine.coldStart()
  processor.machine.run()
  expect(command(3, 33, 0x7800)).toBe(0x7807)
})

test('Offline sets the outputs to 0, and Data Exchange Off freezes the inputs', () => {
  const { get, scan, command, master, device } = bus()
  command(1, 2, 0)
  master.operate({ kind: 'input', id: device('1A').id, channel: 2, value: 1 })
  scan(3)
  expect([get('%IA1.1A.2'), device('1A').outputs[0], get('%SW73')]).toEqual([0, 1, 0b01001])
  command(1, 2, 1)
  scan()
  expect(get('%IA1.1A.2')).toBe(1)
  command(1, 1, 1)
  expect([command(1, 4), device('1A').outputs[0], get('%SW73')]).toEqual([0, 0, 0b01110])
})

test('a lost supply shows in the status, and empties the lists', () => {
  const { command, master } = bus()
  expect(command(1, 16)).toBe(0x0b25)
  master.operate({ kind: 'supply', isOn: false })
  expect([command(1, 16) & 0x61, command(1, 8)]).toEqual([0x40, 0])
})

describe('a blank slave', () => {
  test.each([
    ['takes the one missing address', {}, ['2A'], [], '2A'],
    ['waits with the option off', { autoAddressing: false }, ['2A'], [], '0A'],
    ['waits while two are missing', {}, ['2A', '3A'], [], '0A'],
    ['waits while none is missing', {}, [], [], '0A'],
    ['waits with another profile', {}, ['4B'], [], '0A'],
    ['waits beside an unexpected slave', {}, ['2A'], ['9A'], '0A'],
  ])('%s', (_, options, unplugged, strays, address) => {
    const { scan, master, set } = bus({ slaves: '1A 2A 3A 4B', ...options })
    for (const each of unplugged) set(each, { isPlugged: false })
    for (const each of [...strays, '0A']) master.operate({ kind: 'add', address: each, profile: '7.0.F.F' })
    scan(200)
    expect(master.describe().devices.at(-1).address).toBe(address)
  })
})

test('a program that commands a master which the rack lacks does not run', () => {
  const processor = new Processor('twido', { scanMs: 10, allocatedWords: 10 })
  processor.download(
    twidoWith({ 1: '' }, { program: { name: 'p', listing: linesOf(PROGRAM) } }),
    { loops: [], watchTables: [] },
    false,
  )
  expect(processor.fault).toMatch(/ASI_CMD3 has no AS-Interface master at position 3/)
})
