import { onDialogue } from '@test/support/can'
import { expect, test } from 'vitest'

const at = (index, subIndex = 0, dataType = undefined) => ({ nodeId: 5, index, subIndex, dataType })

/** The outcome of one call against a node that follows this script, to the last byte. */
async function play(dialogue, call) {
  const { adapter, unplayed, journal } = await onDialogue(dialogue)
  const result = await call(adapter).catch(({ code, title }) => ({ code, title }))
  expect(unplayed()).toEqual([])
  return { ...result, journal: await journal.recent() }
}

test('an expedited upload, with its padding or without', async () => {
  const vendor = [['605#40 1810 01 00000000', '585#43 1810 01 5A000001']]
  expect(await play(vendor, (bus) => bus.readObject(at(0x1018, 1)))).toMatchObject({
    value: 0x0100005a,
    journal: [],
  })
  const unpadded = [['605#40 0014 02 00000000', '585#4F 0014 02 FE']]
  expect(await play(unpadded, (bus) => bus.readObject(at(0x1400, 2)))).toMatchObject({
    value: 254,
    bytes: 'FE',
  })
})

test('a segmented upload stops at its size, although the last segment claims seven bytes', async () => {
  const script = [
    ['605#40 0810 00 00000000', '585#41 0810 00 09000000'],
    ['605#60 00000000000000', '585#00 43 6F 6E 76 65 79 6F'],
    ['605#70 00000000000000', '585#11 72 32 FF FF FF FF FF'],
  ]
  expect(await play(script, (bus) => bus.readObject(at(0x1008)))).toMatchObject({ value: 'Conveyor2' })
})

test('a segmented upload gives no size; an expedited one gives none: read to the end', async () => {
  const segmented = [
    ['605#40 0810 00 00000000', '585#40 0810 00 00000000'],
    ['605#60 00000000000000', '585#00 41 42 43 44 45 46 47'],
    ['605#70 00000000000000', '585#10 48 49 4A 4B 4C 4D 4E'],
    ['605#60 00000000000000', '585#0B 4F 50 00 00 00 00 00'],
  ]
  expect(await play(segmented, (bus) => bus.readObject(at(0x1008)))).toMatchObject({
    value: 'ABCDEFGHIJKLMNOP',
  })
  const expedited = [['605#40 4460 00 00000000', '585#42 4460 00 18FCAAAA']]
  expect(await play(expedited, (bus) => bus.readObject(at(0x6044)))).toMatchObject({ bytes: '18 FC AA AA' })
  expect(await play(expedited, (bus) => bus.readObject(at(0x6044, 0, 3)))).toMatchObject({ value: -1000 })
})

test('an expedited download is read before and after, and journalled', async () => {
  const script = [
    ['605#40 1710 00 00000000', '585#4B 1710 00 00000000'],
    ['605#2B 1710 00 E8030000', '585#60 1710 00 00000000'],
    ['605#40 1710 00 00000000', '585#4B 1710 00 E8030000'],
  ]
  expect(await play(script, (bus) => bus.writeObject(at(0x1017, 0, 6), '1000'))).toMatchObject({
    value: 1000,
    journal: [{ device: 'slcan:test', address: 'node 5 1017:00', old: 0, new: 1000, outcome: 'confirmed' }],
  })
})

test('a segmented download alternates its toggle bit, and marks the last segment', async () => {
  const writeOnly = ['605#40 0020 00 00000000', '585#80 0020 00 01000106']
  const script = [
    writeOnly,
    ['605#21 0020 00 09000000', '585#60 0020 00 00000000'],
    ['605#00 43 6F 6E 76 65 79 6F', '585#20 00000000000000'],
    ['605#1B 72 32 00 00 00 00 00', '585#30 00000000000000'],
    writeOnly,
  ]
  expect(await play(script, (bus) => bus.writeObject(at(0x2000, 0, 9), 'Conveyor2'))).toMatchObject({
    journal: [{ old: 'unread', new: 'Conveyor2', outcome: 'confirmed' }],
  })
})

test('an abort is given by name', async () => {
  expect(
    await play([['605#40 0020 00 00000000', '585#80 0020 00 00000206']], (bus) => bus.readObject(at(0x2000))),
  ).toMatchObject({
    code: 'sdo-abort',
    title: 'Node 5 refused to read 2000:00: abort 06020000h, the object does not exist.',
  })
})

