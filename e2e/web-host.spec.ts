import { once } from 'node:events'
import { get } from 'node:http'
import { chromium, expect } from '@playwright/test'
import { WebSocket } from 'ws'
import { lacks } from '../test/support/needs'
import {
  collectErrors,
  connectOverTcp,
  openPid,
  press,
  rowOf,
  startTest,
  typeValue,
  watch,
} from './support/app'
import { freePort, settingsAt, test } from './support/fixtures'

async function addressOf(server) {
  await server.says(/http:.*\n/)
  return server.output.stdout.trim()
}

test('without a display, `ferrule` serves the interface and prints its address', async ({ lab }) => {
  test.skip(process.platform !== 'linux', 'only Linux can lack a display')
  const server = lab.start(process.execPath, ['bin/ferrule.cjs'], { DISPLAY: '', WAYLAND_DISPLAY: '' })
  expect(await (await fetch(await addressOf(server))).text()).toContain('<title>Ferrule</title>')
})

test('`serve` needs its token, a loopback Host and its own Origin', async ({ lab }) => {
  const port = await freePort()
  const url = await addressOf(lab.startFerrule('serve', '--port', `${port}`))
  const status = async (address, headers = {}) =>
    (await once(get(address, { headers }), 'response'))[0].resume().statusCode
  const socketOpens = (address, origin) =>
    once(new WebSocket(address.replace('http', 'ws'), { origin }), 'open').then(
      () => true,
      () => false,
    )
  const origin = `http://127.0.0.1:${port}`

  expect(await status(url)).toBe(200)
  expect(await status(`${origin}/`)).toBe(403)
  expect(await status(url, { Host: 'rebound.example' })).toBe(403)
  expect(await status(`${url}..%2f..%2fpackage.json`)).toBe(404)
  expect(await socketOpens(`${url}api`, origin)).toBe(true)
  expect(await socketOpens(`${url}api`, 'http://other.example')).toBe(false)
  expect(await socketOpens(`${origin}/api`, origin)).toBe(false)
})

test.describe('in Chromium', () => {
  test.skip(lacks('chromium'), 'needs Chromium')
  let browser = null
  test.beforeAll(async () => {
    browser = await chromium.launch({ executablePath: process.env.FERRULE_TEST_CHROMIUM })
  })
  test.afterAll(() => browser?.close())

  async function openPage(lab) {
    const page = await browser.newPage({ viewport: { width: 1366, height: 768 } })
    const errors = collectErrors(page)
    await page.goto(await addressOf(lab.startFerrule('serve')))
    return { page, errors }
  }

  test('a loop is tuned, across a reload in mid-test', async ({ lab }) => {
    const { page, errors } = await openPage(lab)
    await page.getByLabel('Tune another simulated loop').selectOption('sim:flow')
    await page.getByLabel('Simulation speed').selectOption('1')
    await startTest(page)
    await page.reload()
    await expect(page.getByText('Step test running')).toBeVisible()
    await page.getByLabel('Simulation speed').selectOption('10')
    await expect(page.getByText('Good fit')).toBeVisible({ timeout: 60_000 })
    await press(page, /5 Apply/)
    await press(page, 'Write the gains')
    await expect(page.getByText('Written and read back')).toBeVisible()

    await press(page, 'Watch')
    await watch(page, 'mf40')
    await typeValue(page, '%MF40', '2.5')
    await expect(rowOf(page, 'Watched addresses', '%MF40').nth(2)).toHaveText('2.5')
    expect(errors).toEqual([])
  })

  test('closing the tab puts the loop back', async ({ lab }) => {
    const { link, port } = await lab.simulator(0, '--speed', '5')
    const settings = () => settingsAt(link)
    const before = await settings()
    const { page } = await openPage(lab)
    await connectOverTcp(page, port)
    await openPid(page)
    await page.getByLabel('Sampling period').fill('0.2')
    await startTest(page)
    await expect(page.getByText('Loop: Manual')).toBeVisible({ timeout: 30_000 })
    await page.close()
    await expect.poll(settings).toEqual(before)
  })
})
