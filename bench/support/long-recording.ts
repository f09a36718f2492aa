// Records PENS pens at 10 Hz for HOURS simulated hours into PATH, and prints the memory in use at each twelfth.
import { setImmediate as nextTurn } from 'node:timers/promises'
import { type LivePen, LiveRun } from '../../src/main/services/workbench/trend/live-run'
import type { Source } from '../../src/main/services/workbench/trend/pen-sources'
import type { Clock } from '../../src/main/system/clock'
import { GrowingFile } from '../../src/main/system/growing-file'
import { signal } from './signal.mjs'

const [path, penCount, hours] = process.argv.slice(2)
const rows = Number(hours) * 36_000
const source = {} as Source
const pens = Array.from({ length: Number(penCount) }, (_, channel): LivePen => {
  const look = { name: `%MW${channel}`, lane: 0, ink: channel % 8 }
  const triggers = [{ when: 'above', level: 2540, beforeSeconds: 30, afterSeconds: 30 } as const]
  const address = `%MW${channel}`
  return {
    pen: { ...look, address, triggers: channel === 0 && rows > 36_000 ? triggers : [] },
    recorded: { ...look, channel, address, source: 'bench', isBit: false, isSimulated: true },
    key: address,
    source,
    sourceName: 'bench',
    isSimulated: true,
  }
})

let row = 0
const megabytes: number[] = []
const file = GrowingFile.open(path, 'w+')
const run = new LiveRun({ readerOf: () => async () => pens.map((_, pen) => signal(pen, row)) })
const clock: Clock = {
  seconds: () => row / 10,
  sleep: async () => {
    if (++row % 1000 === 0) await nextTurn()
    if (row % (rows / 12) === 0) {
      globalThis.gc?.()
      await nextTurn()
      globalThis.gc?.()
      const { heapUsed, arrayBuffers } = process.memoryUsage()
      megabytes.push((heapUsed + arrayBuffers) / 1e6)
    }
    if (row < rows) return
    run.recorder.stop()
    run.stop()
    await file.close()
    const peakMegabytes = process.resourceUsage().maxRSS / 1000
    console.log(JSON.stringify({ megabytes, peakMegabytes, bytes: file.size }))
  },
}
run.read(pens, 100, clock)
run.recorder.start(file, false)
