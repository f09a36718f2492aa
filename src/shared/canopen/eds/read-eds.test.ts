import { edsWith, exampleEds, pdoSections, variable } from '@test/support/eds'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { FerruleError } from '../../problem'
import { decodeValue } from '../data-types'
import { defaultPdos } from '../pdo'
import { MAX_EDS_BYTES } from './description'
import { dictionaryOf } from './dictionary-of'
import { readEds } from './read-eds'
import { summarise } from './summary'

const read = (...sections) => readEds(edsWith(...sections), 'device.eds')
const entryOf = (dataType, fields) =>
  dictionaryOf(read(variable('2000', dataType, 'rw', fields)), 5).find(0x2000, 0)
const valueIn = (entry) => entry.initial && decodeValue(entry.dataType, entry.initial)
const defaultOf = (dataType, DefaultValue) => valueIn(entryOf(dataType, { DefaultValue }))
const addresses = ({ entries }) => entries.map(({ index, subIndex }) => `${index.toString(16)}:${subIndex}`)

describe('$NODEID+0x180, 0x180+$NodeID, a bare $NODEID: all evaluate, in any letter case', () => {
  test.each([
    ['$NODEID+0x180', 0x185],
    ['0x180+$NodeID', 0x185],
    ['$nodeid + 384', 0x185],
    ['$NODEID', 5],
    ['$NODEID+0x80000000+0x200', 0x8000_0205],
    ['0X180+$NODEID ; TPDO', 0x185],
  ])('%s', (text, value) => expect(defaultOf(7, text)).toBe(value))
})

describe('octal numbers, negative hexadecimal limits, empty values: read by the data type', () => {
  test('a leading zero is octal, with a warning where that matters', () => {
    const description = read(variable('2000', 5, 'rw', { DefaultValue: '010', LowLimit: '001' }))
    expect(valueIn(dictionaryOf(description, 1).find(0x2000, 0))).toBe(8)
    expect(description.warnings).toEqual([{ line: 8, message: expect.stringContaining('octal: 8') }])
    expect(defaultOf(9, '010')).toBe('010')
    expect(defaultOf(5, '09')).toBe(9)
  })

  test.each([
    [2, '0x80', '0x7F', -128, 127],
    [3, '0xFFFF8000', '-0x10', -32768, -16],
    [4, '0x80000000', '0xFFFFFFFF', -(2 ** 31), -1],
    [0x15, '0x8000000000000000', '5', -(2n ** 63n), 5n],
    [6, '0x8000', '0xFFFF', 32768, 65535],
    [8, '-1,5', '0x40C80000', -1.5, 6.25],
    [6, '0', '0', undefined, undefined],
    [6, '', '', undefined, undefined],
  ])('type %i from %s to %s', (dataType, LowLimit, HighLimit, low, high) => {
    expect(entryOf(dataType, { LowLimit, HighLimit })).toMatchObject({ low, high })
  })

  test('an empty value is no value, and one that does not fit is left out with its line', () => {
    expect(defaultOf(6, '')).toBeUndefined()
    for (const text of ['256', 'see the manual']) {
      expect(defaultOf(5, text)).toBeUndefined()
      expect(read(variable('2000', 5, 'rw', { DefaultValue: text })).warnings).toMatchObject([{ line: 8 }])
    }
  })
})

describe('repeated keys or sections, # comments, 1A00sub1 in any case: read, with a warning where a choice was made', () => {
  test('the later of two keys stands', () => {
    const description = read(variable('2000', 5, 'rw', { DefaultValue: 1 }), 'defaultvalue=2', 'DataType=5')
    expect(valueIn(dictionaryOf(description, 1).entries[0])).toBe(2)
    expect(description.warnings).toEqual([{ line: 9, message: expect.stringContaining('also on line 8') }])
  })

  test('two sections are merged', () => {
    const description = read(variable('2000', 5), '[2000]', 'PDOMapping=1')
    expect(description.entries).toMatchObject([{ dataType: 5, isMappable: true }])
    expect(description.warnings).toEqual([{ line: 8, message: expect.stringContaining('also on line 4') }])
  })

  test('# opens a comment, except within a name', () => {
    const { entries, warnings } = read(
      '# note',
      '[2000] # first',
      'ParameterName=Input #1',
      'DataType=6 # U16',
      'AccessType=RO # x',
    )
    expect(entries).toMatchObject([{ name: 'Input #1', dataType: 6, access: 'ro' }])
    expect(warnings).toMatchObject([{ line: 4 }])
  })

  test.each(['1A00sub1', '1a00SUB1', '1A00Sub01', ' 1a00 sub 1 '])('[%s]', (name) => {
    expect(addresses(read('[1A00]', variable(name, 7)))).toEqual(['1a00:1'])
  })
})

