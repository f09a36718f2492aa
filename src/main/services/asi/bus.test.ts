import { OWN_SIMULATOR } from '@shared/link/link-spec'
import { newProject } from '@shared/project/project'
import { twidoWith } from '@test/support/asi'
import { linesOf } from '@test/support/plc'
import { connectTo, eventually, outcomeOf } from '@test/support/wires'
import { started } from '@test/support/workbench'
import { describe, expect, test, vi } from 'vitest'
import { Lines } from '../connection/lines'
import { AsiBus } from './bus'

/** Two masters, behind real Modbus frames and the agent's IL. */
function site(program) {
  const controller = twidoWith(
    { 2: '1A 31A=7.A.7.E 31B', 5: '16A 20B' },
    { program: program && { name: 'p', listing: linesOf(program) } },
  )
  const options = { project: { ...newProject(), controllers: [controller], loops: [] }, lines: new Lines() }
  const connected = connectTo(OWN_SIMULATOR, options)
  const [{ processor }] = connected.connection.simulator.bench.controllers
  const [first, second] = [2, 5].map((position) => new AsiBus(connected.session, position))
  const commandsTo = (position) => {
    const [master, heard] = [processor.masters.get(position), []]
    const command = master.command.bind(master)
    master.command = (words) => {
      heard.push([words[0], words[1] & 0xffff])
      command(words)
    }
    return heard
  }
  return {
    ...connected,
    processor,
    first,
    second,
    commandsTo,
    another: () => connectTo(OWN_SIMULATOR, options),
  }
}

test('both masters are found with no project, and read with no arming', async () => {
  const { session, commandsTo } = site()
  Object.assign(session, { armed: false }).agent.watcher.expected = undefined
  const heard = commandsTo(5)
  const buses = await AsiBus.findAll(session)
  const lists = await Promise.all(
    buses.map(async (bus) => [bus.position, (await bus.sweep()).reading.active]),
  )
  expect(lists).toEqual([
    [2, ['1A', '31A', '31B']],
    [5, ['16A', '20B']],
  ])
  expect(heard.map(([code]) => code)).toEqual([4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16])
})

test('the master hears the guide’s words, once, and each change is armed and journalled', async () => {
  const { session, second, commandsTo, journal, read } = site()
  const heard = commandsTo(5)
  await second.writeParameter('20B', 2)
  await second.setMode({ name: 'dataExchange', isOn: false })
  await second.setMode({ name: 'offline', isOn: true })
  expect(heard).toEqual([
    [33, 0x7800],
    [32, 0x7802],
    [33, 0x7800],
    [2, 0],
    [1, 1],
  ])
  expect([await read('%SW73'), await read('%SW74')]).toEqual([0b1011, 0b1100])
  expect(await journal.recent()).toContainEqual(
    expect.objectContaining({ address: 'AS-i 5.20B parameter', old: 7, new: 2, outcome: 'confirmed' }),
  )
  session.armed = false
  expect(await outcomeOf(second.setMode({ name: 'offline', isOn: false }))).toBe('not-armed')
  expect(await outcomeOf(second.writeParameter('20B', 1))).toBe('not-armed')
  expect(heard).toHaveLength(5)
})

test('the error bit is a failure, and a parameter that does not hold is no success', async () => {
  const { first, journal } = site()
  expect(await outcomeOf(first.readParameter('9A'))).toBe('master-refused')
  expect(await outcomeOf(first.writeParameter('31B', 12))).toBe('overwritten')
  expect(await journal.recent()).toMatchObject([{ outcome: 'not-held' }])
  expect(await first.readParameter('1A')).toBe(7)
})

test('a master that refuses its lists is still seen to be Offline, and is otherwise a failure', async () => {
  const { first, processor } = site()
  const master = processor.masters.get(2)
  const command = master.command.bind(master)
  master.command = (words) => command(words[0] === 4 ? Int16Array.of(3, 0) : words)
  expect(await outcomeOf(first.sweep())).toBe('master-refused')
  await first.setMode({ name: 'offline', isOn: true })
  expect((await first.sweep()).reading).toMatchObject({ active: [], flags: { offline: true } })
})

