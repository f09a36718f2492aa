import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import { connectOverTcp, launchElectron, panel, photograph, press, saveNextFileAs, view } from './support/app'
import { test } from './support/fixtures'
import { steeredDevice } from './support/steered-device'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const chartOf = (page) => page.getByRole('application', { name: 'Trend chart' })
const pensOf = (page) => page.getByRole('list', { name: 'Pens' })
const eventsOf = (page) => page.getByRole('list', { name: 'Events' })
const figuresOf = (page, name) =>
  page.getByRole('table', { name: 'Between the cursors' }).getByRole('row', { name }).getByRole('cell')

/** The time that the canvas was last painted with. */
const drawnTime = (page) =>
  chartOf(page)
    .locator('canvas')
    .evaluate(({ dataset: { from, to } }) => ({ from: Number(from), to: Number(to), seconds: to - from }))

const expectDrawn = (page, key) => expect.poll(async () => (await drawnTime(page))[key], { intervals: [50] })

/** The runs of pixel columns that hold the first pen's blue, left of the pens' numbers. */
const inkedRuns = (page) =>
  chartOf(page)
    .locator('canvas')
    .evaluate((canvas) => {
      const { data, width, height } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height)
      const isInk = (at) => data[at + 3] > 100 && data[at + 2] - data[at] > 80
      let columns = ''
      for (let x = 0; x < width - 26; x++) {
        let y = 36
        while (y < height && !isInk(4 * (y * width + x))) y++
        columns += y < height ? '#' : ' '
      }
      return columns.trim().split(/ +/).length
    })

async function addPen(page, text) {
  await page.getByLabel('Address or symbol to trend').fill(text)
  await press(page, 'Add')
  await expect(page.getByLabel('Address or symbol to trend')).toHaveValue('')
}

async function enter(page, label, text) {
  await page.getByLabel(label, { exact: true }).fill(text)
  await page.keyboard.press('Enter')
}