describe('CompactSubObj, CompactPDO, modular devices, dummy mappings: expanded', () => {
  test('CompactSubObj', () => {
    const text = edsWith(
      variable('2000', 6, 'rw', { CompactSubObj: 3, DefaultValue: 7 }),
      '[2000Name]\nNrOfEntries=1\n2=Speed',
      '[2000Value]\n3=9',
    )
    const { entries } = dictionaryOf(readEds(text, 'device.dcf'), 1)
    expect(entries.map((entry) => [entry.name, entry.access, valueIn(entry)])).toEqual([
      ['Number of entries', 'ro', 3],
      ['Object 2000 1', 'rw', 7],
      ['Speed', 'rw', 7],
      ['Object 2000 3', 'rw', 9],
    ])
  })

  test('CompactPDO', () => {
    const description = read('CompactPDO=0x07\nNrOfRXPDO=1\nNrOfTXPDO=5', pdoSections(0x1801, '0x2F0'))
    const pdos = defaultPdos(dictionaryOf(description, 5))
    expect(pdos.map(({ cobId }) => cobId)).toEqual([0x205, 0x185, 0x2f0, 0x385, 0x485, 0x8000_0000])
    expect(pdos[1]).toMatchObject({ inhibit100us: 0, eventTimerMs: undefined, mapping: [] })
  })

  test('modular devices', () => {
    const description = read(
      variable('1000', 7),
      '[M1ModuleInfo]\nProductName=Two analog inputs',
      variable('M1Fixed6423', 1),
      variable('M1SubExt6401', 3, 'ro', { Count: 2, ObjExtend: 3 }),
      '[M2ModuleInfo]\nProductName=Four inputs',
      variable('M2SubExt6000', 5, 'ro', { Count: '0;4' }),
      '[ConnectedModules]\nNrOfEntries=1\n1=2',
    )
    expect(addresses(dictionaryOf(description, 1))).toEqual(['1000:0', '6000:0', '6000:1'])
    // Twelve bits need two bytes, and the fourth analog input goes on in the next index.
    const full = dictionaryOf(description, 1, { modules: [2, 1, 2, 1, 2] })
    expect(addresses(full).join(' ')).toBe(
      '1000:0 6000:0 6000:1 6000:2 6401:0 6401:1 6401:2 6401:3 6402:0 6402:1 6423:0',
    )
    expect([0x6000, 0x6401, 0x6402].map((index) => valueIn(full.find(index, 0)))).toEqual([2, 3, 1])
  })

  test('dummy mappings', () => {
    const description = read(
      '[DummyUsage]\nDummy0005=1\nDummy0007=0',
      pdoSections(0x1400, '0x201', ['0x00060010']),
    )
    const dictionary = dictionaryOf(description, 1)
    expect(dictionary.entries.filter(({ index }) => index < 0x20).map(({ name }) => name)).toEqual([
      'Dummy UNSIGNED8',
      'Dummy UNSIGNED16',
    ])
    expect(defaultPdos(dictionary)[0].mapping).toEqual([{ index: 6, subIndex: 0, bits: 16 }])
    expect(description.warnings).toEqual([])
  })
})

describe('an EtherNet/IP or DeviceNet .eds: refused by name', () => {
  const cip = '$ A comment\n[File]\n  DescText = "A drive";\n[Device]\n  VendCode = 1;\n'
  test.each([
    [`${cip}[Device Classification]\n  Class1 = EtherNetIP;`, 'is an EtherNet/IP EDS'],
    [`${cip}[IO_Info]\n  Default = 1;`, 'is a DeviceNet EDS'],
    [cip, 'is an EtherNet/IP or DeviceNet EDS'],
    ['<?xml version="1.0"?>\n<ISO15745ProfileContainer>', 'is an XML device description'],
    ['\n<!DOCTYPE html><html>', 'is a web page'],
    ['', 'describes no objects'],
  ])('%#', (text, words) => expect(() => readEds(text, 'drive.eds')).toThrow(words))
})

