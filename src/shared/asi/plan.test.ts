import { slavesOf, twidoWith } from '@test/support/asi'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { moveModule, removeModule } from '../hardware/rearrange'
import { checkController } from '../project/check-project'
import { formatProject, newProject, parseProject } from '../project/project'
import { ADDRESSES, parseSlaveAddress } from './address'
import { budgetOf } from './budget'
import { busesOf, channelsOf } from './buses'
import { catalogueWith } from './catalogue'
import { editBus, freeName } from './edits'
import { parseProfile } from './profile'
import { checkAsi } from './rules'
import { EMPTY_BUS } from './settings'
import { addressingList, entrySheet } from './sheets'

const projectOf = (controller) => ({ ...newProject(), controllers: [controller], loops: [] })
const numbered = (count, spell) => Array.from({ length: count }, (_, at) => spell(at + 1)).join(' ')
const FULL = numbered(31, (number) => `${number}A=7.A.7.E ${number}B`)

describe('channels come from the profile', () => {
  test.each([
    ['0.0.F.F', 'IA0 IA1 IA2 IA3'],
    ['1.1.F.F', 'IA0 IA1 IA2 QA3'],
    ['3.0.F.F', 'IA0 IA1 QA2 QA3'],
    ['7.F.F.F', 'IA0 IA1 IA2 IA3 QA0 QA1 QA2 QA3'],
    ['8.0.F.F', 'QA0 QA1 QA2 QA3'],
    ['B.0.F.F', 'IA2 IA3 QA0 QA1'],
    ['E.0.F.F', 'IA1 IA2 IA3 QA0 QA1 QA2 QA3'],
    ['7.A.7.E', 'IA0 IA1 IA2 IA3 QA0 QA1 QA2'],
    ['7.3.F.C', 'IWA0'],
    ['7.3.F.D', 'IWA0 IWA1'],
    ['7.3.F.F', 'IWA0 IWA1 IWA2 IWA3'],
    ['7.3.F.6', 'QWA0 QWA1 QWA2 QWA3'],
  ])('%s', (profile, channels) =>
    expect(
      channelsOf(1, { address: '1A', profile })
        .map(({ family, number }) => family + number)
        .join(' '),
    ).toBe(channels),
  )

  test('the guide’s own examples, and its 248 inputs and 186 outputs', () => {
    const names = (position, text) =>
      slavesOf(text).flatMap((slave) => channelsOf(position, slave).map(({ name }) => name))
    expect([...names(4, '1A=7.3.F.E'), ...names(2, '5B'), ...names(1, '12A')]).toEqual(
      expect.arrayContaining(['%IWA4.1A.0', '%QA2.5B.1', '%IA1.12A.2']),
    )
    expect(
      ['%IA', '%QA'].map((family) => names(1, FULL).filter((name) => name.startsWith(family)).length),
    ).toEqual([248, 186])
  })
})

test.each([
  ['7.f.f.f', '7.F.F.F'],
  ['7FFE', '7.F.F.E'],
  ['S-7.A.E', '7.A.7.E'],
  [' s 3.0 ', '3.0.F.F'],
  ['S-7.3.D', '7.3.F.D'],
  ['7', undefined],
  ['7.G.F.F', undefined],
  ['7.F.F.F.F', undefined],
])('the profile "%s"', (text, profile) => expect(parseProfile(text)).toBe(profile))

test('any typed text gives an address and a profile that a project can hold, or none', () => {
  fc.assert(
    fc.property(fc.stringMatching(/^[ sS\-./0-9abfgAB]{0,9}$/), (text) => {
      expect([...ADDRESSES, undefined]).toContain(parseSlaveAddress(text))
      expect(parseProfile(text) ?? '0.0.0.0').toMatch(/^[0-9A-F](\.[0-9A-F]){3}$/)
    }),
  )
  expect(['03b', '3/B', '31', '32A'].map(parseSlaveAddress)).toEqual(['3B', '3B', '31A', undefined])
})

