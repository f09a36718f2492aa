import { copyFileSync, readdirSync, utimesSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { rig } from '@test/support/rig'
import { expect, test } from 'vitest'
import { findUnfinished, restoreUnfinished, withRestorePoint } from './restore'

const undo = [{ address: '%MW30', value: 0 }]

test('the way back is on disk before the work starts, and a second job is kept out', async () => {
  const { live, environment } = rig()
  const excursion = (work) =>
    withRestorePoint(live.connection, environment.restorePoints, { purpose: 'trial', undo, work })
  const found = await excursion(async () => {
    await expect(excursion(async () => {})).rejects.toMatchObject({ code: 'in-use' })
    return environment.restorePoints.find('rig')
  })
  expect(found).toMatchObject({ inUse: true, point: { steps: undo } })
})

test('nothing moves if the way back cannot be saved', async () => {
  const { live, environment } = rig()
  writeFileSync(join(environment.folder, 'restore'), 'a file where the folder should be')
  let worked = false
  const work = async () => {
    worked = true
  }
  await expect(
    withRestorePoint(live.connection, environment.restorePoints, { purpose: 'trial', undo, work }),
  ).rejects.toMatchObject({ code: 'not-saved' })
  expect(worked).toBe(false)
})

test('a version 1 restore point is replayed, even if its process id has been reused', async () => {
  const { live, session, environment } = rig({ memory: { '%M2': true, '%MW18': 3200 } })
  const { restorePoints, folder, journal } = environment
  await restorePoints.abandon(await restorePoints.begin('rig', 'to learn the file name', []))
  const path = join(folder, 'restore', readdirSync(join(folder, 'restore'))[0])
  copyFileSync('test/fixtures/restore-point-v1.json', path)
  utimesSync(path, 0, 0)

  expect((await findUnfinished(live.connection, restorePoints)).changes).toHaveLength(3)
  await restoreUnfinished(live.connection, restorePoints)
  expect((await journal.recent()).map((entry) => entry.new).reverse()).toEqual([
    2200,
    false,
    0,
    592,
    584,
    580,
  ])
  expect(await session.read(['%M2'])).toEqual({ '%M2': false })
  expect(await restorePoints.find('rig')).toBeUndefined()
})
