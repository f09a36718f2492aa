import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { everySecond, stepLog } from '../test/support/logs'
import { lacks } from '../test/support/needs'
import { freePort, test } from './support/fixtures'

test('`npm start -- tune --demo --json` prints a tuning result and nothing else', async ({ lab }) => {
  const { code, stdout } = await lab.start('npm', ['start', '--', 'tune', '--demo', '--json']).ended
  expect(code).toBe(0)
  const { model, models, tuning, words, warnings } = JSON.parse(stdout)
  expect(model.gain).toBeCloseTo(0.16, 2)
  expect(models.map(({ kind }) => kind)).toEqual(['fopdt', 'sopdt', 'integrating', 'underdamped', 'inverse'])
  expect(tuning).toMatchObject({
    kp: words.kp / 100,
    ti: words.ti / 10,
    td: words.td / 10,
    ts: 1,
    action: 'reverse',
  })
  expect(warnings).toEqual([])
})

test('`tune` works over RTU, on a project’s own simulated plant', async ({ lab }) => {
  test.skip(lacks('socat'), 'needs socat')
  const project = JSON.parse(readFileSync('resources/examples/oven.ferrule.json', 'utf8'))
  Object.assign(project.controllers[0].simulation.plants[0], { lagsSeconds: [2], deadTimeSeconds: 0.5 })
  project.loops[0].samplingPeriod = 0.1
  const path = join(lab.home, 'flow.ferrule.json')
  writeFileSync(path, JSON.stringify(project))
  const [near, far] = await lab.terminalPair()
  await lab.startFerrule('sim', path, '--serial', far).says(/rtu:/)

  const { model, applied } = await lab.json('tune', `rtu:${near}`, '--project', path, '--apply', '--yes')
  expect(model.tau / 2).toBeCloseTo(1, 0)
  expect(model.gain).toBeCloseTo(0.16, 1)
  expect(applied).toBe(true)
})

test('`identify` states its guesses and honours --ts', async ({ lab }) => {
  const log = stepLog({ gain: -0.4, lags: [60], theta: 7 }, { times: everySecond(400), noise: 1 })
  const rows = log.timeSeconds.map(
    (time, row) => `${1000 * time};${log.pv[row].toFixed(1).replace('.', ',')};${log.output[row]}`,
  )
  const path = join(lab.home, 'log.csv')
  writeFileSync(
    path,
    Buffer.from(`\ufeffChiller\r\nZeit (ms);T (°C);Ventil\r\n${rows.join('\r\n')}`, 'utf16le'),
  )

  const { code, stdout, stderr } = await lab.ferrule('identify', path, '--ts', '0.5', '--json')
  expect(code).toBe(0)
  expect(stderr).toMatch(/milliseconds.*\n.*Ventil \(guessed\)\n.*T \(°C\) \(guessed\)/)
  expect(JSON.parse(stdout)).toMatchObject({
    model: { kind: 'fopdt', gain: expect.closeTo(-0.4, 2), tau: expect.closeTo(60, 0) },
    tuning: { ts: 0.5, action: 'direct' },
  })
})

test('`identify` still prints the model when no gains fit the words', async ({ lab }) => {
  const log = stepLog({ gain: 900, lags: [20], theta: 15 }, { times: everySecond(200) })
  const path = join(lab.home, 'log.csv')
  writeFileSync(path, log.pv.map((pv, row) => `${row},${log.output[row]},${pv.toFixed(1)}`).join('\n'))
  const { code, stdout } = await lab.ferrule('identify', path, '--json')
  expect(code).toBe(1)
  expect(JSON.parse(stdout)).toMatchObject({
    model: { gain: expect.closeTo(900, 0) },
    error: { code: 'no-gains' },
  })
})

test('wrong usage exits 2 and a failed job 1, each with a remedy and no stack trace', async ({ lab }) => {
  const { link } = await lab.simulator()
  const cases = [
    [2, /Add --yes/, 'write', link, '%MW30=1'],
    [2, /cannot hold 40000/, 'write', link, '%MW30=1', '%MW31=40000', '--yes'],
    [1, /does not allocate %MW300/, 'write', link, '%MW30=1', '%MW300=1', '--yes'],
    [2, /Add --yes/, 'tune', link, '--pv', '%MW1'],
    [2, /--pv/, 'tune', link, '--yes'],
    [2, /not an address/, 'read', link, 'oven'],
    [2, /can only be read/, 'write', link, '30001=1', '--yes'],
    [2, /--out/, 'record', link, '%MW0'],
    [1, /Cannot open/, 'scan', join(lab.home, 'absent')],
    [2, /Unknown option/, 'read', link, '%MW0', '--fast'],
    [2, /neither a command nor a project/, 'frobnicate'],
    [2, /examples are: oven/, 'sim', 'kiln'],
    [1, /no file/, 'identify', 'absent.csv'],
    [1, /refused a connection/, 'read', `tcp://127.0.0.1:${await freePort()}`, '%MW0'],
  ]
  for (const [exit, message, ...args] of cases) {
    const { code, stdout, stderr } = await lab.ferrule(...args, '--json')
    expect({ args, code }).toEqual({ args, code: exit })
    expect(stderr).toMatch(message)
    expect(stderr).not.toMatch(/\n\s+at /)
    expect(JSON.parse(stdout).error.remedy).toBeTruthy()
  }
  expect(await lab.json('read', link, '%MW30')).toEqual({ '%MW30': 0 })
})