test('a night in brief: follow, a trigger, a lost link, zoom, cursors, export, and a crash', async ({
  lab,
}) => {
  const device = await steeredDevice()
  device.words[1] = 200
  const { app, page, errors } = await launchElectron(lab)
  await connectOverTcp(page, device.port)
  await expect(page.getByRole('button', { name: 'Watch its values' })).toBeVisible()
  await press(page, 'Trends')
  await photograph(page, 'trends-empty')
  for (const address of ['%MW1', '%M3', '%MW999']) await addPen(page, address)
  await pensOf(page).getByRole('button', { name: /%MW1/ }).click()
  await enter(page, 'Name', 'Pressure')
  await enter(page, 'Factor', '0,01')
  await enter(page, 'Unit', 'bar')
  await expect(pensOf(page).getByRole('listitem')).toHaveText([/Pressure2.00 bar/, /%M30/, /%MW999Not read/])

  await test.step('it follows, and pauses', async () => {
    await page.getByLabel('Width').selectOption('10 s')
    const { to } = await drawnTime(page)
    await expectDrawn(page, 'to').toBeGreaterThan(to + 0.5)
    expect(Math.abs((await drawnTime(page)).to - Date.now() / 1000)).toBeLessThan(3)
    await press(page, 'Pause')
    await expect(panel(page, 'Chart')).toContainText('Paused')
    await page.waitForTimeout(300)
    const paused = await drawnTime(page)
    await page.waitForTimeout(400)
    expect(await drawnTime(page)).toEqual(paused)
    await press(page, 'Follow')
    await expectDrawn(page, 'to').toBeGreaterThan(paused.to + 0.7)
  })

  await test.step('a trigger catches one sample, while another screen is open', async () => {
    await view(page, 'Triggers')
    await enter(page, 'Level (bar)', '5')
    await enter(page, 'Keep before (s)', '1')
    await enter(page, 'Keep after (s)', '1')
    await press(page, 'Add it, and record')
    await expect(page.getByRole('contentinfo')).toContainText('Recording')
    expect(await app.evaluate(({ powerSaveBlocker }) => powerSaveBlocker.isStarted(0))).toBe(true)
    await photograph(page, 'trends-trigger')
    await press(page, 'Watch')
    await new Promise((wasRead) => {
      device.words[1] = () => {
        device.words[1] = 200
        wasRead()
        return 900
      }
    })
    await press(page, 'Trends')
    await view(page, 'Events')
    await expect(eventsOf(page)).toContainText('Pressure rises above 5 bar, to 9 bar')
    await page.waitForTimeout(1200)
  })

  await test.step('a lost link is a mark and a gap', async () => {
    await page.getByLabel('Width').selectOption('All')
    await device.unplug()
    await expect(eventsOf(page)).toContainText('was lost')
    await page.waitForTimeout(500)
    device.words[1] = 300
    await device.plug()
    await expect(eventsOf(page)).toContainText('is back')
    await expect.poll(() => inkedRuns(page)).toBe(2)
    await press(page, 'Note…')
    await enter(page, 'Note', '=cable; replaced')
    await expect(eventsOf(page)).toContainText('=cable; replaced')
    await photograph(page, 'trends-lost-link')
  })

  await test.step('wheel, pinch, swipe, drag and keys', async () => {
    await eventsOf(page)
      .getByRole('button', { name: /rises above/ })
      .click()
    await expectDrawn(page, 'seconds').toBeCloseTo(2.08, 2)
    const start = await drawnTime(page)
    const box = await chartOf(page).boundingBox()
    const [left, width, y] = [box.x + 52, box.width - 78, box.y + 100]
    await page.mouse.move(left + width / 4, y)
    await page.mouse.wheel(0, -200)
    await expectDrawn(page, 'seconds').toBeLessThan(0.8 * start.seconds)
    const zoomed = await drawnTime(page)
    expect(zoomed.from + zoomed.seconds / 4).toBeCloseTo(start.from + start.seconds / 4, 2)

    await page.mouse.down()
    await page.mouse.move(left + width / 2, y, { steps: 3 })
    await page.mouse.up()
    await expectDrawn(page, 'from').toBeCloseTo(zoomed.from - zoomed.seconds / 4, 2)
    await page.mouse.wheel(Math.round(width / 4), 0)
    await expectDrawn(page, 'from').toBeCloseTo(zoomed.from, 2)
    await page.keyboard.press('ArrowRight')
    await expectDrawn(page, 'from').toBeCloseTo(zoomed.from + zoomed.seconds / 10, 2)
    await page.keyboard.press('-')
    await expectDrawn(page, 'seconds').toBeCloseTo(1.5 * zoomed.seconds, 2)
    await chartOf(page).dispatchEvent('wheel', { deltaY: -20, ctrlKey: true, clientX: left })
    await expectDrawn(page, 'seconds').toBeLessThan(1.3 * zoomed.seconds)
  })

  await test.step('the cursors measure the spike', async () => {
    await eventsOf(page)
      .getByRole('button', { name: /rises above/ })
      .click()
    await press(page, 'Cursors')
    await expect(panel(page, 'Cursors')).toContainText('B − A 1.04 s')
    const cells = figuresOf(page, /Pressure/)
    await expect(cells.nth(5)).toHaveText('9.00')
    const [, a, b, change, min, , mean, deviation, samples] = (await cells.allTextContents()).map(Number)
    expect([a, b, change, min]).toEqual([2, 2, 0, 2])
    // One sample stands 7 above the other n − 1.
    expect(mean).toBeCloseTo(2 + 7 / samples, 3)
    expect(deviation).toBeCloseTo(7 / Math.sqrt(samples), 1)
    await photograph(page, 'trends-cursors')
    await page.getByRole('slider', { name: 'Cursor B' }).focus()
    for (let step = 0; step < 14; step++) await page.keyboard.press('Shift+ArrowLeft')
    await expect(cells.nth(5)).toHaveText('2.00')
  })

  await test.step('CSV and PNG', async () => {
    const csv = await saveNextFileAs(app, join(lab.home, 'night.csv'))
    await press(page, 'Export…')
    await page.getByLabel('Time', { exact: true }).selectOption('All of it')
    await page.getByLabel('Separator').selectOption('Semicolon')
    await page.getByLabel('Decimal mark').selectOption('comma')
    await photograph(page, 'trends-export')
    await press(page, 'Save')
    await expect(page.getByText(csv)).toBeVisible()
    const [header, ...lines] = readFileSync(csv, 'utf8').trim().split('\n')
    expect(header).toBe('time;elapsed [s];Pressure [bar];%M3;%MW999;marks')
    const pressures = lines.map((line) => line.split(';')[2])
    expect(pressures.filter((cell, at) => cell !== pressures[at - 1])).toEqual(['2', '9', '2', '', '3'])
    expect(lines.at(-1)).toMatch(/Z;\d+(,\d+)?;3;0;;$/)
    expect(lines.join()).toContain('"Note: =cable; replaced"')

    const png = await saveNextFileAs(app, join(lab.home, 'night.png'))
    await press(page, 'Export…')
    await view(page, 'Picture')
    await press(page, 'Save')
    await expect(page.getByText(png)).toBeVisible()
    const picture = await app.evaluate(({ nativeImage }, path) => {
      const image = nativeImage.createFromPath(path)
      return { ...image.getSize(), hasPen: image.toBitmap().includes(Buffer.from([184, 95, 27, 255])) }
    }, png)
    expect(picture).toMatchObject({ width: 2400, hasPen: true })
  })

  await test.step('closing the window asks first', async () => {
    const question = await app.evaluate(
      ({ dialog, BrowserWindow }) =>
        new Promise((asked) => {
          dialog.showMessageBox = async (_, { message, cancelId }) => {
            asked(message)
            return { response: cancelId }
          }
          BrowserWindow.getAllWindows()[0].close()
        }),
    )
    expect(question).toBe('A trend is being recorded.')
    await page.waitForTimeout(1000)
  })

  await test.step('after kill -9 the recording lacks at most the last second', async () => {
    const killedMs = Date.now()
    app.process().kill('SIGKILL')
    const [name] = readdirSync(join(lab.home, 'recordings'))
    const { to, pens, marks } = await lab.json('trend', join(lab.home, 'recordings', name))
    expect(killedMs - Date.parse(to)).toBeLessThan(1000)
    expect(pens[0]).toMatchObject({ name: 'Pressure', unit: 'bar', min: 2, max: 9 })
    expect(marks.map(({ kind }) => kind)).toEqual(['trigger', 'link', 'link', 'note'])
  })
  await device.unplug()
  expect(errors).toEqual([])
})

