import { join, resolve } from 'node:path'
import { _electron, expect } from '@playwright/test'

/** Starts the built app in real Electron, and collects whatever the page reports as an error. */
export async function launchElectron(lab, args = []) {
  const app = await _electron.launch({
    executablePath: process.env.FERRULE_TEST_ELECTRON,
    args: [...(process.getuid?.() === 0 ? ['--no-sandbox'] : []), resolve('.'), ...args],
    env: { ...process.env, FERRULE_HOME: lab.home },
  })
  lab.children.push(app.process())
  lab.leaders.push(app.process())
  const page = await app.firstWindow()
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].setContentSize(1366, 768))
  return { app, page, errors: collectErrors(page) }
}

export function collectErrors(page) {
  const errors = []
  page.on('pageerror', (error) => errors.push(error.message))
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()))
  return errors
}

export const press = (page, name) =>
  page.getByRole('button', { name, exact: typeof name === 'string' }).click()

export const view = (page, name) => page.getByRole('radio', { name, exact: true }).click()
export const panel = (page, name) => page.getByRole('region', { name, exact: true })

/** With FERRULE_SCREENSHOTS set to a folder, saves the screen there in both themes. */
export async function photograph(page, name) {
  const folder = process.env.FERRULE_SCREENSHOTS
  if (!folder) return
  for (let turn = 0; turn < 2; turn++) {
    await page.waitForTimeout(250)
    const theme = await page.locator('html').getAttribute('data-theme')
    await page.screenshot({ path: join(folder, `${name}-${theme}.png`) })
    await page.locator('.rail > button').dispatchEvent('click')
  }
}

export async function connectOverTcp(page, port) {
  await page.getByRole('radio', { name: /Ethernet/ }).click()
  await page.getByLabel('IP address or name').fill('127.0.0.1')
  await page.getByLabel('TCP port').fill(String(port))
  await page.getByLabel('TCP port').press('Enter')
}

/** From the Controller screen, on which a new connection lands. */
export async function openPid(page) {
  await expect(page.getByRole('button', { name: 'Watch its values' })).toBeVisible()
  await press(page, 'PID')
}

export async function startTest(page) {
  await press(page, 'Next: Test')
  await press(page, 'Start the test')
  await press(page, 'Arm and continue')
  await expect(page.getByText('Step test running')).toBeVisible()
}

/** The text of a table's row, by its first cell. */
export function rowOf(page, table, name) {
  return page
    .getByRole('table', { name: table })
    .getByRole('row')
    .filter({ has: page.getByRole('cell', { name, exact: true }) })
    .getByRole('cell')
}

export async function watch(page, addresses) {
  await page.getByLabel('Address to watch').fill(addresses)
  await press(page, 'Add')
}

export async function typeValue(page, address, text) {
  await page.getByTitle(`Change ${address}`, { exact: true }).click()
  await page.getByLabel(`Write ${address}`).fill(text)
  await page.keyboard.press('Enter')
}

/** Stands in for the user at the system's save dialog, which no test can reach. */
export async function saveNextFileAs(app, path) {
  await app.evaluate(({ dialog }, filePath) => {
    dialog.showSaveDialog = async () => ({ filePath })
  }, path)
  return path
}