describe('`check` reports each planning rule, in a file that still opens', () => {
  test.each([
    [
      'a standard slave blocks its B address',
      '4A 4B',
      /error .*slave 4B: The standard slave at 4A blocks 4B/,
    ],
    ['a B address needs ID code A', '4B=7.0.F.F', /error .*slave 4B: Only an extended slave/],
    [
      'at most 31 standard slaves',
      `${numbered(31, (number) => `${number}A`)} 0A`,
      /error .*at most 31 standard or 62 extended.* 32 and 0/,
    ],
    ['at most 62 extended slaves', `${FULL} 0B`, /error .*at most 31 standard or 62 extended.* 0 and 63/],
    [
      'at most 7 analog slaves',
      numbered(8, (number) => `${number}A=7.3.F.D`),
      /error .*at most 7 analog slaves, and this has 8/,
    ],
    ['no S-7.4', '1A=7.4.F.D', /error .*does not support S-7\.4/],
    ['no IO code F', '1A=F.F.F.F', /error .*IO code F/],
    ['nothing at address 0', '0A', /error .*slave 0A: Address 0/],
    ['no duplicates', '9B 9B', /error .*both have address 9B/],
    ['an M4 profile', '1A=7.A.7.7', /warning .*needs an M4 master/],
    ['the supply', { slaves: FULL }, /warning .*about 4\.09 A, and its supply gives 2\.4 A/],
    ['the cable', { slaves: '1A', cableMetres: 201, repeaters: 1 }, /error .*past the 200 m/],
    ['the drop', { slaves: FULL, cableMetres: 100 }, /warning .*drops about 5\.44 V/],
  ])('%s', (_, plan, message) => {
    const project = parseProject(formatProject(projectOf(twidoWith({ 2: plan }))), 'f')
    const findings = checkController(project, project.controllers[0])
    expect(findings.map((each) => `${each.severity} ${each.where}: ${each.message}`)).toContainEqual(
      expect.stringMatching(message),
    )
  })

  test('three parameter bits on an extended slave, 13 characters in a name, and a master for the plan', () => {
    const controller = twidoWith({ 1: '1B' })
    Object.assign(controller.asi[1].slaves[0], { parameter: 8, name: 'FOURTEEN_CHARS' })
    expect(checkAsi(controller).map(({ message }) => message)).toEqual([
      expect.stringMatching(/0 to 7/),
      expect.stringMatching(/13 characters/),
    ])
    expect(checkAsi({ ...controller, modules: [] })[0].message).toMatch(/position 1 has no TWDNOI10M3/)
  })

  test('the program names only channels that are planned', () => {
    const program = { name: 'p', listing: ['LD %IA1.1B.3', 'ST %QA1.1B.3'] }
    const project = projectOf(twidoWith({ 1: '1B' }, { program }))
    expect(checkController(project, project.controllers[0])).toMatchObject([
      { where: '%QA1.1B.3', message: expect.stringMatching(/^Line 2 uses it/) },
    ])
  })

  test('a full bus, seven analog slaves and the catalogue break none', () => {
    const catalogue = catalogueWith().map(({ profile }, at) => `${at + 1}A=${profile}`)
    for (const slaves of [
      FULL,
      numbered(31, (number) => `${number}A`),
      numbered(7, (number) => `${number}A=7.3.F.D`),
      catalogue.join(' '),
    ])
      expect(checkAsi(twidoWith({ 1: slaves })).filter(({ severity }) => severity === 'error')).toEqual([])
  })
})

