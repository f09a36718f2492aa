import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { exampleEds } from '../test/support/eds'
import { lacks } from '../test/support/needs'
import {
  connectOverTcp,
  launchElectron,
  panel,
  photograph,
  press,
  rowOf,
  saveNextFileAs,
  view,
} from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const step = (page, name) => page.getByRole('list', { name: 'Steps' }).getByRole('button', { name }).click()
const confirm = (page, name) => page.getByRole('dialog').getByRole('button', { name, exact: true }).click()
const stateOf = (page, id) => rowOf(page, 'Node states', String(id)).nth(2)
const valueRow = (page, name) => rowOf(page, 'PDO values', name)
const statusBar = (page) => page.locator('.status-bar')

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text)
  await page.keyboard.press('Enter')
}

async function mapHeatsinkIntoTpdo2(page) {
  await step(page, 'Mapping')
  await panel(page, 'TPDO 2')
    .getByRole('button', { name: /^TPDO 2/ })
    .click()
  await enter(page, 'Find an object', 'heatsink')
  await expect(panel(page, 'TPDO 2')).toContainText('Heatsink temperature')
}

async function holdHeatsinkAt(page, degrees) {
  await page.getByLabel('Input', { exact: true }).selectOption('2001:00')
  await enter(page, 'Hold the input at', degrees)
  await expect(valueRow(page, 'Heatsink temperature').nth(4)).toHaveText(degrees)
}

test('an EDS is imported, a PDO is remapped, linked and downloaded, and its value changes live', async ({
  lab,
}) => {
  const { page, errors } = await launchElectron(lab)
  await press(page, 'CANopen')
  await press(page, 'Add a TWDNCO1M')
  const buffer = Buffer.from(exampleEds('example-drive.eds'))
  await page
    .getByLabel('EDS or DCF files')
    .setInputFiles({ name: 'drive.eds', mimeType: 'text/plain', buffer })
  await press(page, 'Add Example drive')
  await step(page, 'Linking')
  await press(page, 'Link all')
  await step(page, 'Bring up')
  await photograph(page, 'live-offline')
  await press(page, 'Simulate this plan')
  await expect(stateOf(page, 1)).toHaveText('Operational')
  await expect(rowOf(page, 'Node states', '1').nth(3)).toHaveText('Matches its file')
  await photograph(page, 'live-bring-up')

  await mapHeatsinkIntoTpdo2(page)
  await step(page, 'Linking')
  await press(page, 'Link all')
  await step(page, 'Live')
  await expect(valueRow(page, 'Heatsink temperature').nth(5)).toHaveText('Not in the controller yet.')

  await step(page, 'Node')
  await expect(panel(page, 'Drive')).toContainText('Switch on disabled')
  await expect(page.getByText('1 PDO differs from the plan')).toBeVisible()
  await photograph(page, 'live-differs')
  await press(page, 'Download the mapping…')
  await photograph(page, 'live-download-question')
  await confirm(page, 'Download it')
  await expect(statusBar(page)).toContainText('Read-only')
  await press(page, 'Arm and continue')
  await expect(page.getByText('Downloaded and verified.')).toBeVisible()
  await expect(panel(page, 'In the node')).toContainText('The master applies its own stored mapping')
  await expect(panel(page, 'TPDO 2')).toContainText('As planned')
  await expect(panel(page, 'State')).toContainText('StatePre-operational')
  await photograph(page, 'live-downloaded')

  await step(page, 'Live')
  await expect(valueRow(page, 'Statusword').nth(5)).toHaveText('Node 1: Pre-operational.')
  await expect(valueRow(page, 'Statusword').locator('.old')).toBeVisible()
  await photograph(page, 'live-values-old')
  await press(page, 'Give it this plan')
  await holdHeatsinkAt(page, '55')
  await holdHeatsinkAt(page, '71')
  await page.getByLabel('Emergency').selectOption({ index: 1 })
  await expect(valueRow(page, 'Statusword').nth(5)).toHaveText('Fault')
  await expect(panel(page, 'Errors of node 1')).toContainText('Continuous over-current')
  await photograph(page, 'live-values')
  await press(page, 'Watch Heatsink temperature')
  await press(page, 'Watch them all')
  await expect(page.getByRole('row').filter({ hasText: '%IWC1.1.0' })).toContainText('71')
  await photograph(page, 'live-watch')
  expect(errors).toEqual([])
})

