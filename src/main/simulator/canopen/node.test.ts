import { bytesOf } from '@shared/canopen/data-types'
import { resolveNetwork } from '@shared/canopen/plan/network'
import { frame, loneNode } from '@test/support/can'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { exampleProject } from '../../services/project/examples'

const project = exampleProject('canopen-drive')
const [drive, block] = resolveNetwork(project, project.controllers[0]).nodes.map(
  ({ dictionary }) => dictionary,
)
const plain = (text) => text.replaceAll(' ', '')

/** Each turn is a frame, and then all that it brings in reply. */
function play({ ask }, script) {
  for (const [request, ...replies] of script) expect(ask(request), request).toEqual(replies.map(plain))
}
/** A download of node 1 that is taken, or is aborted with this code, lowest byte first. */
const write = (bytes, abort) => [
  `601#${bytes}`,
  `581#${abort ? 80 : 60}${plain(bytes).slice(2, 8)}${abort ?? '00000000'}`,
]

test('it answers expedited and segmented transfers', () => {
  play(loneNode(drive), [
    ['601#40 0010 00 00000000', '581#43 0010 00 92010100'],
    ['601#21 0320 00 08000000', '581#60 0320 00 00000000'],
    ['601#00 4C 69 66 74 20 6E 6F', '581#20 00000000000000'],
    ['601#1D 31 00 00 00 00 00 00', '581#30 00000000000000'],
    ['601#40 0320 00 00000000', '581#41 0320 00 08000000'],
    ['601#60 00000000000000', '581#00 4C 69 66 74 20 6E 6F'],
    ['601#70 00000000000000', '581#1D 31 00 00 00 00 00 00'],
    write('22 0220 00 6400FFFF'),
    ['601#40 0220 00 00000000', '581#4B 0220 00 64000000'],
    ['602#40 0010 00 00000000'],
  ])
})

test('it enforces access, length, limits and the protocol, each with its abort code', () => {
  play(loneNode(drive), [
    ['601#40 7777 00 00000000', '581#80 7777 00 00000206'],
    ['601#40 1810 09 00000000', '581#80 1810 09 11000906'],
    write('23 0010 00 00000000', '02000106'),
    write('23 0220 00 64000000', '12000706'),
    write('2F 0220 00 64000000', '13000706'),
    write('2B 0220 00 C9000000', '31000906'),
    write('2B 4260 00 47F40000', '32000906'),
    write('23 1010 01 01000000', '20000008'),
    ['601#A4 0810 00 7F000000', '581#80 0810 00 01000405'],
    ['601#40 0810 00 00000000', '581#41 0810 00 0D000000'],
    ['601#70 00000000000000', '581#80 0810 00 00000305'],
    ['601#60 00000000000000', '581#80 0000 00 01000405'],
  ])
  play(loneNode([{ index: 0x2000, subIndex: 0, dataType: 5, access: 'wo' }]), [
    ['605#40 0020 00 00000000', '585#80 0020 00 01000106'],
  ])
})

test('it takes a new mapping only in the safe order', () => {
  const node = loneNode(drive)
  play(node, [
    write('2F 001A 00 00000000', '00000106'),
    write('23 0018 01 90010000', '30000906'),
    write('2B 0018 03 64000000', '30000906'),
    write('23 0018 01 81010080'),
    write('23 001A 01 20006460', '00000106'),
    write('2F 001A 00 00000000'),
    write('23 001A 01 10000220', '41000406'),
    write('23 001A 01 10007777', '00000206'),
    write('23 001A 01 20004160', '41000406'),
    write('23 001A 01 10000120'),
    write('23 001A 02 20007960'),
    write('23 001A 03 20006460'),
    write('2F 001A 00 03000000', '42000406'),
    write('2F 001A 00 02000000'),
    write('2F 0018 02 F1000000', '30000906'),
    write('23 0018 01 90010000'),
    write('23 0014 01 01020080'),
    write('2F 0016 00 00000000'),
    write('23 0016 01 10004160', '41000406'),
    ['000#0101'],
  ])
  // 38 degrees and 560,000 mV.
  expect(node.wait(10)).toEqual(['190#2600808B0800'])
})

test('a reset brings back what was stored, and "load" the defaults', () => {
  const read = (value) => ['601#40 0220 00 00000000', `581#4B 0220 00 ${value}000000`]
  const reset = ['000#8101', '701#00']
  play(loneNode(drive), [
    write('2B 0220 00 32000000'),
    ['000#8200', '701#00'],
    read('32'),
    reset,
    read('96'),
    write('2B 0220 00 32000000'),
    write('23 1010 01 73617665'),
    reset,
    read('32'),
    write('23 1110 01 6C6F6164'),
    reset,
    read('96'),
  ])
})

