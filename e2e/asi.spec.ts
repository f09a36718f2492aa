import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import {
  connectOverTcp,
  launchElectron,
  panel,
  photograph,
  press,
  rowOf,
  saveNextFileAs,
} from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const cell = (page, address) => page.getByRole('button', { name: new RegExp(`^${address}: `) })
const expectCell = (page, address, text) =>
  expect(cell(page, address)).toHaveAccessibleName(`${address}: ${text}`)
const step = (page, name) => page.getByRole('list', { name: 'Steps' }).getByRole('button', { name }).click()
const nextCondition = (page) => page.getByRole('list', { name: 'Conditions' }).locator('[aria-current]')
const tick = (page, name) => page.getByRole('checkbox', { name, exact: true }).click()

test('a bus is planned, goes online, loses a slave, and is healthy again with a blank one', async ({
  lab,
}) => {
  const { app, page, errors } = await launchElectron(lab)
  await press(page, 'AS-Interface')
  await photograph(page, 'asi-empty')
  await press(page, 'Add a TWDNOI10M3')
  await photograph(page, 'asi-catalogue')

  await press(page, /^Motor starter/)
  await expect(cell(page, '1A')).toBeFocused()
  await expect(cell(page, '1B')).toHaveCount(0)
  await page.keyboard.press('Enter')
  await page.getByLabel('Name', { exact: true }).fill('BELT_1')
  await page.keyboard.press('Enter')
  await expectCell(page, '1A', 'BELT_1, 4 in, 4 out')
  await expect(cell(page, '1A')).toBeFocused()
  await page.keyboard.press('Control+c')
  await page.keyboard.press('Control+v')
  await expectCell(page, '2A', 'BELT_2, 4 in, 4 out')
  await page.getByLabel('Symbol of %QA1.2A.0').fill('BELT_2_RUN')
  await page.keyboard.press('Enter')
  await cell(page, '2A').press('Shift+ArrowRight')
  await expect(page.getByLabel('Symbol of %QA1.3A.0')).toHaveValue('BELT_2_RUN')

  await cell(page, '5A').click()
  await page.getByRole('button', { name: /^4 inputs, 3 outputs/ }).dragTo(cell(page, '20B'))
  await expectCell(page, '20B', 'IN4_OUT3_AB, 4 in, 3 out')
  await cell(page, '3A').dragTo(cell(page, '20A'))
  await expect(page.getByRole('alert')).toContainText('A standard slave at 20A blocks 20B')
  await cell(page, '3A').dragTo(cell(page, '4A'))
  await expectCell(page, '4A', 'BELT_2, 4 in, 4 out')
  await photograph(page, 'asi-plan')

  await press(page, /^Next: Options/)
  await photograph(page, 'asi-sheets')
  const sheet = await saveNextFileAs(app, join(lab.home, 'sheet.txt'))
  await panel(page, 'Entry sheet').getByRole('button', { name: 'Save the sheet' }).click()
  await expect(page.getByText(sheet)).toBeVisible()
  expect(readFileSync(sheet, 'utf8')).toMatch(
    /4A +BELT_2\n +IO 7, ID 0, ID1 F, ID2 F.*\n.*\n +%QA1\.4A\.0 +BELT_2_RUN/,
  )
  await page.evaluate(() => Object.assign(window, { print: () => {} }))
  await panel(page, 'Addressing list').getByRole('button', { name: 'Print' }).click()
  await page.emulateMedia({ media: 'print' })
  expect(await page.locator('body').innerText()).toMatch(
    /^Addressing list.*\[ {2}\] +20B +7\.A\.7\.E +IN4_OUT3_AB\s*$/s,
  )
  await page.emulateMedia({ media: 'screen' })

  await press(page, /^Next: Bring up/)
  await photograph(page, 'asi-offline')
  await press(page, 'Simulate this plan')
  await expect(page.getByText('The bus is healthy')).toBeVisible()
  await cell(page, '20B').click()
  await press(page, 'Unplug')
  await expectCell(page, '20B', 'IN4_OUT3_AB, Not detected')
  await press(page, 'Replace it…')
  await expect(nextCondition(page)).toContainText('Connect one with address 0 and profile 7.A.7.E')

  await press(page, 'Connect one…')
  await page.getByLabel('Profile', { exact: true }).fill('S-0.A.E')
  await press(page, 'Connect it')
  await expectCell(page, '0A', 'New slave, Waiting at address 0')
  await expect(nextCondition(page)).toContainText('If it stays at 0, its profile is not 7.A.7.E')
  await photograph(page, 'asi-guide')
  await cell(page, '0A').click()
  await press(page, 'Swap…')
  await page.getByLabel('Profile', { exact: true }).fill('7.A.7.E')
  await photograph(page, 'asi-swap')
  await press(page, 'Connect it')
  await expect(page.getByText('20B is active.')).toBeVisible()
  await expect(page.getByText('The bus is healthy')).toBeVisible()
  await photograph(page, 'asi-replaced')
  await press(page, 'Clear them, and check its I/O')
  await expect(panel(page, 'Slave 20B IN4_OUT3_AB')).toBeVisible()

  await step(page, 'Drop-outs')
  await expect(rowOf(page, 'Drop-outs by slave', '20B IN4_OUT3_AB').nth(1)).toHaveText('1')
  expect(errors).toEqual([])
})

