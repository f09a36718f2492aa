import { readingOf, slavesOf } from '@test/support/asi'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { ADDRESSES } from './address'
import { autoAddressingProgress } from './auto-addressing'
import { decodeFlags, decodeSweep, modeWords, parameterWords, SWEEP } from './commands'
import { diagnose } from './diagnosis'
import { dropOutsCsv, MAX_DROP_OUTS, Timeline } from './timeline'

/** The guide's table of results, row by row, from bit 15 down to bit 0. */
const GUIDE_ROWS = [
  [[4, 8, 12], '15A 14A 13A 12A 11A 10A 9A 8A 7A 6A 5A 4A 3A 2A 1A 0A'],
  [[5, 9, 13], '31A 30A 29A 28A 27A 26A 25A 24A 23A 22A 21A 20A 19A 18A 17A 16A'],
  [[6, 10, 14], '15B 14B 13B 12B 11B 10B 9B 8B 7B 6B 5B 4B 3B 2B 1B 0B'],
  [[7, 11, 15], '31B 30B 29B 28B 27B 26B 25B 24B 23B 22B 21B 20B 19B 18B 17B 16B'],
]

describe('the guide’s tables', () => {
  test.each(GUIDE_ROWS)('commands %j', (codes, row) => {
    ;['active', 'detected', 'faulty'].forEach((list, at) => {
      row.split(' ').forEach((address, column) => {
        const results = Array.from({ length: SWEEP.count }, (_, step) =>
          SWEEP.words[0] + step === codes[at] ? 0x8000 >> column : 0,
        )
        expect(decodeSweep(results)).toMatchObject({
          active: [],
          detected: [],
          faulty: [],
          [list]: [address],
        })
      })
    })
  })

  test('any list comes back from its four words', () => {
    const wordsOf = (list) =>
      GUIDE_ROWS.map(([, row]) =>
        Number.parseInt(
          row.replace(/\S+ ?/g, (each) => Number(list.includes(each.trim()))),
          2,
        ),
      )
    fc.assert(
      fc.property(
        fc.subarray([...ADDRESSES]),
        (list) => void expect(decodeSweep(wordsOf(list)).active.sort()).toEqual([...list].sort()),
      ),
    )
  })

  test.each([
    [0x0001, 'configurationOk'],
    [0x0002, 'slaveAtZero'],
    [0x0004, 'autoAddressingActive'],
    [0x0008, 'autoAddressingAvailable'],
    [0x0010, 'configurationMode'],
    [0x0020, 'normalOperation'],
    [0x0040, 'powerFail'],
    [0x0080, 'offlineReady'],
    [0x0100, 'peripheryOk'],
    [0x0200, 'dataExchange'],
    [0x0400, 'offline'],
    [0x0800, 'normalMode'],
    [0x1000, 'masterUnreachable'],
  ])('status %i is %s', (word, name) =>
    expect(Object.entries(decodeFlags(word)).filter(([, isSet]) => isSet)).toEqual([[name, true]]),
  )

  test('the words of the modes and the parameters', () => {
    const modes = ['offline', 'dataExchange'].flatMap((name) =>
      [false, true].map((isOn) => modeWords({ name, isOn })),
    )
    expect(modes).toEqual([
      [1, 0],
      [1, 1],
      [2, 0],
      [2, 1],
    ])
    expect([
      parameterWords('31A', 15),
      parameterWords('20B', 5),
      parameterWords('1B'),
      parameterWords('31B', 0),
    ]).toEqual([
      [32, 0x1f0f],
      [32, 0x7805],
      [33, 0x6500],
      [32, 0x8300],
    ])
  })
})

describe('diagnoses', () => {
  const judge = (planned, found) => {
    const { slaves, notes } = diagnose(slavesOf(planned), readingOf(found))
    return [
      ...slaves.map(({ address, diagnosis }) => `${address} ${diagnosis}`),
      ...notes.map(({ code }) => code),
    ].join(', ')
  }
  test.each([
    [
      '1A 2A 3A 4B',
      { active: '1A 4B', detected: '1A 3A 4B 9A', faulty: '4B', configurationOk: false },
      '1A null, 2A not-detected, 3A profile-error, 4B peripheral-fault, 9A not-projected',
    ],
    ['1A', { active: '1A', slaveAtZero: true }, '0A address-zero, 1A null'],
    ['1A', { powerFail: true, normalOperation: false }, '1A supply-lost, supply-lost'],
    ['1A', { offline: true }, '1A offline, offline'],
    ['1A', { active: '1A', dataExchange: false }, '1A null, data-exchange-off'],
    ['1A 2A', { active: '1A' }, '1A null, 2A not-detected, other-configuration'],
    ['1A', { active: '1A 2A' }, '1A null, 2A not-projected, other-configuration'],
    ['1A', { active: '1A', configurationOk: false }, '1A null, other-configuration'],
    [
      '',
      { active: '1A', detected: '1A 2A', configurationOk: false },
      '1A null, 2A not-activated, configuration-fault',
    ],
    ['', { active: '1A', configurationOk: false }, '1A null, configuration-fault'],
  ])('planned "%s", found %j', (planned, found, verdict) => expect(judge(planned, found)).toBe(verdict))

  test('a master whose bits mean "1 = OK" throughout shows no false fault', () =>
    expect(judge('1A', { active: '1A', faulty: '1A', peripheryOk: true, powerFail: true })).toBe('1A null'))
})