test('an adapter beside the master monitors, downloads, and sees a node fail and go', async ({ lab }) => {
  const { app, page, errors } = await launchElectron(lab)
  await press(page, 'CANopen')
  await step(page, 'Bring up')
  await view(page, 'Through a CAN adapter')
  await press(page, 'Try the simulated drive')
  await expect(page.getByLabel('Adapter', { exact: true })).toHaveValue(/simulated/)
  await photograph(page, 'live-adapter-form')
  await press(page, 'Connect the adapter')
  await expect(page.getByText('Another master is on this bus.')).toBeVisible()
  await expect(statusBar(page)).toContainText('CAN 250 kbit/s')
  await expect(stateOf(page, 2)).toHaveText('Operational')
  await photograph(page, 'live-adapter')

  await mapHeatsinkIntoTpdo2(page)
  await step(page, 'Node')
  await press(page, 'Download the mapping…')
  await page.getByLabel('Start the node again afterwards').check()
  await confirm(page, 'Download it')
  await press(page, 'Arm and continue')
  await expect(page.getByText('Downloaded and verified.')).toBeVisible()

  await view(page, 'Objects')
  await enter(page, 'Find an object', '2002')
  await enter(page, 'New value', '201')
  await expect(panel(page, 'Object')).toContainText('at most 200')
  await enter(page, 'New value', '0x50')
  await expect(page.getByLabel('Value', { exact: true })).toContainText('80 ')
  await photograph(page, 'live-objects')
  await enter(page, 'Find an object', '6040')
  await enter(page, 'New value', '15')
  await expect(page.getByRole('dialog')).toContainText('the machine may move at once')
  await confirm(page, 'Cancel')
  await enter(page, 'Find an object', '')
  await panel(page, 'Object').getByLabel('Object', { exact: true }).fill('5FFF')
  await page.keyboard.press('Enter')
  await expect(panel(page, 'Object')).toContainText(/0602.?0000/)

  await step(page, 'Live')
  await holdHeatsinkAt(page, '63')
  await page.getByLabel('Emergency').selectOption(String(0x2310))
  await expect(page.getByRole('list', { name: 'Emergencies' })).toContainText(/over.?current/i)
  await page.getByLabel('Node on the bench').selectOption('2')
  await press(page, 'Unplug')
  await expect(valueRow(page, 'Analog input 1').nth(5)).toHaveText('Node 2: Missing.')
  await expect(valueRow(page, 'Analog input 1').locator('.old')).toBeVisible()
  await photograph(page, 'live-unplugged')
  await press(page, 'Watch them all')
  const watched = (address) => rowOf(page, 'Watched addresses', address)
  await expect(watched('CAN1.2001:00').nth(2)).toHaveText('63')
  await expect(watched('CAN2.6401:01').nth(2).locator('.old')).toBeVisible()
  await watched('CAN2.6401:01').first().click()
  await expect(panel(page, 'CAN2.6401:01')).toContainText('Node 2: Missing.')
  await photograph(page, 'live-watch-adapter')
  await press(page, 'CANopen')

  await view(page, 'Monitor')
  await expect(page.getByRole('table', { name: 'CAN frames' })).toContainText('Heartbeat')
  await photograph(page, 'live-monitor')
  await page.getByLabel('Services').selectOption('NMT and emergencies')
  await expect(rowOf(page, 'CAN frames', '081').first()).toBeVisible()
  await expect(page.getByRole('table', { name: 'CAN frames' })).not.toContainText('Heartbeat')
  const path = await saveNextFileAs(app, join(lab.home, 'bus.log'))
  await press(page, 'Export candump')
  await expect(page.getByText('Saved.')).toBeVisible()
  expect(readFileSync(path, 'utf8')).toMatch(/^\(\d+\.\d{6}\) can0 081#1023/m)
  await step(page, 'Bring up')
  await expect(stateOf(page, 2)).toContainText('Missing')
  await photograph(page, 'live-missing')
  expect(errors).toEqual([])
})

test('an adapter on a serial port scans an unknown bus with no controller, and has its own arming', async ({
  lab,
}) => {
  test.skip(lacks('socat'), 'needs socat')
  const [near, far] = await lab.terminalPair()
  const cable = lab.children.at(-1)
  await lab.startFerrule('sim', 'canopen-drive', '--slcan', far).says(/slcan:/)
  const { page, errors } = await launchElectron(lab)
  await press(page, 'CANopen')
  await step(page, 'Bring up')
  await view(page, 'Through a CAN adapter')
  await page.getByLabel('Adapter', { exact: true }).selectOption('another port')
  await enter(page, 'Port', near)
  await press(page, 'Scan')
  await expect(rowOf(page, 'Node states', '1').nth(3)).toContainText('Drive (CiA 402)')
  await expect(statusBar(page)).toContainText('Read-only')
  await photograph(page, 'live-unknown-bus')

  await press(page, 'Open node 2')
  await expect(panel(page, 'TPDO 2')).toContainText('6401:04')
  await press(page, 'Stop node 2')
  await expect(page.getByRole('dialog')).toContainText('Outputs drop or freeze')
  await confirm(page, 'Stop')
  await expect(page.getByRole('dialog')).toContainText('Make sure that the machine can move safely.')
  await photograph(page, 'live-arm-adapter')
  await press(page, 'Arm and continue')
  await expect(statusBar(page)).toContainText('Armed')
  await expect(panel(page, 'In the node')).toContainText('Node 2 is stopped')

  cable.kill()
  await expect(statusBar(page)).toContainText('CAN adapter lost')
  await expect(statusBar(page)).toContainText('Read-only')
  await photograph(page, 'live-adapter-lost')
  expect(errors).toEqual([])
})

test('over a socket, changed addresses wait for the user’s word, and the node is still compared', async ({
  lab,
}) => {
  const sim = lab.startFerrule('sim', 'canopen-drive', '--tcp', '0')
  await sim.says(/tcp:.*\n/)
  const path = join(lab.home, 'site.ferrule.json')
  copyFileSync('resources/examples/canopen-drive.ferrule.json', path)
  const { page, errors } = await launchElectron(lab, [path])
  await connectOverTcp(page, /:(\d+)/.exec(sim.output.stdout)[1])
  await expect(page.getByRole('button', { name: 'Watch its values' })).toBeVisible()
  await press(page, 'CANopen')
  await step(page, 'Mapping')
  await panel(page, 'RPDO 1').getByText('Controlword').click()
  await press(page, 'Move it later')

  await step(page, 'Node')
  await press(page, 'Start node 1')
  await expect(page.getByRole('dialog')).toContainText('its values will land in the wrong objects')
  await photograph(page, 'live-risky-start')
  await confirm(page, 'Cancel')
  await step(page, 'Live')
  await expect(valueRow(page, 'Controlword').nth(5)).toHaveText('Not in the controller yet.')
  await photograph(page, 'live-not-configured')
  await press(page, 'It has this plan')
  await expect(valueRow(page, 'Controlword').nth(5)).toHaveText('The node maps it otherwise.')
  expect(errors).toEqual([])
})
