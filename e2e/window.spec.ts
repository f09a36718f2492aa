import { once } from 'node:events'
import { copyFileSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import { connectOverTcp, launchElectron, openPid, photograph, press, rowOf, startTest } from './support/app'
import { freePort, settingsAt, test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

/** A window in the middle of a test on a controller that outlives it. */
async function testing(lab) {
  // Its period of 1 s then passes in 0.2 s.
  const simulator = await lab.simulator(0, '--speed', '5')
  const settings = () => settingsAt(simulator.link)
  const before = await settings()
  const window = await launchElectron(lab)
  await connectOverTcp(window.page, simulator.port)
  await openPid(window.page)
  // With other addresses than the agent's, only Ferrule can put the loop back.
  await window.page.getByLabel('Enable bit').fill('')
  await window.page.getByLabel('Sampling period').fill('0.2')
  await startTest(window.page)
  await expect.poll(async () => (await settings())['%MW18'], { timeout: 30_000 }).toBeGreaterThan(3000)
  return { ...window, simulator, settings, before }
}

test('closing the window puts the loop back', async ({ lab }) => {
  const { app, settings, before } = await testing(lab)
  const exited = once(app.process(), 'exit')
  await app.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows()[0].close())
  await exited
  expect(await settings()).toEqual(before)
})

test('one key aborts, from any screen', async ({ lab }) => {
  const { page, settings, before } = await testing(lab)
  await press(page, 'Watch')
  await page.keyboard.press('Escape')
  await expect(page.getByText('Stopped. The loop is back as it was.')).toBeVisible()
  expect(await settings()).toEqual(before)
})

test('after a kill, the next connection offers to restore the loop', async ({ lab }) => {
  const { app, simulator, settings, before } = await testing(lab)
  const killed = app.process()
  killed.kill('SIGKILL')
  await once(killed, 'exit')

  const { page } = await launchElectron(lab)
  await press(page, `Connect to 127.0.0.1:${simulator.port}, unit 1`)
  await expect(page.getByText(/%M2 is 1, was 0/)).toBeVisible()
  await photograph(page, 'unfinished')
  await press(page, 'Restore')
  await press(page, 'Arm and continue')
  await expect(page.getByText(/was interrupted/)).toBeHidden()
  expect(await settings()).toEqual(before)
})

test('a lost link shows no stale value, and comes back by itself', async ({ lab }) => {
  const port = await freePort()
  const { page } = await launchElectron(lab)
  await connectOverTcp(page, port)
  await expect(page.getByRole('alert')).toContainText('refused a connection')
  await photograph(page, 'refused')

  const simulator = await lab.simulator(port)
  await page.getByLabel('TCP port').press('Enter')
  await openPid(page)
  const setpoint = rowOf(page, 'PID settings', 'Setpoint').nth(2)
  await expect(setpoint).toHaveText('600 counts')
  simulator.child.kill()
  await expect(page.getByText('No answer, retrying')).toBeVisible()
  await expect(setpoint).toHaveText('–')
  await photograph(page, 'link-lost')
  await lab.simulator(port)
  await expect(setpoint).toHaveText('600 counts')
})

test('a project opens from the command line; edits are checked, saved and undone', async ({ lab }) => {
  const path = join(lab.home, 'site.ferrule.json')
  copyFileSync('test/fixtures/project-v1.ferrule.json', path)
  const savedKp = () => JSON.parse(readFileSync(path, 'utf8')).loops[1].addresses.kp
  const { page } = await launchElectron(lab, [path])
  await expect(page.getByText('Bäckerei <Süd>')).toBeVisible()
  await press(page, 'PID')
  await page.getByLabel('Loop', { exact: true }).selectOption('Proofer')

  const kp = page.getByLabel('Kp', { exact: true })
  await expect(kp).toHaveValue('%MW130')
  await kp.fill('%MW131')
  await expect(page.getByText('%MW131 cannot be both Kp and Ti')).toBeVisible()
  await photograph(page, 'loop-offline')
  await kp.fill('mw150')
  await kp.press('Enter')
  await expect.poll(savedKp).toBe('%MW150')
  await press(page, 'Undo')
  await expect.poll(savedKp).toBe('%MW130')
})

test('the page is sandboxed, cannot leave, and has its messages checked', async ({ lab }) => {
  const { app, page } = await launchElectron(lab)
  await expect(page.getByText('Not connected')).toBeVisible()
  const preferences = await app.evaluate(({ BrowserWindow }) =>
    BrowserWindow.getAllWindows()[0].webContents.getLastWebPreferences(),
  )
  expect(preferences).toMatchObject({ sandbox: true, contextIsolation: true, nodeIntegration: false })

  const address = page.url()
  const outcome = await page.evaluate(async () => {
    document.head.append(
      Object.assign(document.createElement('script'), { textContent: 'window.ran = true' }),
    )
    location.href = 'absent.html'
    return {
      ran: 'ran' in window,
      popup: window.open('about:blank'),
      reply: await window.ferrule.call('link.arm', 'yes'),
    }
  })
  expect(outcome).toMatchObject({ ran: false, popup: null, reply: { problem: { code: 'usage' } } })
  expect(
    await app.evaluate(({ BrowserWindow }) =>
      BrowserWindow.getAllWindows().map(({ webContents }) => webContents.getURL()),
    ),
  ).toEqual([address])
})
