import { isInUse } from '@shared/canopen/pdo'
import { resolveNetwork } from '@shared/canopen/plan/network'
import { supervisionsOf } from '@shared/canopen/plan/start-up'
import { edsSamples, sampleText } from '@test/support/eds'
import { lacks } from '@test/support/needs'
import { expect, test } from 'vitest'
import { SdoRefusal } from '../../can/sdo-failures'
import { readMapping } from '../../services/canopen/read-pdos'
import { exampleProject } from '../../services/project/examples'
import { Bench } from '../bench'
import { requireField } from './doors'

function twido(edit = () => {}) {
  const project = exampleProject('canopen-drive')
  edit(project.controllers[0], project)
  let seconds = 0
  const bench = new Bench(project, () => seconds)
  const [{ processor, runSwitch }] = bench.controllers
  const wait = (more) => {
    seconds += more
    bench.catchUp()
  }
  const read = (...names) => names.map((name) => processor.cell(name).get())
  const set = (values) => Object.entries(values).map(([name, value]) => processor.cell(name).set(value))
  const field = requireField(bench)
  const nodeAt = (id) => [...field.bus.stations].find((station) => station.id === id)
  wait(0.1)
  return { project, processor, runSwitch, field, wait, read, set, nodeAt }
}

/** The program runs CAN_CMD on %MW10 once, when %M5 is set. */
function commanded(edit = () => {}) {
  const plc = twido((controller) => {
    controller.program.listing = ['LD %M5', 'AND %SW81:X3', '[CAN_CMD1 %MW10:6]', 'R %M5', 'END']
    edit(controller)
  })
  const give = (...words) =>
    plc.set({ ...Object.fromEntries(words.map((word, at) => [`%MW${10 + at}`, word])), '%M5': true })
  const run = (...words) => {
    give(...words)
    plc.wait(1)
    return plc.read('%SW81:X4')[0] ? 'failed' : 'done'
  }
  return { ...plc, give, run }
}

test('it starts its slaves, and the program drives them through %QWC and %IWC', () => {
  const { wait, read, field, nodeAt, runSwitch } = twido()
  field.setInput(2, { index: 0x6000, subIndex: 1 }, 0xa5)
  field.setInput(2, { index: 0x6401, subIndex: 2 }, -1234)
  wait(2)
  expect(read('%SW81', '%SW20', '%IWC1.0.1', '%IWC1.3.1')).toEqual([0b1011, 0x0202, 900, -1234])
  expect(nodeAt(2).memory.number(0x6200, 1)).toBe(0xa5)
  wait(100)
  expect(read('%IWCD1.1.0')[0]).toBeGreaterThan(100 * 900)
  runSwitch.set(false)
  wait(2)
  expect([nodeAt(2).memory.number(0x6200, 1), nodeAt(1).memory.number(0x6044)]).toEqual([0, 0])
})

test('a missing slave is 13, or 0 when all are; and one that comes back is started again', () => {
  const { wait, read, field, nodeAt } = twido()
  const after = (act) => {
    act()
    wait(0.5)
    return read('%SW20')[0]
  }
  expect(after(() => field.plug(1, false))).toBe(0x020d)
  expect(nodeAt(1).state).toBe('pre-operational')
  expect(after(() => field.plug(2, false))).toBe(0)
  expect(after(() => [1, 2].map((id) => field.plug(id, true)))).toBe(0x0202)
  expect(after(() => field.raiseEmergency(2, 0x2320))).toBe(0x0302)
  expect(after(() => field.raiseEmergency(2, 0))).toBe(0x0202)
  field.setOldFirmware(true)
  after(() => field.plug(2, false))
  expect(after(() => field.plug(2, true))).toBe(0x0d02)
})

test('with no supervision it does not notice a lost slave', () => {
  const { wait, read, field } = twido(({ canopen }) =>
    Object.assign(canopen.nodes[1], { supervision: 'none' }),
  )
  field.plug(2, false)
  wait(5)
  expect(read('%SW20')).toEqual([0x0202])
})

test('a wrong, an unexpected and a refusing slave each have their code', () => {
  const { wait, read, field, project } = twido(({ canopen }) => {
    canopen.nodes[0].pdos[2].mapping = [{ index: 0x2004, subIndex: 0, bits: 32 }]
  })
  const [controller] = project.controllers
  const [drive, block] = controller.canopen.nodes
  const nodes = [drive, { ...drive, id: 2 }, { ...block, id: 3 }]
  field.fit(resolveNetwork(project, { ...controller, canopen: { ...controller.canopen, nodes } }))
  wait(0.5)
  expect(read('%SW20', '%SW21')).toEqual([0x080a, 0x000e])
})

test('CAN_CMD’s result is there at the end of the following scan', () => {
  const { give, processor, read } = commanded()
  give(3, 1, 0x1018, 0x0104)
  processor.scan()
  expect(read('%SW81:X3', '%MW14')).toEqual([false, 0])
  processor.scan()
  expect(read('%SW81:X3', '%SW81:X4', '%MD14')).toEqual([true, false, 0x00fe0001])
})

test('CAN_CMD says only done or failed', () => {
  const { run, nodeAt } = commanded()
  expect(run(4, 1, 0x2002, 2, 77)).toBe('done')
  expect(nodeAt(1).memory.number(0x2002)).toBe(77)
  const failures = [
    [4, 1, 0x2002, 2, 999],
    [3, 1, 0x1008, 4],
    [3, 1, 0x2002, 4],
    [3, 9, 0x1000, 4],
    [3, 17, 0x1000, 4],
    [9, 0],
  ]
  expect(failures.map((words) => run(...words))).toEqual(failures.map(() => 'failed'))
})

test('NMT for one node needs recent firmware, and NMT for the bus does not', () => {
  const { run, read, field } = commanded()
  expect([run(7, 2), ...read('%SW20')]).toEqual(['done', 0x0402])
  field.setOldFirmware(true)
  expect([run(8, 2), ...read('%SW20')]).toEqual(['failed', 0x0402])
  expect([run(2, 0), ...read('%SW20', '%SW81:X1')]).toEqual(['done', 0x0404, false])
  expect([run(2, 1), ...read('%SW20', '%SW81:X1')]).toEqual(['done', 0x0202, true])
})

test.skipIf(lacks('samples')).each(edsSamples())(
  '%s is simulated, and started by the master',
  async (fileName) => {
    const text = sampleText(fileName)
    const { project, wait, read, nodeAt } = twido((controller, whole) => {
      whole.descriptions = [{ id: 'sample', fileName, text }]
      const node = { id: 5, name: 'Sample', description: 'sample', supervision: 'none', pdos: [] }
      controller.canopen = { ...controller.canopen, nodes: [node], links: { tpdo: [], rpdo: [] } }
      const [{ dictionary, pdos }] = resolveNetwork(whole, controller).nodes
      node.supervision = supervisionsOf(dictionary)[0]
      for (const { direction, number } of pdos.filter(isInUse).slice(0, 16))
        controller.canopen.links[direction].push({ node: 5, pdo: number })
    })
    wait(2)
    expect(read('%SW22')).toEqual([2])
    const node = nodeAt(5)
    expect(node.state).toBe('operational')
    const upload = async (address) => {
      const value = node.read(address)
      if (typeof value === 'number') throw new SdoRefusal()
      return value
    }
    const [planned] = resolveNetwork(project, project.controllers[0]).nodes
    expect((await readMapping({ upload }, 5, planned, {})).differences).toEqual([])
  },
)
