import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { newFolder } from '@test/support/rig'
import { expect, onTestFinished, test, vi } from 'vitest'
import { inlineAnalyst } from '../analysis/analyst'
import { Workbench } from './workbench'

async function started(folder = newFolder()) {
  const workbench = new Workbench({ folder, analyst: inlineAnalyst })
  await workbench.start()
  onTestFinished(() => workbench.shutDown())
  const codeOf = async (method, input) => (await workbench.call(method, input)).problem?.code
  return { workbench, folder, codeOf, state: () => workbench.store.state }
}

test.each([
  ['constructor', undefined],
  ['link.arm', 'yes'],
  ['simulator.speed', 1e9],
  ['test.run', { step: 0.5 }],
  ['loop.save', { id: 'loop-1' }],
])('the message %s %o is refused', async (method, input) => {
  expect(await (await started()).codeOf(method, input)).toBe('usage')
})

test('every connection starts read-only', async () => {
  const { codeOf } = await started()
  for (let connection = 0; connection < 2; connection++) {
    await codeOf('link.connect', 'sim:oven')
    expect(await codeOf('test.run', {})).toBe('not-armed')
    expect(await codeOf('memory.write', { address: '%MW30', value: '1' })).toBe('not-armed')
    await codeOf('link.arm', true)
    expect(await codeOf('memory.write', { address: '%MW30', value: '1' })).toBeUndefined()
  }
})

test('during a test nothing else may write, and disarming puts the loop back first', async () => {
  const { workbench, codeOf, state } = await started()
  await codeOf('link.connect', 'sim:oven')
  await codeOf('link.arm', true)
  const running = codeOf('test.run', {})
  await vi.waitUntil(() => state().test?.phase === 'waiting', 10_000)
  expect(await codeOf('memory.write', { address: '%MW18', value: '9000' })).toBe('busy')
  expect(await codeOf('loop.save', state().workspace.loop)).toBe('busy')
  await codeOf('link.arm', false)
  expect(await running).toBe('stopped')
  expect(await workbench.call('memory.read', ['%M2', '%MW18'])).toEqual({
    value: [{ value: false }, { value: 0 }],
  })
})

test('edits are saved at once, outlast a restart, and can be undone', async () => {
  const { codeOf, state, folder } = await started()
  await codeOf('loop.save', { ...state().workspace.loop, name: 'Kiln' })
  expect((await started(folder)).state().workspace.loop.name).toBe('Kiln')

  const path = join(folder, 'site.ferrule.json')
  await codeOf('project.saveAs', { path, replace: false })
  expect(await codeOf('project.saveAs', { path, replace: false })).toBe('usage')
  await codeOf('project.undo')
  expect(JSON.parse(readFileSync(path, 'utf8'))).toMatchObject({ name: 'site', loops: [{ name: 'PID 0' }] })
})

test('the example does not touch the user’s own project', async () => {
  const { codeOf, state } = await started()
  await codeOf('link.connect', 'sim:oven')
  await codeOf('loop.save', { ...state().workspace.loop, name: 'Played with' })
  await codeOf('link.disconnect')
  expect(state().workspace).toMatchObject({ name: 'Untitled', loop: { name: 'PID 0' } })
})

test('a damaged untitled project is reported and never saved over', async () => {
  const folder = newFolder()
  writeFileSync(join(folder, 'untitled.ferrule.json'), '{"half')
  const { codeOf, state } = await started(folder)
  expect(state().notice.code).toBe('damaged-project')
  await codeOf('loop.save', { ...state().workspace.loop, name: 'Kiln' })
  expect(readFileSync(join(folder, 'untitled.ferrule.json'), 'utf8')).toBe('{"half')
})
