import { expect } from '@playwright/test'
import { bruteForceIae, simcPi, textbookMs } from '../test/support/judge'
import { lacks } from '../test/support/needs'
import { COOLING, HEATING, settingsAt, test } from './support/fixtures'

test.skip(lacks('pymodbus'), 'needs pymodbus')

const TUNE = ['--pv', '%MW1', '--ts', '0.1', '--apply', '--yes']

for (const [name, process] of Object.entries({ heating: HEATING, cooling: COOLING })) {
  test(`\`tune --apply\` tunes a ${name} loop behind pymodbus, in real time`, async ({ lab }) => {
    const { link } = await lab.pymodbus(process)
    const { words, tuning, testSeconds } = await lab.json('tune', link, ...TUNE)
    expect(await settingsAt(link)).toMatchObject({
      '%MW10': words.kp,
      '%MW11': words.ti,
      '%MW12': words.td,
      '%M1': process.gain < 0,
      '%M2': false,
      '%MW17': 1,
    })

    const ms = textbookMs(process, tuning)
    const iaeOverSimc = bruteForceIae(process, tuning, 60) / bruteForceIae(process, simcPi(process, 0.1), 60)
    console.log(
      `${name}: test ${testSeconds} s, true Ms ${ms.toFixed(2)}, IAE ${iaeOverSimc.toFixed(2)} of SIMC PI`,
    )
    expect(ms).toBeLessThanOrEqual(1.9)
    expect(iaeOverSimc).toBeLessThanOrEqual(1)

    await lab.json('write', link, '%MW0=5200', '--yes')
    const offSetpoint = async () => Math.abs((await settingsAt(link, ['%MW1']))['%MW1'] - 5200)
    await expect.poll(offSetpoint, { timeout: 30_000 }).toBeLessThan(10)
  })
}

test.describe('mode and gains are left as they were', () => {
  async function interrupted(lab, flags, interrupt = () => {}) {
    const { link } = await lab.pymodbus(HEATING)
    const before = await settingsAt(link)
    const tune = lab.startFerrule('tune', link, ...TUNE, ...flags)
    await tune.says(/Stepped|time limit/)
    await interrupt(tune.child, link)
    return { link, before, ...(await tune.ended), settings: () => settingsAt(link) }
  }

  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    test(`after ${signal === 'SIGINT' ? 'Ctrl-C' : signal}, even sent twice`, async ({ lab }) => {
      const run = await interrupted(lab, ['--step', '-700'], async (child, link) => {
        const during = await settingsAt(link)
        expect(during['%M2']).toBe(true)
        expect(Math.abs(during['%MW18'] - 3300)).toBeLessThan(10)
        child.kill(signal)
        child.kill(signal)
      })
      expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('Stopped. The loop is back') })
      expect(await run.settings()).toEqual(run.before)
    })
  }

  test('after `npm start` itself is terminated', async ({ lab }) => {
    const { link } = await lab.pymodbus(HEATING)
    const before = await settingsAt(link)
    const npm = lab.start('npm', ['start', '--', 'tune', link, ...TUNE])
    await npm.says(/baseline/)
    npm.child.kill('SIGTERM')
    await npm.says(/Stopped. The loop is back/)
    expect(await settingsAt(link)).toEqual(before)
  })

  test('after a passed limit', async ({ lab }) => {
    const run = await interrupted(lab, ['--pv-max', '5200'])
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('passed its high limit') })
    expect(await run.settings()).toEqual(run.before)
  })

  test('after a time-out', async ({ lab }) => {
    const run = await interrupted(lab, ['--timeout', '6s'])
    expect(run).toMatchObject({ code: 1, stderr: expect.stringContaining('time limit of 6 s') })
    expect(await run.settings()).toEqual(run.before)
  })

  test('after a kill, once the next connection’s offer is taken', async ({ lab }) => {
    const { link, before, settings } = await interrupted(lab, [], (child) => child.kill('SIGKILL'))
    const next = await lab.ferrule('read', link, '%M2')
    expect(next.stdout).toBe('%M2 = 1\n')
    expect(next.stderr).toMatch(/interrupted.*%M2 is 1, and was 0.*ferrule recover/s)

    expect((await lab.ferrule('recover', link)).code).toBe(2)
    expect(await lab.json('recover', link, '--yes')).toEqual({ restored: { '%M2': false, '%MW18': 123 } })
    expect(await settings()).toEqual(before)
    expect((await lab.ferrule('read', link, '%M2')).stderr).toBe('')
  })
})
