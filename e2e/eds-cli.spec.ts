import { truncateSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { edsSamples, exampleEds, withoutNotes } from '../test/support/eds'
import { lacks, SAMPLES } from '../test/support/needs'
import { test } from './support/fixtures'

test('eds gives the expected entry for a file in a DOS code page, and for a DCF with implied PDOs', async ({
  lab,
}) => {
  test.skip(lacks('samples'), 'needs the samples')
  const expected = Object.fromEntries(edsSamples())
  for (const name of ['faulhaber_cc.eds', 'lely_fiber_master.dcf']) {
    const { warnings, ...summary } = await lab.json('eds', join(SAMPLES, 'eds', name), '--node-id', '5')
    expect(summary).toEqual(withoutNotes(expected[name]))
  }
})

test('eds describes a device for people, and refuses what it cannot read', async ({ lab }) => {
  const file = (name, text) => {
    writeFileSync(join(lab.home, name), text)
    return join(lab.home, name)
  }
  const drive = file('drive.eds', `# A note\n${exampleEds('example-drive.eds')}`)
  const huge = file('huge.eds', '')
  truncateSync(huge, 2 ** 31)
  const [read, foreign, tooLarge, wrongId] = await Promise.all([
    lab.ferrule('eds', drive, '--node-id', '3'),
    lab.ferrule(
      'eds',
      file('enip.eds', '[Device]\nVendCode = 1;\n[Device Classification]\nClass1 = EtherNetIP;'),
    ),
    lab.ferrule('eds', huge),
    lab.ferrule('eds', drive, '--node-id', '128'),
  ])
  expect(read.stdout).toMatch(/TPDO 1 +183h.*\n +6041:00 16 bits +Statusword/)
  expect(read).toMatchObject({ code: 0, stderr: expect.stringContaining('Line 1: Comments should start') })
  expect(foreign).toMatchObject({ code: 1, stderr: expect.stringContaining('is an EtherNet/IP EDS') })
  expect(tooLarge).toMatchObject({ code: 1, stderr: expect.stringContaining('limit of 16 MB') })
  expect(wrongId.code).toBe(2)
})
