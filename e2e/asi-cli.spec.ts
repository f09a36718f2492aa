import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { test } from './support/fixtures'

const faultsIn = ({ stdout }) =>
  Object.fromEntries(
    JSON.parse(stdout).slaves.flatMap(({ address, diagnosis }) =>
      diagnosis === null ? [] : [[address, diagnosis]],
    ),
  )

test('`asi` gives the four diagnoses, and null for the healthy slaves', async ({ lab }) => {
  const faulty = await lab.ferrule('asi', 'sim:asi-faults', '--json')
  expect(faulty.code).toBe(1)
  expect(faultsIn(faulty)).toEqual({
    '4A': 'not-detected',
    '5B': 'peripheral-fault',
    '8A': 'profile-error',
    '19A': 'not-projected',
  })
  const { slaves } = await lab.json('asi', 'sim:asi-conveyor')
  expect(slaves).toHaveLength(10)
  for (const slave of slaves)
    expect(slave).toMatchObject({ projected: true, detected: true, active: true, diagnosis: null })
})

test('`asi` works over a socket with no project, and changes nothing without --yes', async ({ lab }) => {
  const sim = lab.startFerrule('sim', 'asi-faults', '--tcp', '0')
  await sim.says(/tcp:.*\n/)
  const [link] = /tcp:\S+/.exec(sim.output.stdout)
  expect(faultsIn(await lab.ferrule('asi', link, '--json'))).toEqual({
    '5B': 'peripheral-fault',
    '8A': 'not-activated',
    '19A': 'not-activated',
  })
  expect((await lab.ferrule('asi', link, '--offline', 'on')).code).toBe(2)
  await lab.json('asi', link, '--parameter', '20b=2', '--yes')
  expect(await lab.json('asi', link, '--parameter', '20B')).toEqual({
    master: 1,
    address: '20B',
    parameter: 2,
  })
  await lab.json('asi', link, '--offline', 'on', '--yes')
  expect((await lab.ferrule('asi', link)).stdout).toContain('Offline mode')
})

test('`check` finds a broken rule in a plan, and a bad slave on the machine', async ({ lab }) => {
  const path = join(lab.home, 'bus.ferrule.json')
  writeFileSync(
    path,
    readFileSync('resources/examples/asi-conveyor.ferrule.json', 'utf8').replace(
      '"address": "20B"',
      '"address": "3B"',
    ),
  )
  const { code, stdout } = await lab.ferrule('check', path)
  expect([code, stdout]).toEqual([1, expect.stringContaining('slave 3B: The standard slave at 3A blocks 3B')])
  expect((await lab.ferrule('check', 'asi-faults', '--link', 'sim:asi-faults')).stdout).toContain(
    'slave 4A: Not detected',
  )
})