describe('beside the program’s own ASI_CMD', () => {
  test('each gets its own result', async () => {
    const { first, read } = site(
      'LD %S5; AND %SW73:X3; [%MW0 := 7]; [ASI_CMD2 %MW0:2]; LDN %S5; AND %SW73:X3; [%MW5 := %MW1]',
    )
    expect((await first.sweep()).reading).toMatchObject({ active: ['1A', '31A', '31B'], faulty: [] })
    expect(await read('%MW5')).toBe(-0x8000)
  })

  test('a master that is never free is said to be, and the command does not run later', async () => {
    const { first, session, read, connection } = site(
      'LDN %M0; AND %SW73:X3; [%MW0 := 16]; [ASI_CMD2 %MW0:2]',
    )
    expect(await outcomeOf(first.setMode({ name: 'offline', isOn: true }))).toBe('master-busy')
    await session.write('%M0', true, '')
    await connection.clock.sleep(0.1)
    expect(await read('%SW73:X2')).toBe(false)
  })
})

test('two Ferrules at once never take each other’s result', async () => {
  const { first, another } = site()
  const other = new AsiBus(another().session, 2)
  const outcomes = await Promise.all([
    outcomeOf(first.sweep().then(({ reading }) => reading.active.join())),
    outcomeOf(other.readParameter('1A')),
  ])
  expect(outcomes).toEqual(['1A,31A,31B', 7])
})

test('a slave that returns in mid-sweep is not taken for a profile error', async () => {
  const { first, processor } = site()
  const master = processor.masters.get(2)
  const command = master.command.bind(master)
  let sweeps = 0
  master.command = (words) => {
    sweeps += Number(words[0] === 4)
    master.operate({ kind: 'supply', isOn: sweeps > 1 || words[0] >= 8 })
    command(words)
  }
  expect(await first.read()).toMatchObject({ active: ['1A', '31A', '31B'] })
  expect(sweeps).toBe(3)
})

test('the window’s monitor counts a drop-out too short for a sweep, and shows nothing of a stopped controller', async () => {
  const { workbench } = await started()
  const call = async (method, input) => (await workbench.call(method, input)).value
  const live = () => call('asi.live', 1)
  await call('link.connect', 'sim:asi-conveyor')
  await eventually(async () => (await live()).reading?.active.length, 10)

  // Cut for the two scans of one command, whose list is empty on this bus anyway.
  const master = workbench.link.connection.simulator.bench.controllers[0].processor.masters.get(1)
  const command = master.command.bind(master)
  let cuts = 0
  master.command = (words) => {
    master.operate({ kind: 'supply', isOn: !(words[0] === 13 && cuts++ === 0) })
    command(words)
  }
  await vi.waitFor(async () => expect((await live()).timeline.counts).toEqual({ unnamed: 1 }), {
    timeout: 15_000,
  })

  await call('bench.switch', { unit: 1, running: false })
  await eventually(async () => (await live()).problem?.code, 'not-running')
  expect(await live()).toMatchObject({ reading: null, timeline: { gaps: [{ toMs: null }] } })
})

test('after a slave is moved in the plan the bus is still read, but the stale agent changes nothing', async () => {
  const { workbench, codeOf, state } = await started()
  await codeOf('link.connect', 'sim:asi-conveyor')
  await codeOf('asi.edit', { position: 1, edit: { kind: 'move', from: '5A', to: '6A' } })
  await eventually(async () => state().connection.condition.agent?.standing, 'stale')
  await eventually(async () => (await workbench.call('asi.live', 1)).value.reading?.active.length, 10)
  await codeOf('link.arm', true)
  expect(await codeOf('asi.setMode', { position: 1, name: 'offline', isOn: true })).toBe('stale-agent')
})