test('the budget gives the published figures', () => {
  const budget = (slaves, rest) => budgetOf({ ...EMPTY_BUS, slaves: slavesOf(slaves), ...rest })
  const standard = numbered(31, (number) => `${number}A`)
  expect(
    [budget('1A'), budget(standard), budget(FULL)].map(({ longestMs }) => Math.round(longestMs)),
  ).toEqual([3, 5, 10])
  // Murrelektronik's worked example: 31 slaves of 65 mA along 100 m.
  const drops = [0.75, 1.5, 2.5].map(
    (crossSectionMm2) => budget(standard, { cableMetres: 100, crossSectionMm2 }).dropVolts,
  )
  ;[5.4, 2.7, 1.6].forEach((volts, at) => {
    expect(drops[at] / volts).toBeCloseTo(1, 1)
  })
})

describe('edits', () => {
  const controller = twidoWith(
    { 1: '2A 12A', 3: '2A' },
    {
      symbols: ['%IA1.2A.0', '%IA1.12A.0', '%IA3.2A.0'].map((address, at) => ({
        address,
        symbol: `S${at}`,
        comment: '',
      })),
      program: { name: 'p', listing: ['LD %ia1.2a.0', '[ASI_CMD3 %MW0:2]'] },
    },
  )
  const project = projectOf(controller)
  const addresses = ({ symbols }) => symbols.map(({ address }) => address)

  test('a slave takes its symbols and the program’s lines along, and no other’s', () => {
    const [moved] = editBus(project, controller, 1, { kind: 'move', from: '2A', to: '7A' }).controllers
    expect(addresses(moved)).toEqual(['%IA1.7A.0', '%IA1.12A.0', '%IA3.2A.0'])
    expect(moved.program.listing[0]).toBe('LD %ia1.7A.0')
    expect(
      addresses(editBus(project, controller, 1, { kind: 'remove', address: '2A' }).controllers[0]),
    ).toEqual(['%IA1.12A.0', '%IA3.2A.0'])
  })

  test('a plan moves and goes with its master', () => {
    const [moved] = moveModule(project, controller, 3, 1).controllers
    expect(busesOf(moved).map(({ position, slaves }) => [position, slaves.length])).toEqual([
      [1, 1],
      [2, 2],
    ])
    expect(moved.program.listing).toEqual(['LD %ia2.2a.0', '[ASI_CMD1 %MW0:2]'])
    expect(removeModule(project, controller, 1).controllers[0].asi).toEqual({ 2: controller.asi[3] })
  })

  test('no run of edits leads to a plan with an error', () => {
    const address = fc.constantFrom(...ADDRESSES.slice(0, 22))
    const profile = fc.constantFrom('7.0.F.F', '7.A.7.E', '7.3.F.D', '7.3.F.6', '7.4.F.F')
    const edit = fc.oneof(
      fc.tuple(address, profile).map(([at, kind]) => ({ kind: 'add', slaves: slavesOf(`${at}=${kind}`) })),
      fc.record({ kind: fc.constant('move'), from: address, to: address }),
      fc.record({ kind: fc.constant('change'), address, changes: fc.record({ profile }) }),
    )
    fc.assert(
      fc.property(fc.array(edit, { minLength: 60, maxLength: 90 }), (edits) => {
        let latest = controller
        for (const each of edits) {
          try {
            latest = editBus(project, latest, 1, each).controllers[0]
          } catch (error) {
            expect(error.code).toBe('usage')
          }
        }
        expect(checkAsi(latest)).toEqual([])
      }),
      { numRuns: 30 },
    )
  })

  test('a copy’s name counts on, within 13 characters', () => {
    const taken = ['BELT_1', 'BELT_2', 'THIRTEEN_CHAR'].map((name) => ({ name }))
    expect(['BELT_1', 'THIRTEEN_CHAR', 'FAN'].map((name) => freeName(name, taken))).toEqual([
      'BELT_3',
      'THIRTEEN_CH_2',
      'FAN',
    ])
  })
})

test('a comment cannot add a row to a sheet', () => {
  const controller = twidoWith({ 1: '3A' })
  controller.asi[1].slaves[0].comment = 'one\n4A   two'
  for (const write of [entrySheet, addressingList])
    expect(write(controller, busesOf(controller)[0])).toMatch(/one 4A two$/m)
})
