// Frame times while a live watch table scrolls, at 300 rows and at 3,000.
import { openPage, reportScrolling } from './support/page.mjs'

const { page, press, close } = await openPage()
await press('M221')
await press('Watch its values')
for (const rows of [300, 3000]) {
  await press('New table')
  await page.getByText('0 rows', { exact: true }).waitFor()
  await page.getByLabel('Address to watch').fill(`%MW0:${rows}`)
  await press('Add')
  await page.getByText('Good, now').first().waitFor()
  await reportScrolling(page, `watch, ${rows} rows`)
}
await close()