test('ParameterValue wins in a DCF only', () => {
  const text = edsWith(variable('2000', 5, 'rw', { DefaultValue: 1, ParameterValue: 2 }))
  const valueAs = (name) => valueIn(dictionaryOf(readEds(text, name), 1).entries[0])
  expect([valueAs('a.eds'), valueAs('a.DCF')]).toEqual([1, 2])
  expect(readEds(text, 'a.eds').warnings[0].message).toContain('rename the file to .dcf')
})

test('a mapping has the entries that its count’s limit allows, unless it is read-only', () => {
  const coupler = (access) =>
    read('[1A00]', variable('1A00sub0', 5, access, { HighLimit: 3 }), variable('1A00sub1', 7))
  expect(addresses(dictionaryOf(coupler('rw'), 1))).toEqual(['1a00:0', '1a00:1', '1a00:2', '1a00:3'])
  expect(coupler('rw').warnings).toMatchObject([{ line: 5 }])
  expect(addresses(dictionaryOf(coupler('ro'), 1))).toEqual(['1a00:0', '1a00:1'])
})

test('says that a file is cut short', () => {
  const text = exampleEds('example-drive.eds')
  const { warnings } = readEds(text.slice(0, text.indexOf('[6502]')), 'drive.eds')
  expect(warnings.map(({ message }) => message)).toContain(
    'Object 6502 is listed but not described. The file may be incomplete.',
  )
})

test('refuses a file past the limits before it expands anything', () => {
  expect(() => readEds(' '.repeat(MAX_EDS_BYTES + 1), 'big.eds')).toThrow('larger than the limit of 16 MB')
  const arrays = Array.from({ length: 800 }, (_, at) => `[${(0x2000 + at).toString(16)}]\nCompactSubObj=254`)
  expect(() => read(...arrays)).toThrow('more than the limit of 200,000 entries')
})

test('lists no more than 500 warnings, and says so', () => {
  const { warnings } = read(variable('2000', 5), 'junk\n'.repeat(2000))
  expect(warnings).toHaveLength(501)
  expect(warnings.at(-1).message).toContain('Only the first 500')
})

describe('properties', () => {
  const text = exampleEds('example-io.eds')
  const lines = text.split('\n')
  const factsOf = (source) => ({ ...summarise(readEds(source, 'io.eds'), 9), warnings: [] })

  test('line ends, spacing, letter case, comments and the order of sections change nothing', () => {
    const blocks = text.split('\n\n')
    const style = fc.record({
      order: fc.shuffledSubarray(blocks, { minLength: blocks.length }),
      end: fc.constantFrom('\n', '\r\n', '\r', ' \t\n\n', ' ; note\n', '\n# note\n'),
      equals: fc.constantFrom('=', ' = ', '\t=\t'),
      spell: fc.constantFrom('toUpperCase', 'toLowerCase', 'toString'),
    })
    const expected = factsOf(text)
    fc.assert(
      fc.property(style, ({ order, end, equals, spell }) => {
        const restyled = order
          .join('\n')
          .replace(/^[^=\n]+/gm, (key) => key[spell]())
          .replaceAll('=', equals)
          .replaceAll('\n', end)
        expect(factsOf(restyled)).toEqual(expected)
      }),
      { numRuns: 40 },
    )
  })

  test('a damaged file is read or refused in words, and its warnings name its own lines', () => {
    const junk = fc.oneof(
      fc.string(),
      fc.constantFrom('-1', '0x', '1e99', '99999999999999999999999', '$NODEID-9', '0;300', 'Infinity'),
    )
    const key = fc.constantFrom(
      'CompactSubObj',
      'CompactPDO',
      'NrOfTXPDO',
      'DataType',
      'DefaultValue',
      'LowLimit',
      'Granularity',
      '[',
      '',
    )
    const damage = fc.array(fc.tuple(fc.nat(lines.length - 1), key, junk), { maxLength: 60 })
    fc.assert(
      fc.property(damage, (changes) => {
        const damaged = [...lines]
        for (const [at, name, value] of changes) damaged[at] = `${name}=${value}`
        try {
          const description = readEds(damaged.join('\n'), 'io.dcf')
          defaultPdos(dictionaryOf(description, 127))
          expect(
            summarise(description, 127).warnings.every(({ line }) => line >= 1 && line <= lines.length),
          ).toBe(true)
        } catch (error) {
          if (!(error instanceof FerruleError)) throw error
        }
      }),
      { numRuns: 100 },
    )
  })
})
