import { existsSync, readFileSync, statSync, truncateSync } from 'node:fs'
import { join } from 'node:path'
import { started } from '@test/support/workbench'
import { expect, test, vi } from 'vitest'
import { GrowingFile } from '../../../system/growing-file'

const [METER, TD240] = ['sim:meter', 'sim:td240']

async function trending(link, addresses) {
  const rig = await started()
  const ask = async (method, input) => {
    const reply = await rig.workbench.call(method, input)
    expect(reply.problem).toBeUndefined()
    return reply.value
  }
  const trend = () => rig.state().trend
  const edit = (changed) => ask('trend.save', { layouts: [{ ...trend().layouts[0], ...changed }], shown: 0 })
  const readings = async () => {
    const live = await ask('trend.live')
    return trend().pens.map(
      ({ channel }) => live.readings[channel]?.value ?? live.readings[channel]?.problem?.code,
    )
  }
  const marks = async (run = 'live') =>
    (await ask('trend.marks', { run })).marks.map(({ kind, text }) => `${kind}: ${text}`).reverse()
  const measured = async (run = 'live') => {
    const { pens, extent } = run === 'live' ? { ...trend(), ...(await ask('trend.live')) } : trend()[run]
    return ask('trend.measure', {
      run,
      channels: pens.map(({ channel }) => channel),
      cursors: [extent.min, extent.max],
    })
  }
  await ask('link.connect', link)
  await edit({ everyMs: 20 })
  await ask('trend.add', { rows: addresses.map((address) => ({ address })) })
  await vi.waitUntil(async () => (await readings()).every((reading) => reading !== undefined), 10_000)
  return { ...rig, ask, trend, edit, readings, marks, measured }
}

const eventually = (check) => vi.waitFor(check, { timeout: 15_000, interval: 25 })

test('pens on two links are recorded together, and one that is cut holds up no other', async () => {
  const { ask, trend, readings, measured, codeOf } = await trending(TD240, ['V10', 'SM0.0'])
  await ask('trend.record')
  await ask('link.connect', `${METER}?timeout=300`)
  await ask('trend.add', { rows: [{ address: 'HR0' }] })
  await eventually(async () => expect(await readings()).toEqual([expect.any(Number), 1, expect.any(Number)]))
  expect(trend().pens.map(({ isBit }) => isBit)).toEqual([false, true, false])

  await ask('bench.set', { ...(await ask('bench.get')).settings, cable: 'silent' })
  const before = await measured()
  await eventually(async () => expect((await measured())[2].gaps).toBeGreaterThan(0))
  const after = await measured()
  expect(after[0].samples - before[0].samples).toBeGreaterThan(3)
  expect([after[0].gaps, typeof (await readings())[2]]).toEqual([0, 'string'])

  expect([await codeOf('project.new', 'discard'), await codeOf('trend.record')]).toEqual([
    'recording',
    'recording',
  ])
  await ask('trend.stop')
  expect(trend().opened).toMatchObject({
    remarks: [],
    pens: [{ address: 'V10' }, { address: 'SM0.0' }, { address: 'HR0' }],
  })
})

test('writes, the controller’s state and the link are marked', async () => {
  const { ask, marks } = await trending(TD240, ['V10'])
  await ask('link.arm', true)
  const [{ value }] = await ask('memory.read', ['V10'])
  await ask('memory.write', { address: 'V10', value: '-7' })
  await ask('bench.switch', { unit: 1, running: false })
  await eventually(async () => expect(await marks()).toHaveLength(2))
  await ask('bench.set', { ...(await ask('bench.get')).settings, cable: 'unplugged' })
  await eventually(async () => expect(await marks()).toHaveLength(3))
  expect(await marks()).toEqual([
    `write: V10 from ${value} to -7. Typed in Watch.`,
    expect.stringMatching(/^state: .*: STOP\.$/),
    expect.stringMatching(/^link: .* was lost\. ./),
  ])
})

test('a change of gain is marked once, whether Ferrule or another master makes it', async () => {
  const { ask, marks, state, workbench } = await trending('sim:hot-plate', [])
  await ask('simulator.speed', 1)
  const { addresses, name } = state().workspace.loop
  await ask('trend.add', { rows: [{ address: addresses.pv }, { address: addresses.output }] })
  const { session } = workbench.link.connection
  const looks = vi.spyOn(workbench.trends.marker, 'pollLoop')
  const aLook = async () => {
    looks.mockClear()
    await eventually(() => expect(looks).toHaveResolved())
  }
  await aLook()
  await ask('link.arm', true)
  await ask('memory.write', { address: addresses.kp, value: '123' })
  await aLook()
  await session.client.write('words', Number(addresses.kp.slice(3)), [456])
  await aLook()
  expect(await marks()).toEqual([
    expect.stringMatching(new RegExp(`^gains: ${name}: Kp \\(${addresses.kp}\\) from \\d+ to 123`)),
    `gains: ${name}: Kp from 123 to 456, not by Ferrule.`,
  ])
})

test('a value that the CAN adapter hears is a pen, and a gap once the adapter is gone', async () => {
  const { ask, readings, measured } = await trending('sim:canopen-drive', ['CAN2.6401:01'])
  expect(await readings()).toEqual(['no-adapter'])
  await ask('adapter.open', { path: null, bitRate: 250_000, listenMs: 50, isPassive: false })
  await ask('canopen.operateBench', { kind: 'input', nodeId: 2, index: 0x6401, subIndex: 1, value: 1234 })
  await eventually(async () => expect(await readings()).toEqual([1234]))
  await ask('adapter.close')
  expect([await readings(), (await measured())[0].atB]).toEqual([['no-adapter'], null])
})

