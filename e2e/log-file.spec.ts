import { expect } from '@playwright/test'
import { everySecond, stepLog } from '../test/support/logs'
import { lacks } from '../test/support/needs'
import { launchElectron, photograph, press, rowOf, view } from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

test('a log is previewed, corrected, fitted, and applied only once its scale is known', async ({ lab }) => {
  // The oven in °C and %, with the step before the first row.
  const log = stepLog(
    { gain: 0.16, lags: [570], theta: 42 },
    { times: everySecond(1500), moves: [[0, 1000]], noise: 0.6 },
  )
  const rows = log.pv.map((pv, row) => `${row};${(pv / 10).toFixed(1)};21.5;40`.replaceAll('.', ','))
  const buffer = Buffer.from(['Oven 2', 'Time (s);<b>Temp</b>;Ambient;Heater', ...rows].join('\n'))
  const enter = async (field, text) => {
    await field.fill(text)
    await field.press('Enter')
    await expect(field).toHaveValue(text)
  }

  const { page, errors } = await launchElectron(lab)
  await press(page, 'Tune from a log file')
  await photograph(page, 'log-empty')
  await page
    .getByLabel('Log file', { exact: true })
    .setInputFiles({ name: 'oven.csv', mimeType: 'text/csv', buffer })
  await expect(page.getByRole('table', { name: 'First rows' })).toContainText('<b>Temp</b> (Measurement)')
  await expect(page.getByRole('alert')).toContainText('the step came before the first row')
  await expect(page.getByRole('button', { name: 'Next: Model' })).toBeDisabled()
  await photograph(page, 'log-fault')

  await page.getByLabel('Output (guessed)').selectOption('Heater')
  await enter(page.getByLabel('Output before the first row'), '30')
  await press(page, 'Next: Model')
  await expect(rowOf(page, 'Parameters', 'Gain').nth(1)).toHaveText('1.6')
  await photograph(page, 'log-model')

  await press(page, 'Connect')
  await press(page, 'Tune the simulated oven')
  await press(page, /4 Gains/)
  await expect(page.getByText(/at the loop’s sampling period of 1\ss/)).toBeVisible()
  await press(page, 'Next: Apply')
  await expect(page.getByRole('button', { name: 'Write the gains' })).toBeDisabled()

  await press(page, /2 Test/)
  await view(page, 'Log file')
  await enter(page.getByLabel('Measurement counts/unit'), '10')
  await enter(page.getByLabel('Output counts/unit'), '100')
  await photograph(page, 'log')
  await press(page, /5 Apply/)
  await press(page, 'Write the gains')
  await press(page, 'Arm and continue')
  await expect(page.getByText('Written and read back')).toBeVisible()
  // SIMC gives Kp = 570 / (0.16 × 2 × 42) = 42. With either scale left out it would be ten times off.
  const kp = Number(await rowOf(page, 'Changes', 'Kp').nth(2).innerText())
  expect(kp).toBeGreaterThan(30)
  expect(kp).toBeLessThan(60)
  expect(errors).toEqual([])
})
