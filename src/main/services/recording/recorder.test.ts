import { join } from 'node:path'
import { reopen } from '@shared/trend/file/reopen'
import { newFolder } from '@test/support/rig'
import { allRows, penOf, recordingOf } from '@test/support/trends'
import { describe, expect, test, vi } from 'vitest'
import { GrowingFile } from '../../system/growing-file'
import { Timeline } from '../../system/timeline'
import { Recorder } from './recorder'
import { SteadyRows } from './steady-rows'

const rowAt = (seconds) => ({ seconds, channels: [0], values: [seconds] })
const from = (first, last) => Array.from({ length: last - first + 1 }, (_, at) => first + at)
const valuesIn = (recording) => allRows(recording).map(({ values }) => values[0])
const GAP = Number.NaN

/** A row a second. `events` gives the seconds before and after each trigger, by its time. */
async function recorded({ startAt, until, events = {}, isEventsOnly = true }) {
  const path = join(newFolder(), 'night.ftrend')
  const file = GrowingFile.open(path, 'w+')
  const recorder = new Recorder()
  recorder.setPens([penOf(0)])
  recorder.beforeSeconds = Math.max(0, ...Object.values(events).map(([before]) => before))
  for (const seconds of from(0, until)) {
    if (seconds === startAt) recorder.start(file, isEventsOnly)
    recorder.addRow(rowAt(seconds))
    const [before, after] = events[seconds] ?? []
    const kept = { min: seconds - before, max: seconds + after }
    if (events[seconds]) recorder.addMark({ seconds, kind: 'trigger', text: '', kept })
  }
  recorder.stop()
  await file.close()
  return reopen(GrowingFile.open(path, 'r'), path).recording
}

describe('a recording', () => {
  test('begins with what was on the chart', async () => {
    const recording = await recorded({
      startAt: 100,
      until: 700,
      isEventsOnly: false,
      events: { 50: [1, 1], 300: [5, 5] },
    })
    expect(valuesIn(recording)).toEqual(from(0, 700))
    expect([recording.marks.length, recording.isEnded]).toEqual([2, true])
  })

  test('of events only has the time around each, once, with a gap between', async () => {
    const events = { 10: [3, 2], 100: [3, 2], 104: [3, 2], 200: [3, 2] }
    const recording = await recorded({ startAt: 11, until: 201, events })
    expect(valuesIn(recording)).toEqual([...from(7, 12), GAP, ...from(97, 106), GAP, ...from(197, 201)])
  })

  test('of events only has a long time before, even where a short one came first', async () => {
    const recording = await recorded({ startAt: 0, until: 120, events: { 100: [1, 1], 105: [30, 1] } })
    expect(valuesIn(recording)).toEqual(expect.arrayContaining(from(75, 106)))
  })

  test('keeps in memory only the recent past', () => {
    const recorder = new Recorder()
    recorder.setPens([penOf(0)])
    recorder.periodSeconds = 0.01
    for (const seconds of from(0, 5000)) recorder.addRow(rowAt(seconds))
    const held = valuesIn(recorder.whole)
    expect(held).toEqual(from(held[0], 5000))
    expect(held.length).toBeGreaterThanOrEqual(600)
    expect(held.length).toBeLessThanOrEqual(1201)
  })
})

describe('time', () => {
  function laptop() {
    const now = { wall: 1_800_000_000, steady: 50, sinceBoot: 7000 }
    const timeline = new Timeline({
      wall: () => now.wall,
      steady: () => now.steady,
      sinceBoot: () => Math.floor(now.sinceBoot),
    })
    timeline.onClockSet = vi.fn()
    const pass = (wall, steady, sinceBoot) => {
      Object.assign(now, {
        wall: now.wall + wall,
        steady: now.steady + steady,
        sinceBoot: now.sinceBoot + sinceBoot,
      })
      return timeline.now() - 1_800_000_000
    }
    return { pass, onClockSet: timeline.onClockSet }
  }

  test.each([-3600, 3600])('carries on when the laptop’s clock is set by %i s', (set) => {
    const { pass, onClockSet } = laptop()
    expect([pass(1, 1, 1), pass(1 + set, 1, 1), pass(1, 1, 1)]).toEqual([1, 2, 3])
    expect(onClockSet.mock.calls).toEqual([[set]])
  })

  test.each([
    ['stands still', 0.5],
    ['goes on', 600.5],
  ])('counts a sleep in which the steady clock %s', (_, steady) => {
    const { pass, onClockSet } = laptop()
    expect([pass(1, 1, 1), pass(600.5, steady, 600.5), pass(1, 1, 1)]).toEqual([1, 601.5, 602.5])
    expect(onClockSet).not.toHaveBeenCalled()
  })

  test('counts a sleep after which the clock is set back by as much', () => {
    const { pass, onClockSet } = laptop()
    expect([pass(3601, 1, 3601), pass(-3599, 1, 1)]).toEqual([3601, 3602])
    expect(onClockSet.mock.calls).toEqual([[-3600]])
  })

  test('no line is drawn across a pause, but a line that is always slow is drawn', () => {
    const recording = recordingOf([])
    const rows = new SteadyRows(recording)
    for (const seconds of [0, 0.1, 600, 1200, 1200.1, 1204, 1208, 1212]) rows.add(rowAt(seconds), 0.1)
    expect(valuesIn(recording)).toEqual([0, 0.1, GAP, 600, GAP, 1200, 1200.1, GAP, 1204, 1208, 1212])
    expect(recording.marks[0].text).toMatch(/^Nothing was read for 10 min/)
  })
})