test('guarding toggles, a stopped node answers nothing else, and a lapse is an emergency', () => {
  const node = loneNode(drive)
  play(node, [
    ['701#R1', '701#7F'],
    ['000#0201'],
    ['701#R1', '701#84'],
    ['601#40 0010 00 00000000'],
    ['000#8001'],
  ])
  play(node, [write('2B 0C10 00 64000000'), write('2F 0D10 00 02000000')])
  expect(node.wait(1000)).toEqual([])
  play(node, [['701#R1', '701#7F']])
  expect(node.wait(200)).toEqual([])
  expect(node.wait(20)).toEqual(['081#3081110000000000'])
  play(node, [['701#R1', '701#FF', '081#0000000000000000']])
})

test('a heartbeat keeps its period, and a TPDO its inhibit time and event timer', () => {
  const node = loneNode(drive)
  play(node, [write('2B 1710 00 C8000000'), write('23 0018 01 81010080'), write('2B 0018 03 E8030000')])
  play(node, [write('2B 0018 05 FA000000'), write('23 0018 01 81010000'), ['000#0100']])
  const countIn = (frames, id) => frames.filter((each) => each.startsWith(id)).length
  const idle = node.wait(1010)
  expect([countIn(idle, '701#05'), countIn(idle, '181#')]).toEqual([5, 5])
  for (const control of ['06', '0F']) {
    node.ask(`201#${control}00B80B`)
    node.wait(10)
  }
  expect(countIn(node.wait(500), '181#')).toBe(5)
})

test('a drive follows CiA 402’s state machine, and needs a reset after a fault', () => {
  const lone = loneNode(drive)
  lone.ask('000#0101')
  const after = (control, ms = 2000) => {
    lone.ask(`201#${control}008403`)
    lone.wait(ms)
    return [lone.node.memory.unsigned(0x6041) & 0x6f, lone.node.memory.number(0x6044)]
  }
  expect(['0F', '06', '07', '0F'].map((control) => after(control))).toEqual([
    [0x40, 0],
    [0x21, 0],
    [0x23, 0],
    [0x27, 900],
  ])
  expect(after('02', 20)[0]).toBe(0x07)
  expect(after('02')).toEqual([0x40, 0])
  lone.node.errors.set('bench', 0x2310)
  expect(lone.wait(10)[0]).toBe('081#1023030000000000')
  expect(['06', '86'].map((control) => after(control)[0])).toEqual([0x08, 0x21])
  expect(lone.ask('201#06')).toEqual(['081#1082110000000000'])
})

test('a synchronous TPDO waits for SYNC, and a remote request gets one at any time', () => {
  const node = loneNode(drive)
  play(node, [write('2F 0018 02 02000000'), ['000#0101']])
  expect(node.wait(100)).toEqual([])
  play(node, [['080#'], ['080#', '181#50020000'], ['181#R4', '181#50020000']])
})

test('a mapping is read-only, or an entry is under 8 bits: the node refuses the one, and packs the other by bit', () => {
  const entry = (index, subIndex, dataType, value, access = 'ro') => ({
    index,
    subIndex,
    dataType,
    access,
    initial: bytesOf(value, [0, 1, 1, 2, 4, 1, 2, 4][dataType]),
  })
  const node = loneNode([
    entry(0x1800, 1, 7, 0x185, 'rw'),
    entry(0x1a00, 0, 5, 3),
    ...[0x20000101, 0x20000203, 0x20000308].map((value, at) => entry(0x1a00, at + 1, 7, value)),
    entry(0x2000, 1, 1, 1),
    entry(0x2000, 2, 5, 0b101),
    entry(0x2000, 3, 5, 0xa5),
  ])
  play(node, [['605#2F 001A 00 00000000', '585#80 001A 00 02000106'], ['000#0105']])
  // 1 + (5 << 1) + (A5h << 4) = 0A5Bh.
  expect(node.wait(10)).toEqual(['185#5B0A'])
})

test('no run of frames breaks a node', () => {
  const first = fc.constantFrom(0x00, 0x10, 0x21, 0x22, 0x23, 0x2b, 0x2f, 0x40, 0x60, 0x70)
  const indexes = fc.constantFrom(...new Set(block.entries.map(({ index }) => index)))
  const request = fc.tuple(first, indexes, fc.nat(5), fc.uint8Array({ maxLength: 4 }))
  fc.assert(
    fc.property(fc.array(request, { maxLength: 60 }), (requests) => {
      const { ask, wait, node } = loneNode(block)
      ask('000#0100')
      for (const [command, index, subIndex, data] of requests) {
        node.hear({ ...frame('602#'), data: Uint8Array.of(command, index, index >> 8, subIndex, ...data) })
        wait(10)
      }
      expect(ask('602#4000100000000000')).toEqual(['582#4300100091010F00'])
    }),
  )
})
