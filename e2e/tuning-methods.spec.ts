import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import { launchElectron, panel, photograph, press, rowOf, view } from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const figureIn = async (cell) => Number.parseFloat(await cell.innerText())

async function openExample(lab, link) {
  const window = await launchElectron(lab)
  await window.page.getByLabel('Tune another simulated loop').selectOption(link)
  await expect(window.page.getByText('The loop is enabled, in automatic.')).toBeVisible()
  return window
}

test('a relay tunes the tank, and its earlier gains come back from the history', async ({ lab }) => {
  const { page, errors } = await openExample(lab, 'sim:tank-level')
  await press(page, 'Next: Test')
  await view(page, 'Relay')
  await photograph(page, 'relay-plan')
  await press(page, 'Start the test')
  await press(page, 'Arm and continue')
  await expect(panel(page, 'Relay test')).toContainText('Hysteresis')
  await photograph(page, 'relay-running')

  await expect(page.getByText('Integrating with dead time')).toBeVisible({ timeout: 60_000 })
  await expect(page.getByText('Loop: Automatic')).toBeVisible()
  await photograph(page, 'relay-model')
  await press(page, 'Next: Gains')
  const [present, own] = ['Present', 'Ferrule'].map((name) => rowOf(page, 'Comparison', name))
  const oldKp = await present.nth(1).innerText()
  expect(await figureIn(own.nth(4))).toBeLessThan(await figureIn(present.nth(4)))
  await view(page, 'P')
  await expect(page.getByText(/adds half scale to its output/)).toBeVisible()
  await photograph(page, 'relay-gains-p')
  await view(page, 'PI')
  await expect(own.nth(2)).not.toHaveText('0')
  await press(page, 'Next: Apply')
  await press(page, 'Write the gains')
  await expect(page.getByText('Written and read back')).toBeVisible()

  await press(page, /6 History/)
  await press(page, 'Put back the gains from before')
  await press(page, 'Write them')
  await expect(rowOf(page, 'Before and after', 'Before').last()).toHaveText('In force')
  await press(page, /1 Loop/)
  await view(page, 'Settings')
  await expect(rowOf(page, 'PID settings', 'Kp').nth(2)).toHaveText(oldKp)
  expect(errors).toEqual([])
})

test('an M221 tunes itself once its swing is agreed, and its gains stand beside Ferrule’s', async ({
  lab,
}) => {
  const { page, errors } = await openExample(lab, 'sim:chiller')
  await press(page, 'Next: Test')
  await view(page, 'On-board')
  await photograph(page, 'onboard-plan')
  await press(page, 'Start the auto-tune')
  await expect(page.getByRole('dialog')).toContainText('between 0.00 % and 100.00 %')
  await photograph(page, 'onboard-question')
  await press(page, 'Swing the output')
  await press(page, 'Arm and continue')
  await expect(page.getByText('On-board auto-tune running')).toBeVisible()
  await photograph(page, 'onboard-running')

  await expect(page.getByText('The controller’s auto-tune finished')).toBeVisible({ timeout: 60_000 })
  await photograph(page, 'onboard-model')
  await press(page, 'Next: Gains')
  await view(page, 'On-board')
  const kp = await rowOf(page, 'Comparison', 'On-board').nth(1).innerText()
  await expect(page.getByLabel('Kp', { exact: true })).toHaveValue(kp)
  await photograph(page, 'onboard-gains')

  await press(page, /1 Loop/)
  await expect(page.getByRole('table', { name: 'State history' })).toContainText('Auto-tuning, phase 2')
  await photograph(page, 'onboard-faceplate')
  await view(page, 'Settings')
  await expect(rowOf(page, 'General settings', 'Mode word').nth(2)).toHaveText('1: PID')
  await expect(rowOf(page, 'PID settings', 'Kp').nth(2)).toHaveText('1.5')
  await photograph(page, 'settings-m221')

  await test.step('the faceplate runs it by hand, into its alarm', async () => {
    await view(page, 'Faceplate')
    await view(page, 'Manual')
    await page.getByLabel('New output', { exact: true }).fill('2,5')
    await page.keyboard.press('Enter')
    await expect(page.getByRole('figure', { name: 'Output' }).first()).toContainText('2.50 %')
    await expect(page.getByText('High alarm', { exact: true })).toBeVisible()
    await expect(page.getByRole('table', { name: 'Loops' })).toContainText('Too high')
    await photograph(page, 'faceplate-alarm')
  })

  await test.step('a second loop gets its own number, its checks and its sheet', async () => {
    await press(page, 'Add a loop')
    await expect(page.getByLabel('Loop', { exact: true })).toHaveValue(/loop-/)
    await view(page, 'Settings')
    await page.getByLabel('PWM period').fill('20')
    await page.keyboard.press('Enter')
    await expect(panel(page, 'Checks')).toContainText('“PWM period” needs “PWM output” too.')
    await view(page, 'Entry sheet')
    await expect(panel(page, 'Entry sheet')).toContainText(/PWM period +20 +\(2 s\).*\[PID 1\]/s)
    await photograph(page, 'loop-sheet')
    await view(page, 'Error codes')
    await expect(rowOf(page, 'Error codes', '16#8009').last()).toContainText('smaller output step')
    await photograph(page, 'loop-errors')
  })
  expect(errors).toEqual([])
})