test('four faults are named, a stray is adopted, modes and parameters change, and points are ticked off', async ({
  lab,
}) => {
  const { page, errors } = await launchElectron(lab)
  await press(page, 'AS-i faults')
  await expect(page.getByRole('list', { name: 'Faults' }).getByRole('listitem')).toHaveText([
    /4A BELT_2\s*Not detected/,
    /5B EYES_OUT\s*Peripheral fault/,
    /8A PUSHER\s*Profile error/,
    /19A\s*Not projected/,
  ])
  await expect(panel(page, 'Slave 4A BELT_2')).toContainText('Check its connection')
  await cell(page, '8A').click()
  await expect(panel(page, 'Slave 8A PUSHER')).toContainText('Inferred')
  await photograph(page, 'asi-faults')

  await press(page, 'Adopt what was found…')
  await page.getByLabel('Kind').selectOption('0.0.F.F')
  await press(page, 'Adopt it')
  await expectCell(page, '19A', 'IN4, Profile error')
  await press(page, 'Download')
  await expectCell(page, '19A', 'IN4, active')

  await cell(page, '5B').click()
  await expect(panel(page, 'Slave 5B EYES_OUT')).toContainText('read as 7')
  await tick(page, 'P1')
  await press(page, 'Write')
  await press(page, 'Arm and continue')
  await expect(panel(page, 'Slave 5B EYES_OUT')).toContainText('read as 5')
  await photograph(page, 'asi-parameter')
  await press(page, 'Go Offline…')
  await expect(page.getByRole('dialog')).toContainText('sets every output to 0')
  await press(page, 'Go Offline')
  await expectCell(page, '1A', 'BEACON, Offline')
  await expect(page.locator('.status-bar')).toContainText('AS-i 1: Offline')
  await photograph(page, 'asi-halted')
  await press(page, 'Leave Offline…')
  await press(page, 'Leave Offline')
  await expectCell(page, '1A', 'BEACON, active')
  await tick(page, 'Supply')
  await expectCell(page, '1A', 'BEACON, No bus supply')
  await photograph(page, 'asi-supply')
  await tick(page, 'Supply')
  await cell(page, '5A').click()
  await tick(page, 'I1')
  await expectCell(page, '1A', 'BEACON, active')

  await step(page, 'I/O check')
  const verdict = (name) => page.getByRole('button', { name: `Pass ${name}` })
  await expect(rowOf(page, 'Points', '%IA1.5A.1').nth(2)).toHaveText('On')
  await press(page, 'Unplug')
  await expect(page.getByText('exchanges no data with this slave')).toBeVisible()
  await press(page, 'Plug in')
  await expect(rowOf(page, 'Points', '%IA1.5A.1').nth(2)).toHaveText('On')
  await tick(page, 'I0')
  await expect(verdict('%IA1.5A.0')).toHaveAttribute('aria-pressed', 'true')
  // It fell and rose with its slave, which proves no wire.
  await expect(verdict('%IA1.5A.1')).toHaveAttribute('aria-pressed', 'false')
  await tick(page, 'Loose')
  await press(page, /^20B DIVERTER/)
  await page.getByRole('button', { name: 'Hold %QA1.20B.2 on' }).focus()
  await page.keyboard.down('Space')
  await expect(rowOf(page, 'Points', '%QA1.20B.2').nth(2)).toHaveText('On')
  await photograph(page, 'asi-io')
  await page.keyboard.up('Space')

  await step(page, 'Drop-outs')
  await expect(rowOf(page, 'Drop-outs by slave', '5A EYES_IN').nth(1)).toHaveText(/^[3-9]$/)
  await expect(rowOf(page, 'Drop-outs by slave', 'Bus supply').nth(1)).toHaveText('1')
  await photograph(page, 'asi-drop-outs')
  expect(errors).toEqual([])
})

test('with no project, the controller’s own master is found, and its timeline outlasts the link', async ({
  lab,
}) => {
  const sim = lab.startFerrule('sim', 'asi-faults', '--tcp', '0')
  await sim.says(/tcp:.*\n/)
  const { page, errors } = await launchElectron(lab)
  await connectOverTcp(page, /:(\d+)/.exec(sim.output.stdout)[1])
  await expect(page.getByRole('button', { name: 'Watch its values' })).toBeVisible()
  await press(page, 'AS-Interface')
  await expectCell(page, '5B', 'Unknown, Peripheral fault')
  await expect(page.getByText('a dead slave looks like a free address')).toBeVisible()
  await photograph(page, 'asi-found')

  await press(page, 'Add this master to the project')
  await cell(page, '5A').click()
  await press(page, 'Adopt it…')
  await page.getByLabel('Profile', { exact: true }).fill('7.0.F.F')
  await expect(page.getByRole('dialog')).toContainText('5B answers too')
  await press(page, 'Cancel')

  await step(page, 'Drop-outs')
  const count = rowOf(page, 'Drop-outs by slave', '5B, peripheral fault').nth(1)
  await expect(count).toHaveText('1')
  lab.children[0].kill()
  await expect(page.getByText('The controller does not answer.')).toBeVisible()
  await expect(count).toHaveText('1')
  await photograph(page, 'asi-link-lost')
  expect(errors).toEqual([])
})
