import { frame, objects, textOf } from '@test/support/can'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { createDictionary } from '../dictionary'
import { describeAbort } from './abort-codes'
import { readBits, writeBits } from './bytes'
import { decodeCanCommand, encodeCanCommand } from './can-cmd'
import { candumpLine } from './candump'
import { classifyFrame, describeFrame } from './describe-frame'
import { driveStateOf } from './drive-state'
import { emergencyName } from './emergency'
import { checkIdentity, unknownIdentity } from './identity'
import { nmtFrame } from './nmt'
import { parseDataType, parseObjectAddress } from './object-text'
import { decodeSdo, encodeSdo, openingFor, segmentOf } from './sdo'
import { decodeSlcan, encodeSlcan, slcanLines } from './slcan'
import { decodeNodeByte, describeMaster, nodeByteIn } from './twido-master'

const anyFrame = fc
  .record({
    id: fc.nat(0x1fffffff),
    isExtended: fc.boolean(),
    isRemote: fc.boolean(),
    data: fc.uint8Array({ maxLength: 8 }),
  })
  .map((each) => ({
    ...each,
    id: each.isExtended ? each.id : each.id & 0x7ff,
    data: each.isRemote ? each.data.map(() => 0) : each.data,
  }))
const NOTHING_KNOWN = { pdoOn: () => undefined, dictionaryOf: () => undefined, profileOf: () => undefined }
const describe = (heard, context = NOTHING_KNOWN) => {
  const kind = classifyFrame(heard, context)
  return `${kind.service} ${kind.nodeId} ${describeFrame(heard, kind, context)}`.trim()
}

test('SLCAN frames read back, with a time stamp or none, in any pieces', () => {
  const stamps = fc.constantFrom('', 'EA5F', '0001ea5f')
  const ends = fc.constantFrom('\r', '\r\n', '\n')
  fc.assert(
    fc.property(
      fc.array(anyFrame),
      stamps,
      ends,
      fc.integer({ min: 1, max: 40 }),
      (frames, stamp, end, size) => {
        const text = frames.map((each) => encodeSlcan(each) + stamp + end).join('')
        const pieces = text.match(new RegExp(`.{1,${size}}`, 'gs')) ?? []
        expect(pieces.flatMap(slcanLines()).map(decodeSlcan)).toEqual(frames)
      },
    ),
  )
})

test.each(['t1232AA', 't1231AABB', 't8001AA', 't1239', 'T2000000000', 't12G0', 'z', 'V1013', 'r1231AA'])(
  '"%s" is not a frame',
  (line) => expect(decodeSlcan(line)).toBeUndefined(),
)

test('NMT commands are CiA 301’s two bytes', () => {
  const commands = ['start', 'stop', 'pre-operational', 'reset', 'reset-communication']
  expect(commands.map((command) => textOf(nmtFrame(command, 5)))).toEqual([
    '000#0105',
    '000#0205',
    '000#8005',
    '000#8105',
    '000#8205',
  ])
})

test('an SDO carries any value, whole or in segments', () => {
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 40 }), fc.nat(0xffff), fc.nat(255), (value, index, subIndex) => {
      const opening = decodeSdo(
        encodeSdo({ kind: 'download', ...openingFor({ index, subIndex }, value) }),
        'client',
      )
      expect(opening).toMatchObject({ kind: 'download', index, subIndex, size: value.length })
      const bytes = [...(opening.data ?? [])]
      for (let number = 0, isLast = Boolean(opening.data); !isLast; number++) {
        const segment = decodeSdo(
          encodeSdo({ kind: 'uploaded-segment', ...segmentOf(value, number) }),
          'server',
        )
        bytes.push(...segment.data)
        isLast = segment.isLast
      }
      expect(bytes).toEqual([...value])
    }),
  )
})

test('writing bits changes those bits and no others', () => {
  const eight = fc.uint8Array({ minLength: 8, maxLength: 8 })
  const bitsOf = (bytes) =>
    [...bytes].flatMap((byte) => [0, 1, 2, 3, 4, 5, 6, 7].map((bit) => (byte >> bit) & 1))
  fc.assert(
    fc.property(eight, eight, fc.nat(32), fc.integer({ min: 1, max: 32 }), (data, source, offset, bits) => {
      const [value, expected] = [source.slice(0, Math.ceil(bits / 8)), bitsOf(data)]
      expected.splice(offset, bits, ...bitsOf(value).slice(0, bits))
      writeBits(data, offset, bits, value)
      expect(bitsOf(data)).toEqual(expected)
      expect(bitsOf(readBits(data, offset, bits)).slice(0, bits)).toEqual(bitsOf(value).slice(0, bits))
    }),
  )
})

test.each([
  ['000#8100', 'NMT null Reset node: all nodes'],
  ['080#', 'SYNC null'],
  ['085#3081110000000000', 'EMCY 5 8130h Life guard or heartbeat error (errors: generic, communication)'],
  ['705#00', 'Heartbeat 5 Boot-up'],
  ['705#FF', 'Guarding 5 Pre-operational'],
  ['705#R', 'Guarding 5 State asked for'],
  ['485#01', 'PDO 5 TPDO 4'],
  ['605#2B171000A00F0000', 'SDO 5 Write 1017:00 = 4000'],
  ['585#8018100111000906', 'SDO 5 1018:01: abort 06090011h, the sub-index does not exist'],
  ['18FEF100#00', 'Other null 29-bit identifier'],
])('the monitor reads %s', (text, words) => expect(describe(frame(text))).toBe(words))

