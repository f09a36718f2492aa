import fc from 'fast-check'
import { expect, test } from 'vitest'
import { UsageError } from '../problem'
import { deviceKey, parseLink } from './link-spec'

test('the defaults are port 502, 19200 8N1 and unit 1', () => {
  expect(parseLink('tcp://plc')).toEqual({ kind: 'tcp', host: 'plc', port: 502, unit: 1, timeoutMs: 1000 })
  expect(parseLink('rtu:COM3')).toMatchObject({
    path: 'COM3',
    baud: 19200,
    parity: 'none',
    stopBits: 1,
    unit: 1,
  })
})

test('a serial path keeps its case and its colons', () => {
  const path = '/dev/serial/by-path/pci-0000:00:14.0-USB'
  expect(parseLink(`rtu:${path}?parity=EVEN&timeout=250`)).toMatchObject({
    path,
    parity: 'even',
    timeoutMs: 250,
  })
})

test.each([
  '',
  'COM3',
  'tcp://',
  'tcp://a:0',
  'rtu:COM3?unit=0',
  'rtu:COM3?buad=9600',
  'rtu:COM3?parity=x',
  'ftp://a',
])('"%s" is a usage error', (text) => expect(() => parseLink(text)).toThrow(UsageError))

test('one device has one key, however its link is spelled', () => {
  expect(deviceKey(parseLink('tcp://LOCALHOST?timeout=50'))).toBe(
    deviceKey(parseLink('tcp://127.0.0.1:502?unit=1')),
  )
  expect(deviceKey(parseLink('rtu:COM3?unit=2'))).not.toBe(deviceKey(parseLink('rtu:COM3')))
})

test('every valid endpoint reads back', () => {
  fc.assert(
    fc.property(fc.ipV4(), fc.integer({ min: 1, max: 65535 }), fc.nat(255), (host, port, unit) => {
      expect(parseLink(`tcp://${host}:${port}?unit=${unit}`)).toMatchObject({ host, port, unit })
    }),
  )
})
