import { frame, onScript, soon } from '@test/support/can'
import { expect, test } from 'vitest'
import { MAX_MONITORED_FRAMES, Monitor } from './monitor'

const BEL = '\x07'
const REQUEST = 't60584000100000000000'
const REPLY = 't58584300100092010200'
const readType = (adapter) => adapter.readObject({ nodeId: 5, index: 0x1000, subIndex: 0 })
const lawicel = (line) => (line === 'F' ? 'F00\r' : '\r')

test('it listens without taking part before it joins, and closes the channel when it leaves', async () => {
  const { adapter, written } = await onScript(lawicel, { query: 'bitrate=500000' })
  await adapter.close()
  expect(written.join('')).toBe('C\rS6\rL\rF\rC\rO\rC\r')
})

test.each([
  ['acknowledges with z', (line) => (line === REQUEST ? `z\r${REPLY}\r` : '\r')],
  ['sends z with no CR', (line) => (line === REQUEST ? `z${REPLY}\r` : '\r')],
  ['acknowledges nothing', (line) => (line === REQUEST ? `${REPLY}\r` : '')],
  [
    'refuses C when closed, and has no L or F',
    (line) => (line === REQUEST ? `\r${REPLY}\r` : /^[CLF]/.test(line) ? BEL : '\r'),
  ],
  ['stamps the time, in lower case, with LF', (line) => (line === REQUEST ? `${REPLY}ea5f\r\n` : '\r\n')],
  ['hands back what it sends', (line) => (line === REQUEST ? `${line}\r${REPLY}\r` : '\r')],
  [
    'chatters',
    (line) => (line === REQUEST ? `V1013\r\0\xff\rt58\rT18FEF1000\rR18FEF1008\r${REPLY}\r` : 'hello\r\r'),
  ],
  ['sends a byte at a time', (line, far) => (line === REQUEST ? [...`${REPLY}\r`].forEach(far.say) : '\r')],
])('an adapter that %s works', async (_, answer) => {
  const { adapter, written } = await onScript(answer)
  expect((await readType(adapter)).value).toBe(0x00020192)
  expect(written.slice(-2)).toEqual(['O\r', `${REQUEST}\r`])
  expect(adapter.warnings).toEqual([])
})

test('half a line that was left in the adapter does not spoil the set-up', async () => {
  const replies = [BEL, BEL]
  const { written } = await onScript((line) => replies.shift() ?? lawicel(line))
  expect(written.slice(0, 5)).toEqual(['C\r', 'S5\r', 'C\r', 'S5\r', 'L\r'])
})

test('frames that were left in the adapter are not taken for the bus’s', async () => {
  const replies = ['t00020100\r\r']
  const { adapter } = await onScript((line) => replies.shift() ?? lawicel(line))
  expect([adapter.monitor.total, adapter.warnings]).toEqual([0, []])
})

test('guarding notices a toggle bit that stands still', async () => {
  const answer = (line) =>
    line.startsWith('t605')
      ? `t58584B${line.slice(7, 13)}${line.includes('0C10') ? '14' : '00'}000000\r`
      : line === 'r7051'
        ? 't705105\r'
        : '\r'
  const { adapter } = await onScript(answer)
  await adapter.guard(5, true)
  await soon(async () =>
    expect((await adapter.status()).nodes[0].text).toBe('Operational, and its toggle bit does not alternate'),
  )
})

test('at the wrong bit rate it never joins the bus', async () => {
  const lines = []
  const opening = onScript((line) => lines.push(line) && (line === 'F' ? 'F84\r' : '\r'))
  await expect(opening).rejects.toMatchObject({ code: 'wrong-bit-rate' })
  expect(lines).toEqual(['C', 'S5', 'L', 'F', 'C'])
})

test('with mode=listen it sends nothing, whatever it is asked', async () => {
  const { adapter, written, far } = await onScript(lawicel, { query: 'mode=listen' })
  far.say('t705105\r')
  expect((await adapter.status()).nodes).toMatchObject([{ id: 5, state: 'operational' }])
  for (const call of [readType, (bus) => bus.scan(), (bus) => bus.nmt('stop')])
    await expect(call(adapter)).rejects.toMatchObject({ code: 'listen-only' })
  expect(written.join('')).toBe('C\rS5\rL\rF\r')
})

test('an adapter that cannot send says so', async () => {
  const { adapter } = await onScript((line) => (line === REQUEST ? BEL : '\r'))
  await expect(readType(adapter)).rejects.toThrow('The adapter could not send')
})

test('an unplugged adapter fails what is waiting, and all that follows', async () => {
  const { adapter } = await onScript((line, far) => (line === REQUEST ? far.unplug() : '\r'))
  await expect(readType(adapter)).rejects.toMatchObject({ code: 'link-lost' })
  await expect(adapter.status()).rejects.toMatchObject({ code: 'link-lost' })
})

test.each([
  ['t00020100', 'NMT commands'],
  ['t0800', 'SYNC'],
  ['r7021', 'guarding requests'],
  ['t60284000100000000000', 'SDO requests'],
  ['t20220F00', 'PDOs to the nodes'],
  ['t77F105', 'the heartbeat of node 127'],
])('%s tells of another master, beside which it asks nothing unbidden', async (line, sign) => {
  const { adapter, far, written } = await onScript(lawicel)
  far.say('t702100\rt18220000\rt08280000000000000000\r')
  expect(adapter.warnings).toEqual([])
  far.say(`${line}\r`)
  expect((await adapter.status()).warnings).toMatchObject([
    { code: 'other-master', title: expect.stringContaining(sign) },
  ])
  await adapter.close()
  expect(written.filter((sent) => /^[tr]/.test(sent))).toEqual([])
})

test('a scan counts an abort as a node, and a heartbeat too', async () => {
  const answer = (line) => {
    if (line.startsWith('t603')) return `t583880${line.slice(7, 13)}00000206\r`
    return line.startsWith('t640') ? 't740104\r' : '\r'
  }
  const { adapter } = await onScript(answer)
  expect((await adapter.scan()).nodes).toMatchObject([
    { id: 3, vendorId: null },
    { id: 64, text: expect.stringContaining('may be stopped') },
  ])
})

test('a node whose heartbeats cease is missing', async () => {
  const { adapter, far } = await onScript(lawicel, { query: 'mode=listen' })
  far.say('t705105\rt705105\r')
  await soon(async () =>
    expect((await adapter.status()).nodes).toMatchObject([{ isPresent: false, state: null }]),
  )
  far.say('t70517F\r')
  expect((await adapter.status()).nodes).toMatchObject([{ isPresent: true, state: 'pre-operational' }])
})

test('the monitor keeps its newest frames, and filters them', () => {
  const monitor = new Monitor(() => ({ pdoOn: () => undefined, dictionaryOf: () => undefined }))
  const frames = ['701#05', '182#01', '000#0100'].map(frame)
  for (let at = 0; at < MAX_MONITORED_FRAMES + 5; at++) monitor.add({ frame: frames[at % 3], atMs: at })
  expect([monitor.total, monitor.kept]).toEqual([100_005, 100_000])
  expect(monitor.candump().split('\n', 1)).toEqual(['(0.005000) can0 000#0100'])
  expect(monitor.rows({ after: 100_002, nodeId: 2 }).map(({ id }) => id)).toEqual(['182', '000'])
  expect(monitor.rows({ limit: 2, hide: ['PDO', 'NMT'] }).map(({ sequence }) => sequence)).toEqual([
    100_000, 100_003,
  ])
  monitor.clear()
  expect(monitor.rows()).toEqual([])
})
