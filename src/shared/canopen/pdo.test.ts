import { objects } from '@test/support/can'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { bytesOf } from './data-types'
import { createDictionary, formatObject, hexDigits } from './dictionary'
import {
  canChange,
  canIdOf,
  defaultPdos,
  describeCobId,
  isEnabled,
  mappedObjectOf,
  mappingEntryOf,
  pdoAt,
  pdoDifferences,
  pdoWrites,
} from './pdo'

const entry = (index, subIndex, value, access = 'rw') => ({
  index,
  subIndex,
  access,
  dataType: 7,
  initial: value === undefined ? undefined : bytesOf(value, 4),
})
const device = ({ cobId = 0x185, access = 'rw' } = {}) =>
  createDictionary(5, [
    entry(0x1800, 1, cobId),
    entry(0x1800, 2, 255),
    entry(0x1800, 3, 0),
    entry(0x1a00, 0, 1, access),
    entry(0x1a00, 1, 0x60410010, access),
    entry(0x1a00, 2, 0, access),
  ])
const writesFor = (dictionary, change) => {
  const [held] = defaultPdos(dictionary)
  return pdoWrites({ ...held, ...change }, dictionary, held).map(
    (write) => `${formatObject(write)}=${hexDigits(write.value, 2 * write.size)}`,
  )
}

test('a mapping is written in the safe order, with its timing set while it is disabled', () => {
  expect(writesFor(device(), { inhibit100us: 100, mapping: objects(0x60440010, 0x60640020) })).toEqual([
    '1800:01=80000185',
    '1800:03=0064',
    '1A00:00=00',
    '1A00:01=60440010',
    '1A00:02=60640020',
    '1A00:00=02',
    '1800:01=00000185',
  ])
})

test('what already agrees, or is read-only, is not written', () => {
  expect(writesFor(device(), {})).toEqual([])
  expect(writesFor(device(), { cobId: 0x80000185 })).toEqual(['1800:01=80000185'])
  expect(writesFor(device({ cobId: 0x80000185 }), { cobId: 0x186 })).toEqual(['1800:01=00000186'])
  expect(canChange(device({ access: 'ro' }), { direction: 'tpdo', number: 1 }, 'mapping')).toBe(false)
  expect(writesFor(device({ access: 'const' }), { mapping: [] })).toEqual([])
})

test('COB-ID flag bits: bit 31 means disabled, bit 30 is kept as read, bit 29 means a 29-bit id', () => {
  expect([0x185, 0x40000185, 0x80000185].map(isEnabled)).toEqual([true, true, false])
  expect([0xc0000185, 0x20012345, 0x00012345].map(canIdOf)).toEqual([0x185, 0x12345, 0x345])
  expect(describeCobId(0xa0012345)).toBe('00012345h (29 bits), disabled')
  expect(writesFor(device({ cobId: 0x40000185 }), { cobId: 0x190 })).toEqual([
    '1800:01=C0000185',
    '1800:01=40000190',
  ])
  expect(writesFor(device(), { cobId: 0x60000185 })).toEqual(['1800:01=80000185', '1800:01=20000185'])
  const [held] = defaultPdos(device({ cobId: 0x40000185 }))
  expect(pdoDifferences({ ...held, cobId: 0x185 }, held)).toEqual([])
})

test('a PDO with no COB-ID in its file takes CiA 301’s', () => {
  const dictionary = createDictionary(
    5,
    [0x1400, 0x1403, 0x1404, 0x1801].map((index) => entry(index, 1)),
  )
  expect(defaultPdos(dictionary).map(({ cobId }) => cobId)).toEqual([0x205, 0x505, 0x80000000, 0x285])
  expect([0x13ff, 0x15ff, 0x1600, 0x1bff, 0x1c00].map(pdoAt)).toEqual([
    undefined,
    { direction: 'rpdo', number: 512, isMapping: false },
    { direction: 'rpdo', number: 1, isMapping: true },
    { direction: 'tpdo', number: 512, isMapping: true },
    undefined,
  ])
})

test('differences are given in words, and a PDO that is out of use has none', () => {
  const [held] = defaultPdos(device())
  expect(pdoDifferences({ ...held, inhibit100us: 25, mapping: objects(0x60440010) }, held)).toMatchObject([
    { field: 'inhibit100us', planned: '2.5 ms', found: '0 ms' },
    { field: 'mapping', planned: '6044:00/16', found: '6041:00/16' },
  ])
  expect(pdoDifferences({ ...held, mapping: [] }, { ...held, cobId: 0x80000000 })).toEqual([])
})

test('every mapping entry reads back', () => {
  fc.assert(fc.property(fc.nat(2 ** 32 - 1), (value) => mappingEntryOf(mappedObjectOf(value)) === value))
})
