import { appendFileSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { expect } from '@playwright/test'
import { test } from './support/fixtures'
import { steeredDevice } from './support/steered-device'

const WHOLE_ROW = /^\d{4}-.*Z,1234,-5,0,0,0,0,0,0$/

async function withDevice() {
  const device = await steeredDevice()
  device.words.splice(0, 2, 1234, 65_531)
  return device
}

test('after kill -9, `record` has no torn row and lacks at most the last second, in either format', async ({
  lab,
}) => {
  const device = await withDevice()
  const killed = async (name, every, afterMs) => {
    const path = join(lab.home, name)
    const recording = lab.startFerrule('record', device.link, '%MW0:8', '--every', every, '--out', path)
    await recording.says(/rows, link/)
    await delay(afterMs)
    const killedMs = Date.now()
    recording.child.kill('SIGKILL')
    await recording.ended
    return { path, killedMs }
  }
  const [csv, trend] = await Promise.all([
    killed('flat-out.csv', '0', 1130),
    killed('night.ftrend', '2ms', 1570),
  ])

  const lines = readFileSync(csv.path, 'utf8').split('\n').slice(1)
  expect(lines.pop()).toBe('')
  expect(lines.filter((line) => !WHOLE_ROW.test(line))).toEqual([])
  expect(csv.killedMs - Date.parse(lines.at(-1).split(',')[0])).toBeLessThan(1000)

  appendFileSync(trend.path, 'not a frame')
  const out = join(lab.home, 'night.csv')
  const { to, pens, rows, warnings } = await lab.json(
    'trend',
    trend.path,
    '--out',
    out,
    '--out-separator',
    'tab',
  )
  expect(trend.killedMs - Date.parse(to)).toBeLessThan(1000)
  expect(pens[1]).toMatchObject({ name: '%MW1', min: -5, max: -5, samples: rows })
  expect(warnings).toEqual([expect.stringContaining('The last 11 bytes cannot be read')])
  expect(readFileSync(out, 'utf8').split('\n')[1]).toMatch(/Z\t0\t1234\t-5\t/)
  await device.unplug()
})

test('a disk that takes no more stops `record` with a message, and leaves whole rows', async ({ lab }) => {
  test.skip(process.platform === 'win32', 'needs ulimit')
  const device = await withDevice()
  const path = join(lab.home, 'full.csv')
  const command = [
    process.execPath,
    resolve('bin/ferrule.cjs'),
    'record',
    device.link,
    '%MW0:8',
    '--every',
    '20ms',
    '--out',
    path,
  ]
  const { code, stderr } = await lab.start('bash', ['-c', 'ulimit -f 2 && exec "$@"', 'bash', ...command])
    .ended
  expect([code, stderr]).toEqual([
    1,
    expect.stringMatching(/The recording has stopped: .*\n?.*is kept in .*full.csv/),
  ])
  const [, ...lines] = readFileSync(path, 'utf8').split('\n')
  expect(lines.pop()).toBe('')
  expect(lines.length).toBeGreaterThan(10)
  expect(lines.filter((line) => !WHOLE_ROW.test(line))).toEqual([])
  await device.unplug()
})
