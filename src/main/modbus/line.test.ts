import { setTimeout as delay } from 'node:timers/promises'
import { parseAddress } from '@shared/address/address'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ModbusClient } from './client'
import { TcpFrameReader, toRtuFrame, toTcpFrame } from './frames'
import { rtuFraming, tcpFraming } from './framing'
import { ModbusLine } from './line'
import { planReads } from './read-plan'

const hex = (text) => Buffer.from(text.replaceAll(' ', ''), 'hex')
const rtu = (pdu) => toRtuFrame({ unit: 0x11, pdu: hex(pdu) })

/** A line whose far end is a script: `respond(frame, listener, count)`. */
function scripted(framing, respond, timeoutMs = 300) {
  const wire = { sent: [], opened: 0 }
  const open = async (listener) => {
    wire.opened++
    const write = (frame) => {
      wire.sent.push(frame)
      void respond(frame, listener, wire.sent.length)
    }
    return { write, close: async () => {} }
  }
  return { wire, client: new ModbusClient(new ModbusLine(open, framing), 0x11, timeoutMs) }
}

describe('RTU', () => {
  // The standard's worked example of function 3, with its well-known CRCs.
  const REQUEST = hex('11 03 006B 0003 7687')
  const REPLY = hex('11 03 06 AE41 5652 4340 49AD')

  test('a reply is found behind noise and an echo, however it is cut into pieces', async () => {
    await fc.assert(
      fc.asyncProperty(
        fc.uint8Array({ maxLength: 12 }),
        fc.integer({ min: 1, max: 20 }),
        async (noise, size) => {
          const { client, wire } = scripted(rtuFraming(115_200), (frame, { onData }) => {
            const heard = Buffer.concat([frame, noise, REPLY])
            for (let at = 0; at < heard.length; at += size) onData(heard.subarray(at, at + size))
          })
          expect(await client.read('words', 0x6b, 3)).toEqual([0xae41, 0x5652, 0x4340])
          expect(wire.sent).toEqual([REQUEST])
        },
      ),
    )
  })

  test('no reply with a flipped bit is accepted', () => {
    for (let bit = 0; bit < 8 * REPLY.length; bit++) {
      const damaged = Buffer.from(REPLY)
      damaged[bit >> 3] ^= 1 << (bit & 7)
      expect(
        rtuFraming(19200)
          .begin({ unit: 0x11, pdu: REQUEST.subarray(1, -2) })
          .receive(damaged),
      ).toBeUndefined()
    }
  })

  test('two callers read at once: one request in flight, and each gets its own answer', async () => {
    let inFlight = 0
    const { client } = scripted(rtuFraming(19200), async (frame, { onData }) => {
      const alone = ++inFlight === 1
      await delay(5)
      inFlight--
      onData(rtu(`03 02 00 0${alone ? frame[3] : 0}`))
    })
    expect(await Promise.all([1, 2, 3].map((start) => client.read('words', start, 1)))).toEqual([
      [1],
      [2],
      [3],
    ])
  })

  test('a reply just after its time-out is not taken for the next answer', async () => {
    const { client } = scripted(rtuFraming(19200), async (_, { onData }, count) => {
      await delay(count === 1 ? 360 : 100)
      onData(rtu(`03 02 000${count}`))
    })
    await expect(client.read('words', 0, 1)).rejects.toMatchObject({ code: 'no-answer' })
    expect(await client.read('words', 5, 1)).toEqual([2])
  })

  test('the acknowledgement of another write is not a success', async () => {
    const { client } = scripted(rtuFraming(19200), (_, { onData }) => onData(rtu('06 0001 0004')), 20)
    await expect(client.write('words', 1, [3])).rejects.toMatchObject({ code: 'garbled' })
  })

  test('the adapter is unplugged: the call fails at once, and the next one reopens', async () => {
    const { client, wire } = scripted(rtuFraming(19200), (_, { onData, onClose }, count) =>
      count === 1 ? onClose() : onData(REPLY),
    )
    await expect(client.read('words', 0x6b, 3)).rejects.toMatchObject({ code: 'link-lost' })
    expect(await client.read('words', 0x6b, 3)).toHaveLength(3)
    expect(wire.opened).toBe(2)
  })
})

describe('TCP', () => {
  test('a reply with another transaction id is passed over', async () => {
    const { client, wire } = scripted(tcpFraming(), (_, { onData }) =>
      onData(hex('0101 0000 0005 11 03 02 0009' + '0001 0000 0005 11 03 02 0007')),
    )
    expect(await client.read('words', 10, 1)).toEqual([7])
    expect(wire.sent).toEqual([hex('0001 0000 0006 11 03 000A 0001')])
  })

  test('a bad header closes and reopens the connection', async () => {
    const { client, wire } = scripted(tcpFraming(), (_, { onData }, count) =>
      onData(count === 1 ? Buffer.from('HTTP/1.1 400') : hex('0002 0000 0004 11 01 01 05')),
    )
    await expect(client.read('bits', 0, 3)).rejects.toMatchObject({ code: 'garbled' })
    expect(await client.read('bits', 0, 3)).toEqual([1, 0, 1])
    expect(wire.opened).toBe(2)
  })

  test('messages survive any cutting of the stream', () => {
    const message = fc.record({
      transaction: fc.nat(0xffff),
      unit: fc.nat(255),
      pdu: fc.uint8Array({ minLength: 1, maxLength: 253 }).map(Buffer.from),
    })
    fc.assert(
      fc.property(fc.array(message), fc.integer({ min: 1, max: 40 }), (messages, size) => {
        const stream = Buffer.concat(messages.map((sent) => toTcpFrame(sent.transaction, sent)))
        const reader = new TcpFrameReader()
        const received = []
        for (let at = 0; at < stream.length; at += size)
          received.push(...reader.push(stream.subarray(at, at + size)))
        expect(received).toEqual(messages)
      }),
    )
  })
})

test('a read plan covers each address whole, within the Twido’s limits', () => {
  const address = fc
    .tuple(fc.constantFrom('M', 'MW', 'MD', 'MF'), fc.nat(400))
    .map(([kind, at]) => parseAddress(kind + at))
  fc.assert(
    fc.property(fc.array(address, { maxLength: 120, size: 'max' }), (addresses) => {
      const blocks = planReads(addresses)
      expect(blocks.flatMap((block) => block.addresses)).toHaveLength(addresses.length)
      for (const { table, start, count, addresses: inside } of blocks) {
        const ends = inside.map(({ kind, index }) => index + (kind === 'double' || kind === 'float' ? 2 : 1))
        expect([inside[0].index, Math.max(...ends)]).toEqual([start, start + count])
        expect(count).toBeLessThanOrEqual(table === 'bits' ? 128 : 125)
      }
    }),
  )
})
