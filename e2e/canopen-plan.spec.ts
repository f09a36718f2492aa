import { existsSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { exampleEds } from '../test/support/eds'
import { lacks } from '../test/support/needs'
import { launchElectron, panel, photograph, press, saveNextFileAs } from './support/app'
import { test } from './support/fixtures'

test.skip(lacks('electron', 'xvfb'), 'needs Electron and a display')

const upload = (name, text) => ({ name, mimeType: 'text/plain', buffer: Buffer.from(text) })
const objectsOf = (page, pdo) => page.getByRole('list', { name: `Objects of ${pdo}` }).locator('strong')

async function dropFile(page, name, text) {
  const dataTransfer = await page.evaluateHandle(
    (file) => {
      const transfer = new DataTransfer()
      transfer.items.add(new File([file.text], file.name))
      return transfer
    },
    { name, text },
  )
  await page.dispatchEvent('main', 'drop', { dataTransfer })
}

test('plans a network from EDS files, by pointer and by keyboard, and exports it', async ({ lab }) => {
  const { app, page, errors } = await launchElectron(lab)
  await press(page, 'CANopen')
  await photograph(page, 'canopen-empty')

  await test.step('imports by dialog and by drop', async () => {
    await press(page, 'Add a TWDNCO1M')
    await page
      .getByLabel('EDS or DCF files')
      .setInputFiles([
        upload('drive.eds', `${exampleEds('example-drive.eds')}\n[2001]\nDefaultValue=40`),
        upload('scanner.eds', '[Device]\nVendCode = 1;\n[IO_Info]'),
      ])
    await expect(page.getByRole('alert')).toContainText('scanner.eds is a DeviceNet EDS')
    await page.getByRole('radio', { name: '2 warnings' }).click()
    await expect(page.getByRole('table', { name: 'Warnings' })).toContainText('The two were merged')
    await photograph(page, 'canopen-import')
    await dropFile(page, 'io.eds', exampleEds('example-io.eds'))
    await press(page, 'Add Example drive')
    await page
      .getByRole('button', { name: /^Example I\/O block/ })
      .dragTo(page.getByLabel('Node id 11, free'))
    await expect(panel(page, 'Node 11').getByLabel('Name')).toHaveValue('Example I/O block')
    await page.getByLabel('Life-time, ms').fill('299')
    await expect(page.getByText('Give a life-time from 300')).toBeVisible()
    await page.keyboard.press('Escape')
    await page.getByRole('button', { name: /^Node 1:/ }).click()
    await page.getByLabel('Name').fill('Belt')
    await page.keyboard.press('Enter')
    await photograph(page, 'canopen-network')
  })

  await test.step('maps by dragging, and refuses with the reason', async () => {
    await press(page, 'Next: Mapping')
    const dictionary = page.getByRole('table', { name: 'Object dictionary' })
    await dictionary.getByText('Actual position').dragTo(panel(page, 'TPDO 2'))
    await expect(objectsOf(page, 'TPDO 2')).toHaveText(['Actual position'])
    await dictionary.getByText('Statusword').dragTo(panel(page, 'RPDO 1'))
    await expect(page.getByRole('alert')).toContainText('Statusword is sent by the device')
    await press(page, 'Dismiss')
    await objectsOf(page, 'TPDO 1')
      .last()
      .dragTo(objectsOf(page, 'TPDO 2'), { targetPosition: { x: 5, y: 5 } })
    await expect(objectsOf(page, 'TPDO 2')).toHaveText(['Actual velocity', 'Actual position'])
  })

  await test.step('and by keyboard, into the open PDO', async () => {
    await page.keyboard.press('Shift+ArrowRight')
    await expect(objectsOf(page, 'TPDO 2')).toHaveText(['Actual position', 'Actual velocity'])
    await expect(page.locator(':focus')).toContainText('Actual velocity')
    await page.keyboard.press('Shift+ArrowUp')
    await expect(objectsOf(page, 'TPDO 1')).toHaveText(['Statusword', 'Actual velocity'])
    await page.getByLabel('Find an object').fill('heatsink')
    await page.keyboard.press('Enter')
    await expect(objectsOf(page, 'TPDO 1')).toHaveText([
      'Statusword',
      'Actual velocity',
      'Heatsink temperature',
    ])
    await objectsOf(page, 'TPDO 1').last().click()
    await page.keyboard.press('Delete')
    await expect(objectsOf(page, 'TPDO 1')).toHaveCount(2)
    await page.keyboard.press('Control+z')
    await expect(objectsOf(page, 'TPDO 1')).toHaveCount(3)
    await page.getByLabel('Find an object').fill('')
    await photograph(page, 'canopen-mapping')
    await page.getByLabel('Inhibit time, ms').fill('12,5')
    await page.keyboard.press('Enter')
  })

  await test.step('packs a chosen set', async () => {
    for (const name of ['Actual torque', 'Actual current']) await page.getByLabel(`Choose ${name}`).check()
    await press(page, 'Map these 2 objects for me')
    await expect(objectsOf(page, 'TPDO 1')).toHaveCount(4)
    await expect(objectsOf(page, 'TPDO 2')).toHaveText(['Actual position', 'Actual current'])
  })

  await test.step('links, and mends what the checks find', async () => {
    await press(page, 'Next: Linking')
    await press(page, 'Move Belt, TPDO 2 up')
    await expect(page.getByLabel('Symbol of %IWCD1.0.0')).toHaveValue('BELT_ACTUAL_POSITION')
    await photograph(page, 'canopen-linking')
    await press(page, 'Link all')
    await expect(panel(page, 'The master’s memory')).toContainText('4 of 16 PDOs, 13 of 128 words')
    await page.keyboard.press('Alt+4')
    await expect(panel(page, 'Checks')).toContainText('no inhibit time or delta')
    await photograph(page, 'canopen-check')
    await press(page, 'Inhibit for 20 ms')
    await expect(panel(page, 'Checks')).toContainText('0 errors, 0 warnings')
  })

  await test.step('saves a DCF that reads back to the plan', async () => {
    await press(page, 'Next: Export')
    await page.getByLabel('Node', { exact: true }).selectOption('1')
    await expect(panel(page, 'Entry sheet')).toContainText('inhibit 12.5 ms')
    await expect(page.getByRole('table', { name: 'SDO writes' }).getByRole('row').nth(1)).toContainText(
      'Disable TPDO 1',
    )
    await photograph(page, 'canopen-export')
    const path = await saveNextFileAs(app, join(lab.home, 'belt.dcf'))
    await press(page, 'Save node 1’s DCF')
    await expect.poll(() => existsSync(path)).toBe(true)
    expect(readFileSync(path, 'utf8')).toContain('NodeName=Belt')
    const { tpdos } = await lab.json('eds', path)
    expect(tpdos[1]).toMatchObject({ cobId: 0x281, mapping: [{ index: 0x6064 }, { index: 0x6078 }] })
  })
  expect(errors).toEqual([])
})
