import { expect, test } from 'vitest'
import { UsageError } from '../problem'
import { adapterLinkText, parseAdapterLink } from './adapter-link'
import { parseLink } from './link-spec'

test('an adapter’s link gives its port and bit rate', () => {
  expect(parseAdapterLink('slcan:/dev/ttyACM0')).toMatchObject({
    path: '/dev/ttyACM0',
    bitRate: 250_000,
    isPassive: false,
  })
  expect(parseAdapterLink('SLCAN:COM5?BITRATE=1M&baud=57600')).toMatchObject({
    bitRate: 1_000_000,
    baud: 57_600,
  })
  expect(parseAdapterLink('slcan:COM5', 125_000).bitRate).toBe(125_000)
  expect(parseAdapterLink(adapterLinkText('COM5', 500_000, true))).toMatchObject({
    bitRate: 500_000,
    isPassive: true,
  })
})

test.each([
  'slcan:',
  'rtu:COM3',
  'slcan:COM5?bitrate=250',
  'slcan:COM5?bitrate=fast',
  'slcan:COM5?unit=1',
  'slcan:COM5?mode=x',
])('"%s" is a usage error', (text) => expect(() => parseAdapterLink(text)).toThrow(UsageError))

test('a Modbus command says what an slcan link is', () => {
  expect(() => parseLink('slcan:/dev/ttyACM0?bitrate=250000')).toThrow(
    'a CAN adapter, which carries no Modbus',
  )
})