test('a full disk stops the recording, says so, and keeps what was written', async () => {
  const { ask, trend, state, measured, readings } = await trending(TD240, ['V10'])
  await ask('trend.record')
  const { path } = trend().recording
  const size = statSync(path).size
  const write = GrowingFile.prototype.write
  vi.spyOn(GrowingFile.prototype, 'write').mockImplementation(function (bytes) {
    write.call(this, bytes.subarray(0, 5))
    throw Object.assign(new Error('no space left on device'), { code: 'ENOSPC' })
  })
  await eventually(() => expect(state().notice?.title).toBe('The recording has stopped: the disk is full.'))
  expect(state().notice.remedy).toContain(path)
  expect([trend().recording, trend().opened.path, statSync(path).size]).toEqual([null, path, size])
  expect((await measured('opened'))[0].samples).toBeGreaterThan(0)
  expect(await readings()).toEqual([expect.any(Number)])
})

test('a finished recording takes a note, is copied and deleted, and a damaged one is left as it is', async () => {
  const { ask, trend, marks, codeOf } = await trending(TD240, ['V10'])
  await ask('trend.record')
  await ask('trend.stop')
  const { path, extent } = trend().opened
  await ask('trend.note', { run: 'opened', seconds: extent.min, text: 'Seen next morning' })
  const copy = await ask('trend.saveCopy', 'opened')
  await ask('trend.open', { slot: 'overlay', file: { name: 'sent', base64: readFileSync(copy, 'base64') } })
  expect(await marks('overlay')).toEqual(['note: Seen next morning'])

  truncateSync(copy, statSync(copy).size - 3)
  await ask('trend.open', { slot: 'overlay', file: { path: copy } })
  expect(trend().overlay.remarks).toEqual([expect.stringMatching(/up to where it is damaged/)])
  const damaged = readFileSync(copy)
  await ask('trend.note', { run: 'overlay', seconds: extent.min, text: 'Only shown' })
  expect([await marks('overlay'), readFileSync(copy)]).toEqual([['note: Only shown'], damaged])
  expect(await codeOf('trend.open', { slot: 'opened', file: { path: join(path, 'none') } })).toBe(
    'unreadable-file',
  )
  expect([trend().opened.path, await codeOf('trend.delete', copy)]).toEqual([path, 'usage'])
  await ask('trend.delete', path)
  expect([existsSync(path), trend().opened, await ask('trend.list')]).toEqual([false, null, []])
})

test('layouts are saved in the project, and can be undone', async () => {
  const first = await started()
  await first.workbench.call('trend.add', { rows: [{ address: '%MW5', symbol: 'Level' }] })
  await first.workbench.call('trend.add', { rows: [{ address: '%M1' }] })
  await first.workbench.call('history.undo')
  const { state } = await started(first.folder)
  expect(state().trend.layouts[0].pens).toEqual([{ address: '%MW5', name: 'Level', lane: 0, ink: 0 }])
})

test('a recording holds no pen, and no mark, of an earlier trend or project', async () => {
  const { ask, trend, marks, readings } = await trending(TD240, ['V1', 'V2'])
  const recordedPens = async () => {
    await eventually(async () => expect((await readings()).every(Number.isFinite)).toBe(true))
    await ask('trend.record')
    await ask('trend.stop')
    return trend().opened.pens.map(({ address }) => address)
  }
  await ask('trend.note', { run: 'live', seconds: Date.now() / 1000, text: 'Another customer' })
  const [layout] = trend().layouts
  await ask('trend.save', { layouts: [{ ...layout, pens: layout.pens.slice(1) }], shown: 0 })
  expect([await recordedPens(), await marks('opened')]).toEqual([['V2'], ['note: Another customer']])

  await ask('project.new', 'discard')
  await ask('link.connect', TD240)
  await ask('trend.add', { rows: [{ address: 'V3' }] })
  expect([await recordedPens(), await marks('opened')]).toEqual([['V3'], []])
})

test('no edit or undo leaves a recording with nothing to keep, and a removed pen stays in it', async () => {
  const { ask, edit, trend, codeOf } = await trending(TD240, ['V1'])
  await ask('trend.record')
  expect(await codeOf('history.undo')).toBe('recording')
  const [pen] = trend().layouts[0].pens
  await edit({
    pens: [
      { ...pen, address: 'V2' },
      { ...pen, address: 'V2', name: 'Twice' },
    ],
  })
  await ask('trend.stop')
  const pens = trend().opened.pens.map(({ address, name, isHidden }) => [address, name, isHidden])
  expect(pens).toEqual([
    ['V1', 'V1', true],
    ['V2', 'V1', undefined],
    ['V2', 'Twice', undefined],
  ])

  const triggers = [{ when: 'changes', beforeSeconds: 1, afterSeconds: 1 }]
  await edit({ keepsEventsOnly: true, pens: [{ ...pen, triggers }] })
  await ask('trend.record')
  const layouts = [{ ...trend().layouts[0], pens: [pen] }]
  expect(await codeOf('trend.save', { layouts, shown: 0 })).toBe('recording')
})