test('the monitor reads a PDO by its mapping, and no frame makes it throw', () => {
  const dictionary = createDictionary(5, [
    { index: 0x1000, subIndex: 0, dataType: 7, initial: Uint8Array.of(0x92, 1, 0, 0) },
    { index: 0x6041, subIndex: 0, name: 'Status', dataType: 6 },
    { index: 0x6044, subIndex: 0, name: 'Speed', dataType: 3 },
  ])
  const pdo = { direction: 'tpdo', number: 1, mapping: objects(0x60410010, 0x00050008, 0x60440010) }
  const pdoOn = ({ id }) => (id % 8 === 0 ? { nodeId: 5, pdo } : undefined)
  const context = { ...NOTHING_KNOWN, pdoOn, dictionaryOf: () => dictionary }
  expect(describe(frame('190#3702AA18FC'), context)).toBe(
    'PDO 5 TPDO 1: Status = 567 (Operation enabled), Speed = -1000',
  )
  fc.assert(
    fc.property(anyFrame, (each) => describe(each, context) !== ''),
    { numRuns: 3000 },
  )
})

test('a candump line is as can-utils writes it', () => {
  const lines = ['185#3702', '18FEF100#', '705#R1'].map((text) => candumpLine(frame(text), 1_700_000_000_123))
  expect(lines).toEqual(['185#3702', '18FEF100#', '705#R1'].map((text) => `(1700000000.123000) can0 ${text}`))
})

test('an emergency is named by its device’s profile, or else by its group', () => {
  expect([401, 402, 0].map((profile) => emergencyName(0x3210, profile))).toEqual([
    'Internal voltage too high',
    'DC link over-voltage',
    'Voltage inside the device',
  ])
  expect([0x2312, 0xff42, 0x0500].map((code) => emergencyName(code, 402))).toEqual([
    'Continuous over-current at the output',
    'Device specific',
    'A code of the maker’s own',
  ])
  expect(describeAbort(0x12345678)).toBe('abort 12345678h, a code of the maker’s own')
})

test('a status word gives its CiA 402 state, whatever its other bits', () => {
  expect([0x0250, 0x0231, 0x0233, 0x1637, 0x0217, 0x021f, 0x0238, 0x0200, 0x0002].map(driveStateOf)).toEqual([
    'Switch on disabled',
    'Ready to switch on',
    'Switched on',
    'Operation enabled',
    'Quick stop active',
    'Fault reaction active',
    'Fault',
    'Not ready to switch on',
    undefined,
  ])
})

test('CAN_CMD’s words are those of the guide’s four examples', () => {
  const object = { nodeId: 1, index: 24576, subIndex: 1 }
  const examples = [
    [{ kind: 'nmt', command: 'reset', nodeId: 0 }, [1, 1, 0, 0, 0, 0]],
    [{ kind: 'read', ...object, size: 4 }, [3, 1, 0x6000, 0x0104, 0, 0]],
    [
      { kind: 'write', ...object, data: Uint8Array.of(0x34, 0x12, 0x34, 0x12) },
      [4, 1, 0x6000, 0x0104, 0x1234, 0x1234],
    ],
    [{ kind: 'nmt', command: 'reset-communication', nodeId: 1 }, [5, 1, 0, 0, 0, 0]],
  ]
  for (const [command, words] of examples) {
    expect(encodeCanCommand(command)).toEqual(words)
    expect(decodeCanCommand(Int16Array.from(words))).toEqual(command)
  }
  expect(
    [
      [9, 1],
      [2, 2],
      [3, 1],
      [3, 1, 0x1008, 8, 0, 0],
    ]
      .map(decodeCanCommand)
      .filter(Boolean),
  ).toEqual([])
})

test('%SW20 to %SW27 and %SW81 are read as the guide lists them', () => {
  const words = [0x0d02, 0x0805, 0, 0, 0, 0, 0, 0x0f0a]
  expect([1, 2, 3, 4, 5, 15, 16].map((id) => decodeNodeByte(nodeByteIn(words, id)))).toMatchObject([
    { state: 'operational', hasError: false },
    { view: 'missing', isPresent: false, hasError: false },
    { state: 'pre-operational', hasError: true },
    { view: 'wrong-device', isPresent: true },
    { view: 'unseen', isPresent: false },
    { view: 'configuration-refused' },
    { view: 'unexpected', hasError: true },
  ])
  expect(describeMaster(0b000_1011)).toEqual({ text: 'Exchanging PDOs', faults: [] })
  expect(describeMaster(0b110_1000).faults).toHaveLength(3)
})

test('an identity is held against both places where a file gives it', () => {
  const dictionary = createDictionary(5, [{ index: 0x1018, subIndex: 2, initial: Uint8Array.of(7) }])
  const node = {
    dictionary,
    description: { device: { vendorNumber: 90, productNumber: 8, revisionNumber: 1 } },
  }
  const matchOf = (vendorId, productCode, revision) =>
    checkIdentity({ ...unknownIdentity(5), vendorId, productCode, revision }, node).match
  expect([
    matchOf(90, 7, 1),
    matchOf(90, 8, null),
    matchOf(90, 8, 2),
    matchOf(90, 9, 1),
    matchOf(null, null, 1),
  ]).toEqual(['same', 'same', 'other-revision', 'other-device', 'unchecked'])
})

test('objects and types are read as people write them', () => {
  for (const text of ['1A00:0A', '0x1a00.0xA', '1A00suba', '16#1A00:A', ' 1A00h:0Ah '])
    expect(parseObjectAddress(text)).toEqual({ index: 0x1a00, subIndex: 10 })
  for (const text of ['1', '24576', '1018:100', ''])
    expect(() => parseObjectAddress(text)).toThrow('is not an object')
  expect(['u8', 'I16', 'f32', 'text', 'unsigned32', 'OCTET_STRING'].map(parseDataType)).toEqual([
    5, 3, 8, 9, 7, 10,
  ])
})
