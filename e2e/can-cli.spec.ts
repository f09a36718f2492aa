import { existsSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect } from '@playwright/test'
import { lacks } from '../test/support/needs'
import { test } from './support/fixtures'

const EXAMPLE = 'resources/examples/canopen-drive.ferrule.json'
const NODES = [
  { id: 1, vendorId: 0x00fe0001, productCode: 0x402 },
  { id: 2, vendorId: 0x00fe0001, productCode: 0x401 },
]

/** The simulator behind a Modbus socket, and behind an adapter whose every incoming byte is recorded. */
async function simulator(lab, ...options) {
  const [near, far, record] = ['near', 'far', 'sent'].map((name) => join(lab.home, name))
  lab.start('socat', ['-r', record, ...[near, far].map((path) => `pty,raw,echo=0,link=${path}`)])
  await expect.poll(() => existsSync(near) && existsSync(far)).toBe(true)
  const sim = lab.startFerrule('sim', 'canopen-drive', '--tcp', '0', '--slcan', far, ...options)
  await sim.says(/slcan:.*bitrate=250000\n/)
  const framesSent = () => readFileSync(record, 'latin1').match(/[tTrR][^\r]*\r/g) ?? []
  return {
    modbus: /tcp:.*/.exec(sim.output.stdout)[0],
    adapter: `slcan:${near}?bitrate=250000&listen=400`,
    near,
    framesSent,
  }
}

async function python(lab, ...args) {
  const { code, stdout, stderr } = await lab.start(process.env.FERRULE_TEST_PYTHON, [
    'e2e/support/python_can_client.py',
    ...args,
  ]).ended
  expect(code, stderr).toBe(0)
  return JSON.parse(stdout)
}

test.beforeEach(() => test.skip(lacks('python-can', 'socat'), 'needs python-can and socat'))

test('python-can reads SDOs from the simulator, and its frames equal Ferrule’s byte for byte', async ({
  lab,
}) => {
  const { adapter, near, framesSent } = await simulator(lab, '--no-master')
  const values = { '1018:01': 0x00fe0001, '1008:00': 'Example drive', '2002:00': 75 }
  expect(await python(lab, 'sdo', near)).toEqual(values)
  const pythons = framesSent()
  expect(pythons).toHaveLength(7)

  expect(
    await lab.json('can', 'sdo', adapter, '1', '1018:01', '1008', '2002=75', '--project', EXAMPLE, '--yes'),
  ).toEqual(values)
  expect(framesSent().slice(pythons.length)).toEqual(pythons)
})

test('`can scan`, `can sdo` and `can monitor` work on both transports, with no project', async ({ lab }) => {
  const { modbus, adapter, framesSent } = await simulator(lab)
  const log = join(lab.home, 'bus.log')
  const [heard, followed] = await Promise.all([
    lab.json('can', 'monitor', adapter, '--for', '500ms', '--out', log),
    lab.json('can', 'monitor', modbus, '--for', '300ms'),
  ])
  expect(framesSent()).toEqual([])
  expect(heard.frames).toContainEqual(
    expect.objectContaining({ id: '701', service: 'Heartbeat', text: 'Operational' }),
  )
  expect(followed.nodes).toMatchObject([{ state: 'operational' }, { state: 'operational' }])
  const logged = await python(lab, 'log', log)
  expect(logged).toHaveLength(heard.frames.length)
  expect(logged).toEqual(
    expect.arrayContaining([
      [0x701, false, '05'],
      [0x702, true, ''],
    ]),
  )

  expect(await lab.json('can', 'scan', modbus)).toMatchObject({ nodes: NODES, warnings: [] })
  expect(await lab.json('can', 'scan', adapter)).toMatchObject({
    nodes: NODES,
    warnings: [{ code: 'other-master' }],
  })

  expect((await lab.ferrule('can', 'sdo', modbus, '1', '2002=60')).code).toBe(2)
  expect(await lab.json('can', 'sdo', modbus, '1', '2002=80', '--yes')).toEqual({ '2002:00': 80 })
  const refused = await lab.ferrule('can', 'sdo', adapter, '1', '2002', '2002=999', '--yes')
  expect(refused).toMatchObject({ code: 1, stdout: '2002:00 = 80 (0x0050)\n' })
  expect(refused.stderr).toContain('abort 06090031h, value too high')
})

test('`can download` takes a node to the project’s mapping, as the controller then reads it', async ({
  lab,
}) => {
  const { modbus, adapter } = await simulator(lab)
  const project = JSON.parse(readFileSync(EXAMPLE, 'utf8'))
  project.controllers[0].canopen.nodes[0].pdos.find(({ cobId }) => cobId === 0x281).mapping.reverse()
  const path = join(lab.home, 'remapped.ferrule.json')
  writeFileSync(path, JSON.stringify(project))

  const differing = await lab.ferrule('can', 'pdos', adapter, '1', '--project', path)
  expect(differing).toMatchObject({
    code: 1,
    stdout: expect.stringContaining('the plan has 6078:00/16, 6064:00/32'),
  })
  expect(await lab.json('can', 'download', adapter, '1', '--project', path, '--yes')).toMatchObject({
    outcome: 'verified',
    isLeftPreOperational: true,
  })
  expect(await lab.json('can', 'sdo', modbus, '1', '1A01:01')).toEqual({ '1A01:01': 0x60780010 })
  expect(await lab.json('can', 'nmt', modbus, 'start', '1', '--yes')).toMatchObject({ outcome: 'confirmed' })
})
