import { linesOf, plc } from '@test/support/plc'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { BASE_REFERENCES, baseOf } from '../controllers/bases'
import { modelOf, PROFILES } from '../controllers/profiles'
import { checkAgainstGuide } from '../il/guide-rules'
import { parseProgram } from '../il/parse/parse'
import { referencesOf, wordsOf } from '../il/references'
import { quickStartLoop } from '../pid/settings/new-loop'
import { reviewAgent } from './findings'
import { programOf } from './for-program'
import { AT, COMMAND, PART_NAMES } from './layout'
import { agentListing, describePlace, withAgent } from './listing'
import { planAgent } from './plan'
import { extremeCorrection, weeklySeconds } from './upkeep'

const PROJECT = { loops: [quickStartLoop('plc')], watchTables: [] }

const MASTERS = ['TWDNOI10M3', 'TWDNCO1M', 'TWDNOI10M3'].map((reference) => ({ reference }))

function agentFor({ base = 'TWDLCAE40DRF', program, modules, ...settings } = {}) {
  const controller = {
    id: 'plc',
    profile: base.startsWith('TM') ? 'm221' : 'twido',
    base,
    modules,
    program: program && { listing: linesOf(program) },
    agent: { start: 128, tag: 7, parts: PART_NAMES, mirror: [], reservedOutputs: [], ...settings },
  }
  const plan = planAgent(PROJECT, controller)
  const own = programOf(controller)
  return {
    plan,
    own,
    parsed: parseProgram(agentListing(plan), controller.profile),
    review: reviewAgent(PROJECT, controller, plan, own),
    run: () => plc(withAgent(own, plan).join('\n'), { words: 400 }),
  }
}

/** Fills the mailbox of an agent at %MW128, as one Modbus write would. */
function request(controller, command, args, ticket = controller.get(`%MW${128 + AT.nextTicket}`)) {
  const words = [COMMAND[command], ...Array.from({ length: 7 }, (_, at) => args[at] ?? 0), 99, ticket]
  return controller.set(Object.fromEntries(words.map((word, at) => [`%MW${128 + AT.command + at}`, word])))
}

describe('the listing', () => {
  const mirror = [
    '%I1.3',
    '%Q2.0',
    '%IW3.0',
    '%QW3.0',
    '%TM1.V',
    '%TM1.P',
    '%SW0',
    '%S18',
    '%QA1.5B.1',
    '%IWCD2.0.2',
  ]

  test.each(BASE_REFERENCES.twido)('uses only what the guide allows on a %s', (base) => {
    const { parsed } = agentFor({ base, mirror, modules: MASTERS })
    expect(parsed.faults).toEqual([])
    expect(checkAgainstGuide(parsed, baseOf(base), modelOf(PROFILES.twido, base))).toEqual([])
  })

  test('the check against the guide can fail', () => {
    const program = parseProgram(linesOf('LD %I0.6; [%MW0 := %MW1 + %MW2[%MW3]]'))
    expect(checkAgainstGuide(program, baseOf('TWDLCAA10DRF'), undefined)).toHaveLength(2)
  })

  test.each(BASE_REFERENCES.m221)('parses in the dialect of a %s', (base) =>
    expect(agentFor({ base, mirror }).parsed.faults).toEqual([]),
  )

  test('any choice of parts stays inside its block, but for the loop that it guards', () => {
    const choices = fc.record({
      base: fc.constantFrom(...BASE_REFERENCES.twido, ...BASE_REFERENCES.m221),
      start: fc.integer({ min: 100, max: 1300 }),
      parts: fc.subarray(PART_NAMES),
      modules: fc.subarray(MASTERS),
      mirror: fc.subarray(mirror),
    })
    fc.assert(
      fc.property(choices, (settings) => {
        const { parsed, plan } = agentFor(settings)
        const outside = parsed.instructions
          .flatMap(referencesOf)
          .flatMap((reference) => wordsOf(reference) ?? [])
          .filter((word) => word < plan.start || word >= plan.start + plan.size)
        expect(parsed.faults).toEqual([])
        expect(new Set(outside)).toEqual(new Set(settings.parts.includes('tuning') ? [0, 15, 17, 18] : []))
      }),
      { numRuns: 60 },
    )
  })

  test('an output that the program gives to a pulse block is never named', () => {
    const { parsed } = agentFor({ program: 'BLK %PWM1; LD %M0; IN; END_BLK', reservedOutputs: [0] })
    const outputs = parsed.instructions
      .flatMap(referencesOf)
      .filter(({ variable }) => variable.family === 'Q')
    expect(Math.min(...outputs.map(({ variable }) => variable.number))).toBe(2)
  })

  test('the layout of version 1 stays put, as agents outlive the Ferrule that made them', () => {
    const running = agentFor({ program: 'END' }).run().set({ '%I0.2': 1, '%I0.17': 1 }).scan(3)
    // "FERR", the version, the tag, the heartbeat, both words of inputs, and %SW6.
    expect(
      running.all('%MW128', '%MW129', '%MW130', '%MW131', '%MW137', '%MW147', '%MW148', '%MW154'),
    ).toEqual([0x4645, 0x5252, 1, 7, 3, 4, 2, 3])
    expect([AT.command, AT.ticket, AT.nextTicket, AT.holdLeft, AT.page]).toEqual([58, 67, 68, 71, 78])
  })
})

