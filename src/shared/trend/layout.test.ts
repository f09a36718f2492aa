import { readFileSync } from 'node:fs'
import * as colour from 'culori'
import { describe, expect, test } from 'vitest'
import { moveModule } from '../hardware/rearrange'
import { quickStartLoop, USUAL_DEVICE } from '../pid/settings/new-loop'
import { newProject } from '../project/project'
import { newLayout, withPens } from './layout'
import { loopRow, loopRows } from './loop-pens'
import { formatInterval } from './moments'
import { INKS } from './pens'
import { TriggerWatch } from './triggers'
import { keptNear, zoomed } from './view'

const CELSIUS = { unit: '°C', perCount: 0.1, offset: 0 }

describe('pens', () => {
  test('with one unit share a lane, each has its own colour, and none is added twice', () => {
    const rows = [
      { address: '%MW0', scale: CELSIUS },
      { address: '%MW1' },
      { address: '%MW2', scale: CELSIUS },
    ]
    const layout = withPens(withPens(newLayout([]), rows, 'sim:oven'), [{ address: '%mw1' }], 'sim:oven')
    expect(layout.pens.map(({ lane, ink }) => [lane, ink])).toEqual([
      [0, 0],
      [1, 1],
      [0, 2],
    ])
    expect(withPens(layout, [{ address: '%MW1' }], 'sim:m221').pens).toHaveLength(4)
  })

  test('a seventeenth is refused, with the room that is left', () => {
    const rows = Array.from({ length: 17 }, (_, word) => ({ address: `%MW${word}` }))
    const nearlyFull = withPens(newLayout([]), rows.slice(0, 15), undefined)
    expect(() => withPens(nearlyFull, rows, undefined)).toThrow(
      /up to 16 pens, and Trend 1 has room for 1 more pen/,
    )
  })

  test('follow their module when it moves, unless they are another controller’s', () => {
    const project = newProject()
    project.controllers = [
      { ...project.controllers[0], modules: [{ reference: 'TWDAMI2HT' }, { reference: 'TWDDDI8DT' }] },
      { id: 'other', name: 'Other', profile: 'twido' },
    ]
    project.connections = [{ name: 'Other', controller: 'other', link: 'tcp://127.0.0.1:1502' }]
    const rows = [{ address: '%IW0.1.0' }]
    project.trends = [
      withPens(withPens(newLayout([]), rows, 'tcp://127.0.0.1'), rows, 'tcp://127.0.0.1:1502'),
    ]
    const { trends } = moveModule(project, project.controllers[0], 1, 2)
    expect(trends[0].pens.map(({ address }) => address)).toEqual(['%IW0.2.0', '%IW0.1.0'])
  })

  test('a loop’s are scaled from what its addresses hold', () => {
    const twido = { ...quickStartLoop('plc'), measurement: { ...CELSIUS, min: 0, max: 10_000 } }
    // With the PID's conversion, 0 to 500 in the setpoint's word is 0 to 10000 counts, or 1000 °C.
    expect(loopRows(twido, { min: 0, max: 500 }).map(({ scale }) => scale?.perCount)).toEqual([
      0.1,
      2,
      0.01,
      undefined,
    ])
    // The Twido's Ti word is in tenths of a second.
    expect(loopRow(twido, null, 'ti').scale).toEqual({ unit: 's', perCount: 0.1, offset: 0 })
    const device = { ...USUAL_DEVICE, output: { min: 4000, max: 20_000 } }
    const [, , output] = loopRows({ ...quickStartLoop('plc', 'parallel'), device }, null)
    expect(output.scale).toEqual({ unit: '%', perCount: 100 / 16_000, offset: -25 })
  })
})

describe('a trigger', () => {
  const firings = (trigger, values, scale) => {
    const watch = new TriggerWatch({ name: 'P', scale }, { beforeSeconds: 0, afterSeconds: 0, ...trigger })
    return values.flatMap((value, seconds) => watch.see(seconds, value)?.seconds ?? [])
  }

  test.each([
    ['above, in the pen’s unit', { when: 'above', level: 5 }, [40, 50, 51, 60, 40, 70], [2, 5]],
    ['not for a value that is past the level from the start', { when: 'above', level: 5 }, [60, 70, 80], []],
    ['below', { when: 'below', level: 5 }, [60, 50, 49, 30, 60, 0], [2, 5]],
    ['for a crossing during a gap', { when: 'above', level: 5 }, [40, Number.NaN, 60, Number.NaN, 60], [2]],
    [
      'again only from beyond its dead band',
      { when: 'above', level: 5, deadBand: 1 },
      [30, 51, 49, 51, 39, 51],
      [1, 5],
    ],
    ['on a rising edge', { when: 'on' }, [1, 0, 1, 1, 0, 1], [2, 5]],
    ['on a falling edge', { when: 'off' }, [0, 1, 0, 0, 1, 0], [2, 5]],
    ['on a change', { when: 'changes' }, [3, 3, 4, 4, Number.NaN, 4, 3], [2, 6]],
    ['again within its time after', { when: 'on', afterSeconds: 30 }, [0, 1, 0, 1, 0, 1], [1, 3, 5]],
  ])('fires %s', (_, trigger, values, times) => {
    expect(firings(trigger, values, CELSIUS)).toEqual(times)
  })

  test('fires no more than once a second', () => {
    const watch = new TriggerWatch({ name: 'P' }, { when: 'changes', beforeSeconds: 0, afterSeconds: 0 })
    const quarters = [...Array(10).keys()]
    expect(quarters.flatMap((at) => watch.see(at / 4, at)?.seconds ?? [])).toEqual([0.25, 1.25, 2.25])
  })
})

test('a zoom keeps the time under the pointer, and a pan cannot lose the run', () => {
  const extent = { min: 0, max: 1000 }
  expect(zoomed({ min: 100, max: 200 }, 0.5, 120, extent)).toEqual({ min: 110, max: 160 })
  expect(keptNear({ min: 5000, max: 5100 }, extent)).toEqual({ min: 950, max: 1050 })
  expect(keptNear({ min: -900, max: -800 }, extent)).toEqual({ min: -50, max: 50 })
  expect([0.0004, 1.25, -61, 7201.5].map(formatInterval)).toEqual([
    '0 s',
    '1.25 s',
    '−1 min 1 s',
    '2 h 0 min 1.5 s',
  ])
})

const [light, dark] = readFileSync('src/renderer/ui/tokens.css', 'utf8').split('[data-theme="dark"]')

test.each(Object.entries({ light, dark }))(
  'the %s theme’s pens stand out, to colour-blind eyes too',
  (_, css) => {
    const token = (name) => new RegExp(`--${name}: (#\\w+)`).exec(css)[1]
    const inks = Array.from({ length: INKS }, (_, ink) => token(`pen-${ink}`))
    // WCAG 2's least contrast for a graphic.
    for (const ink of inks) expect(colour.wcagContrast(ink, token('surface')), ink).toBeGreaterThanOrEqual(3)
    const eyes = [colour.filterDeficiencyProt, colour.filterDeficiencyDeuter, colour.filterDeficiencyTrit]
    for (const see of [colour.rgb, ...eyes.map((filter) => filter(1))]) {
      const seen = inks.map((ink) => colour.clampRgb(see(colour.rgb(ink))))
      const distances = seen.flatMap((one, at) =>
        seen.slice(0, at).map((other) => colour.differenceCiede2000()(one, other)),
      )
      expect(Math.min(...distances)).toBeGreaterThan(10)
    }
  },
)