test('a loop goes to Trends, is recorded and compared, and a stretch goes to the tuner', async ({ lab }) => {
  const { app, page, errors } = await launchElectron(lab)
  await page.getByLabel('Tune another simulated loop').selectOption('sim:flow')
  await page.getByLabel('Simulation speed').selectOption('10')
  await press(page, 'To Trends')
  await expect(pensOf(page).getByRole('listitem')).toHaveText([
    /Measurement[\d.]+ l\/min/,
    /Setpoint[\d.]+ l\/min/,
    /Output[\d.]+ %/,
    /Manual0/,
  ])
  await press(page, 'Record')

  await press(page, 'PID')
  await view(page, 'Manual')
  await press(page, 'Arm and continue')
  await enter(page, 'New output', '75')
  await press(page, 'Trends')
  await view(page, 'Events')
  await expect(eventsOf(page)).toContainText('%MW18 from')
  const { to } = await drawnTime(page)
  await expectDrawn(page, 'to').toBeGreaterThan(to + 15)
  await photograph(page, 'trends-loop')
  await press(page, /Stop recording/)
  await expect(page.getByRole('button', { name: 'Back to live' })).toBeVisible()

  const log = join(lab.home, 'last year.csv')
  const rows = Array.from({ length: 300 }, (_, row) => `${row};${String(100 + row / 4).replace('.', ',')}`)
  writeFileSync(log, ['Débit', '', 'Time [s];Measurement [l/min]', ...rows].join('\r\n'), 'latin1')
  await app.evaluate(({ dialog }, path) => {
    dialog.showOpenDialog = async () => ({ filePaths: [path] })
  }, log)
  await press(page, 'Compare…')
  await expect(page.getByRole('list', { name: 'Recordings' }).getByRole('listitem')).toHaveCount(1)
  await photograph(page, 'trends-open')
  await press(page, 'Another file…')
  await expect(panel(page, 'Overlay')).toContainText('last year.csv')
  await press(page, 'Cursors')
  const overlaid = figuresOf(page, /1\* Measurement l\/min/)
  await expect(overlaid.nth(1)).toHaveText(/^1\d\d/)
  const atB = await overlaid.nth(2).textContent()
  await press(page, 'Move it from B to A')
  await expect(overlaid.nth(1)).toHaveText(atB)
  await view(page, 'Pens')
  await photograph(page, 'trends-overlay')
  await press(page, 'Take the overlay away')

  await press(page, 'Tune…')
  await page.getByLabel('Time', { exact: true }).selectOption('All of it')
  await photograph(page, 'trends-tune')
  await press(page, 'Fit a model')
  await expect(page.getByRole('figure', { name: 'Recorded measurement' })).toContainText('l/min')
  await photograph(page, 'trends-model')
  const { model } = await page.evaluate(async () => (await window.ferrule.call('state.get')).value)
  const [plant] = JSON.parse(readFileSync('resources/examples/flow.ferrule.json', 'utf8')).controllers[0]
    .simulation.plants
  expect(model.analysis.identification.model.gain / plant.gain).toBeCloseTo(1, 1)
  expect(errors).toEqual([])
})