test('a rack’s masters change no agent that was made before they could be commanded', () => {
  const controller = { id: 'plc', profile: 'twido', base: 'TWDLCAE40DRF', modules: MASTERS }
  expect(planAgent(PROJECT, controller)).toMatchObject({ hash: 24990, size: 101, masters: [] })
})

describe('in a program', () => {
  test('it leaves %S17, %S18 and %S20 clear while its counters wrap', () => {
    const running = agentFor({ program: 'END' }).run()
    running.machine.options.cycleMs = 100
    running.scan(34_000)
    expect(running.all('%S17', '%S18', '%S20')).toEqual([0, 0, 0])
  })

  test('a request that arrives twice runs once', () => {
    const program = 'LD [%TM1.P = 77]; [INC %MW50]; [%TM1.P := 5]; END'
    const { plan, run } = agentFor({ program, mirror: ['%TM1.P'] })
    const running = run().scan(2)
    const ticket = running.get(`%MW${128 + AT.nextTicket}`)
    for (let times = 0; times < 2; times++)
      request(running, 'set', [plan.extras[0].target, 77], ticket).scan(5)
    expect(running.get('%MW50')).toBe(1)
    expect(request(running, 'set', [plan.extras[0].target, 77]).scan(5).get('%MW50')).toBe(2)
  })

  test('an override beats the program’s own write, and ends on time, even in a latch', () => {
    const running = agentFor({ program: 'LD 0; ST %Q0.0; LD %Q0.1; ST %Q0.1; END' }).run().scan(2)
    request(running, 'hold', [0, 20, 0b11, 0, ~0b11]).scan(185)
    expect(running.all('%Q0.0', '%Q0.1')).toEqual([1, 1])
    expect(running.scan(17).all('%Q0.0', '%Q0.1')).toEqual([0, 0])
  })

  test('a request that waited through a stop is dropped', () => {
    const running = agentFor({ program: 'END' }).run().scan(2)
    running.machine.stop()
    request(running, 'hold', [0, 20, 1, 0, ~1]).scan(2)
    running.machine.run()
    expect(running.scan(3).get('%Q0.0')).toBe(0)
  })

  test('it goes before END and the subroutines, and after a Grafcet in its POST', () => {
    expect(describePlace(agentFor({ program: 'LD 1; SR0; END; SR0:; LD 1; ST %M0; RET' }).own)).toMatch(
      /before the END on line 3/,
    )
    const grafcet = agentFor({ program: '=*= 1; LD %M0; # 2; -*- 2; LD %M1; # 1' })
    expect(grafcet.run().scan(4).get('%MW137')).toBe(4)
  })

  test.each([
    ['with', (lines) => lines],
    ['without', (lines) => lines.filter((line) => !line.startsWith('(*'))],
  ])('an earlier agent %s its comments is replaced, and is no clash', (_, edited) => {
    const first = agentFor({ program: 'LD %M0; ST %M1; END' })
    const second = agentFor({ program: edited(withAgent(first.own, first.plan)).join('\n'), parts: [] })
    expect(second.review.findings).toEqual([])
    expect(withAgent(second.own, second.plan)).toEqual([
      'LD %M0',
      'ST %M1',
      ...agentListing(second.plan),
      'END',
    ])
  })
})

describe('clashes are found first', () => {
  test.each([
    ['a word', 'LD 1; [%MW130 := 1]', /%MW130 \(line 2\)/, 140],
    ['a word’s bit', 'LD %MW200:X3; ST %M0', /%MW200 \(line 1\)/, 210],
    ['the high half of a double word', 'LD 1; [%MD127 := 1]', /%MW127 to %MW128/, 130],
    ['the end of a table', 'LD 1; [%MW100:50 := 0]', /%MW100 to %MW149/, 150],
  ])('%s', (_, program, place, freeStart) => {
    const { review } = agentFor({ program })
    expect(review).toMatchObject({
      freeStart,
      findings: [{ level: 'blocker', title: expect.stringMatching(place) }],
    })
    expect(agentFor({ program, start: freeStart }).review.findings).toEqual([])
  })

  test('a loop’s own words', () =>
    expect(agentFor({ program: 'END', start: 5 }).review.findings[0].title).toMatch(/%MW10/))

  test.each([
    ['LD 1; [%MW0 := %MW100[%MW1]]', /An index could reach/],
    ['LD %M0; ENDC; LD 1; ST %M1', /ENDC on line 2 can end a scan/],
  ])('%s earns a warning', (program, title) =>
    expect(agentFor({ program }).review.findings).toMatchObject([
      { level: 'warning', title: expect.stringMatching(title) },
    ]),
  )
})

test('an Extreme’s correction cancels the drift, within what %SW60 can hold', () => {
  expect(weeklySeconds(extremeCorrection(0, 12.4))).toBe(-12)
  expect(extremeCorrection(0x40 | 5, -10)).toBe(0x40 | 15)
  expect(weeklySeconds(extremeCorrection(0, 500))).toBe(-63)
})
