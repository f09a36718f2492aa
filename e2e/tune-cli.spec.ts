import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { settingsAt, test } from './support/fixtures'

/** At ten times real time, its period of 1 s passes in 0.1 s. */
const OVEN = ['--pv', '%MW1', '--state', '%MW20', '--ts', '0.1', '--yes']
const AT_WORDS = ['%MW13', '%MW14']

for (const [method, moving] of Object.entries({ relay: /Stepped/, onboard: /Phase 2/ })) {
  test(`\`tune --method ${method}\` puts the loop back after Ctrl-C, and after a passed limit`, async ({
    lab,
  }) => {
    const { link } = await lab.simulator(0, '--speed', '10')
    const before = await settingsAt(link, AT_WORDS)
    const tune = lab.startFerrule('tune', link, ...OVEN, '--method', method)
    await tune.says(moving)
    tune.child.kill('SIGINT')
    expect(await tune.ended).toMatchObject({ code: 1, stderr: expect.stringContaining('The loop is back') })
    expect(await settingsAt(link, AT_WORDS)).toEqual(before)

    const limited = await lab.ferrule('tune', 'sim:oven', '--method', method, '--pv-max', '604', '--yes')
    expect(limited).toMatchObject({ code: 1, stderr: expect.stringMatching(/limit.*The loop is back/s) })
  })
}

test('`tune --method onboard --keep` judges the M221’s gains beside Ferrule’s, and keeps the tuning', async ({
  lab,
}) => {
  const path = join(lab.home, 'chiller.ferrule.json')
  copyFileSync('resources/examples/chiller.ferrule.json', path)
  const flags = ['--project', path, '--method', 'onboard', '--keep']
  expect((await lab.ferrule('tune', 'sim:chiller', ...flags)).code).toBe(2)
  const { onboard, words, model } = await lab.json('tune', 'sim:chiller', ...flags, '--yes')
  expect(model.gain).toBeCloseTo(-0.3, 1)
  expect(onboard.words).not.toEqual(words)
  const [kept] = JSON.parse(readFileSync(path, 'utf8')).tunings
  expect(kept).toMatchObject({
    method: 'onboard',
    before: { words: { kp: 150, ti: 1500 } },
    after: { words },
  })
})
