import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import { launchElectron, photograph, press, rowOf, view } from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const figureIn = async (cell) => Number.parseFloat(await cell.innerText())

test('a newcomer tunes the oven from the first screen to a checked loop', async ({ lab }) => {
  const { app, page, errors } = await launchElectron(lab)
  await expect(page.getByText('Not connected')).toBeVisible()
  await photograph(page, 'connect')

  await test.step('loop', async () => {
    await press(page, 'Tune the simulated oven')
    await expect(page.getByText('The loop is enabled, in automatic.')).toBeVisible()
    await expect(page.getByText('Simulated', { exact: false }).last()).toBeVisible()
    await expect(page.getByText('Read-only')).toBeVisible()
    await photograph(page, 'loop')
  })

  await test.step('test', async () => {
    await press(page, 'Next: Test')
    await photograph(page, 'test-plan')
    await page.getByLabel(/^Step \(%/).fill('-25')
    await press(page, 'Start the test')
    await expect(page.getByText('The test was not started.')).toBeVisible()
    await page.getByLabel(/^Step \(%/).fill('')
    await press(page, 'Start the test')
    await photograph(page, 'arming')
    await press(page, 'Arm and continue')
    await expect(page.getByText('Armed: can write')).toBeVisible()
    await expect(page.getByText('Loop: Manual')).toBeVisible()
    await expect(page.getByText('The model so far')).toBeVisible()
    await expect(page.getByText(/^([5-9]|1\d) min/).first()).toBeVisible({ timeout: 40_000 })
    await photograph(page, 'test-running')
    await page.getByLabel('Simulation speed').selectOption('300')
  })

  await test.step('model', async () => {
    await expect(page.getByText('Good fit')).toBeVisible({ timeout: 60_000 })
    await expect(page.getByText('Loop: Automatic')).toBeVisible()
    // The example's plant: 0.16 counts a count is 1.6 °C per %, with a lag of 570 s.
    expect(await figureIn(rowOf(page, 'Parameters', 'Gain').nth(1))).toBeCloseTo(1.6, 1)
    expect(Math.abs((await figureIn(rowOf(page, 'Parameters', 'Lag').nth(1))) - 570)).toBeLessThan(30)
    await photograph(page, 'model')
  })

  const newKp = rowOf(page, 'Comparison', 'Ferrule').nth(1)
  let kp = 0
  await test.step('gains', async () => {
    await press(page, 'Next: Gains')
    await expect(rowOf(page, 'Comparison', 'Present').nth(1)).toHaveText('3')
    kp = await figureIn(newKp)
    await page.getByRole('slider').press('Home')
    await expect.poll(() => figureIn(newKp)).toBeLessThan(0.6 * kp)
    for (let notch = 0; notch < 8; notch++) await page.getByRole('slider').press('ArrowRight')
    await expect(newKp).toHaveText(String(kp))
    await expect(page.getByRole('figure', { name: 'Predicted load response' })).toContainText('Present')
    await photograph(page, 'gains')
    for (const plot of ['Output', 'Bode', 'Robustness', 'Responses']) {
      await view(page, plot)
      await photograph(page, `gains-${plot.toLowerCase()}`)
    }
  })

  await test.step('gains typed by hand are judged at once, and unstable ones cannot be written', async () => {
    await page.getByLabel('Kp', { exact: true }).fill('12,345')
    await expect(page.getByRole('button', { name: 'Next: Apply' })).toBeDisabled()
    await page.getByLabel('Kp', { exact: true }).fill('100')
    await page.getByLabel('Ti (s)').fill('10')
    await expect(rowOf(page, 'Comparison', 'By hand').nth(7)).toHaveText('unstable')
    await photograph(page, 'gains-typed')
    await press(page, 'Next: Apply')
    await expect(page.getByRole('button', { name: 'Write the gains' })).toBeDisabled()
    await press(page, 'Back')
    await view(page, 'Ferrule')
  })

  await test.step('apply and check', async () => {
    await press(page, 'Next: Apply')
    await photograph(page, 'apply')
    await press(page, 'Write the gains')
    await expect(page.getByText('Written and read back')).toBeVisible()
    await press(page, 'Check with a setpoint step')
    await expect(page.getByText('The loop behaves as predicted.')).toBeVisible({ timeout: 70_000 })
    await photograph(page, 'check')
  })

  await test.step('the history has the tuning, with what was measured', async () => {
    await press(page, /6 History/)
    await expect(rowOf(page, 'Before and after', 'Before').nth(1)).toHaveText('3')
    await expect(rowOf(page, 'Before and after', 'After').last()).toHaveText('In force')
    await expect(page.getByRole('figure', { name: 'Measured before and after' })).toContainText('After')
    await photograph(page, 'history')
    await press(page, 'Back')
  })

  await test.step('the controller holds the words, and one click puts the old ones back', async () => {
    const watched = (address) => rowOf(page, 'Watched addresses', address).nth(2)
    await press(page, 'Watch')
    await expect(watched('%MW10')).toHaveText(String(kp))
    await expect(watched('%MW0')).toHaveText('60 °C')
    await press(page, 'PID')
    await press(page, 'Put the old gains back')
    await expect(page.getByRole('button', { name: 'Write the gains' })).toBeEnabled()
    await press(page, 'Watch')
    await expect(watched('%MW10')).toHaveText('3')
    await expect(watched('%MW11')).toHaveText('90 s')
    await expect(page.getByRole('table', { name: 'Journal' })).toContainText(
      'Put back after the change of gains',
    )
    await photograph(page, 'watch')
  })

  expect(errors).toEqual([])
  await app.close()
})