test('replies for another node, another object or a 29-bit id are passed over', async () => {
  const others = [
    '586#43 0010 00 01000000',
    '585#43 1810 01 02000000',
    '585#80 1810 01 00000206',
    '00000585#43 0010 00 03000000',
    '585#R8',
  ]
  const script = [['605#40 0010 00 00000000', ...others, '585#43 0010 00 92010200']]
  expect(await play(script, (bus) => bus.readObject(at(0x1000)))).toMatchObject({ value: 0x00020192 })
})

test('a wrong toggle bit, or a lost segment, aborts the transfer; a read is tried once more', async () => {
  const opening = ['605#40 0810 00 00000000', '585#41 0810 00 08000000']
  const script = [
    opening,
    ['605#60 00000000000000', '585#10 41 42 43 44 45 46 47'],
    ['605#80 0810 00 00000305'],
    opening,
    ['605#60 00000000000000'],
    ['605#80 0810 00 00000405'],
  ]
  expect(await play(script, (bus) => bus.readObject(at(0x1008)))).toMatchObject({ code: 'no-reply' })
})

test('an upload that ends short of its size is not taken for the whole', async () => {
  const short = [
    ['605#40 0810 00 00000000', '585#41 0810 00 09000000'],
    ['605#60 00000000000000', '585#01 41 42 43 44 45 46 47'],
  ]
  expect(await play([...short, ...short], (bus) => bus.readObject(at(0x1008)))).toMatchObject({
    title: expect.stringContaining('announced 9 bytes and sent 7'),
  })
})

test('an object past the size limit is refused at once', async () => {
  const script = [['605#40 501F 01 00000000', '585#41 501F 01 00000001'], ['605#80 501F 01 05000405']]
  expect(await play(script, (bus) => bus.readObject(at(0x1f50, 1)))).toMatchObject({ code: 'too-large' })
})

const READ = '605#40 0220 00 00000000'
test.each([
  ['landed', [[READ, '585#4F 0220 00 07000000']], { value: 7 }, 'confirmed'],
  ['did not land', [[READ, '585#4F 0220 00 01000000']], { code: 'no-reply' }, 'not-held'],
  ['cannot be read', [[READ], [READ]], { code: 'write-unknown' }, 'unknown'],
])('a write that timed out and %s is read, and never sent again', async (_, after, result, outcome) => {
  const script = [[READ, '585#4F 0220 00 01000000'], ['605#2F 0220 00 07000000'], ...after]
  expect(await play(script, (bus) => bus.writeObject(at(0x2002, 0, 5), '7'))).toMatchObject({
    ...result,
    journal: [{ outcome }],
  })
})

test('a value that the device adjusts is not called written', async () => {
  const script = [
    [READ, '585#4F 0220 00 01000000'],
    ['605#2F 0220 00 07000000', '585#60 0220 00 00000000'],
    [READ, '585#4F 0220 00 05000000'],
  ]
  expect(await play(script, (bus) => bus.writeObject(at(0x2002, 0, 5), '7'))).toMatchObject({
    title: '2002:00 of node 5 was set to 7 but reads 5.',
    journal: [{ outcome: 'not-held' }],
  })
})

const supervision = (guardTime, factor) => [
  ['605#40 0110 00 00000000', '585#4F 0110 00 00000000'],
  ['605#40 1710 00 00000000', '585#4B 1710 00 00000000'],
  ['605#40 0C10 00 00000000', `585#4B 0C10 00 ${guardTime}000000`],
  ['605#40 0D10 00 00000000', `585#4F 0D10 00 ${factor}000000`],
]

test('NMT is confirmed by one guarding request, and a reset by the boot-up message', async () => {
  const start = [...supervision('00', '00'), ['000#01 05'], ['705#R1', '705#05']]
  expect(await play(start, (bus) => bus.nmt('start', 5))).toMatchObject({
    outcome: 'confirmed',
    journal: [{ address: 'node 5 NMT', new: 'start', outcome: 'confirmed' }],
  })
  expect(await play([['000#81 05', '705#00']], (bus) => bus.nmt('reset', 5))).toMatchObject({
    outcome: 'confirmed',
  })
  expect(await play([['000#02 00']], (bus) => bus.nmt('stop'))).toMatchObject({ outcome: 'sent' })
})

test('a node with a life-time is never sent the guarding request that would start its watchdog', async () => {
  const script = [...supervision('0A', '02'), ['000#80 05'], ...supervision('0A', '02')]
  expect(await play(script, (bus) => bus.nmt('pre-operational', 5))).toMatchObject({
    outcome: 'sent',
    journal: [{ outcome: 'unknown' }],
  })
})