describe('the next step of automatic addressing', () => {
  const slaves = slavesOf('1A 2A 3A')
  const ready = {
    active: '1A 3A',
    configurationOk: false,
    autoAddressingActive: true,
    autoAddressingAvailable: true,
  }
  test.each([
    [{ offline: true }, /Leave Offline/],
    [{ active: '1A 2A 3A', faulty: '2A' }, /Take the old slave off/],
    [{ ...ready, active: '1A' }, /Bring 3A back/],
    [{ ...ready, detected: '1A 3A 9B' }, /Put 9B right/],
    [{ ...ready, configurationOk: true }, /Enter this slave in TwidoSuite/],
    [{ ...ready, autoAddressingActive: false }, /Turn "Automatic addressing" on/],
    [ready, /Connect one with address 0 and profile 7\.0\.F\.F/],
    [{ ...ready, slaveAtZero: true }, /If it stays at 0/],
  ])('%j', (found, advice) => {
    const { conditions } = autoAddressingProgress({ slaves }, slaves[1], readingOf(found))
    expect(conditions.find(({ isMet }) => !isMet).advice).toMatch(advice)
  })
})

describe('the timeline', () => {
  const WHOLE = { active: '1A 2B' }
  const SHORT = { active: '1A', configurationOk: false }
  /** One sweep a second, each with the falls of "configuration OK" since the one before. */
  const after = (...sweeps) => {
    const timeline = new Timeline(0)
    sweeps.forEach((sweep, at) => {
      if (sweep === 'gap') timeline.interrupt()
      else timeline.add(1000 * at, readingOf(sweep[0]), sweep[1] ?? 0)
    })
    return timeline.stateAt(1000 * sweeps.length)
  }

  test('a peripheral fault that comes and goes is counted apart from its slave', () => {
    const timeline = new Timeline(0)
    const sound = readingOf(WHOLE)
    const faulty = { ...sound, faulty: ['2B'], flags: { ...sound.flags, peripheryOk: false } }
    for (const [at, reading] of [sound, faulty, faulty, sound, faulty].entries())
      timeline.add(1000 * at, reading, 0)
    expect(timeline.stateAt(5000).dropOuts).toEqual([
      { subject: '2B periphery', fromMs: 1000, toMs: 3000 },
      { subject: '2B periphery', fromMs: 4000, toMs: null },
    ])
  })

  test('counts each drop-out once, with its times', () => {
    const { counts, dropOuts } = after([WHOLE], [SHORT, 1], [SHORT], [WHOLE], [SHORT, 1])
    expect(counts).toEqual({ '2B': 2 })
    expect(dropOuts.map(({ fromMs, toMs }) => [fromMs, toMs])).toEqual([
      [1000, 3000],
      [4000, null],
    ])
  })

  test.each([
    [
      'a fall just after the lists were read is the next sweep’s drop-out',
      [[WHOLE], [WHOLE, 1], [SHORT], [WHOLE]],
      { '2B': 1 },
    ],
    ['falls that no list shows are counted without a name', [[WHOLE], [WHOLE, 2], [WHOLE]], { unnamed: 2 }],
    [
      'a supply that fails in mid-sweep blames no slave',
      [[WHOLE], [{ ...SHORT, powerFail: true, normalOperation: false }, 1], [WHOLE]],
      { supply: 1 },
    ],
    [
      'Offline mode is no drop-out',
      [[WHOLE], [{ offline: true, configurationOk: false }, 1], [WHOLE], [WHOLE]],
      {},
    ],
  ])('%s', (_, sweeps, counts) => expect(after(...sweeps).counts).toEqual(counts))

  test('a gap is kept as a gap, also in the CSV, where a name stays text', () => {
    const state = after([WHOLE], 'gap', 'gap', [SHORT])
    expect(
      dropOutsCsv(state, () => '=1+1')
        .split('\r\n')
        .slice(1),
    ).toEqual([
      '1970-01-01T00:00:00.000Z,1970-01-01T00:00:03.000Z,Not being read',
      `1970-01-01T00:00:03.000Z,,"'=1+1"`,
    ])
  })

  test('past its limit it forgets the oldest, and goes on counting', () => {
    const { counts, dropOuts } = after(
      ...Array.from({ length: 3 * MAX_DROP_OUTS }, (_, at) => [at % 2 ? SHORT : WHOLE]),
    )
    expect([counts['2B'], dropOuts.length]).toEqual([1.5 * MAX_DROP_OUTS, MAX_DROP_OUTS])
  })
})
