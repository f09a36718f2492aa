import fc from 'fast-check'
import { seededRandom } from '../../src/shared/numbers'
import { MemoryBytes } from '../../src/shared/trend/file/bytes'
import { Recording } from '../../src/shared/trend/file/recording'
import { ALL_TIME, rowsWithin } from '../../src/shared/trend/walk'

export const START = Date.UTC(2026, 0, 15, 22) / 1000

export const penOf = (channel, more = {}) => ({
  name: `%MW${channel}`,
  lane: channel,
  ink: 0,
  channel,
  address: `%MW${channel}`,
  source: 'Line 1',
  isBit: false,
  isSimulated: false,
  ...more,
})

export function recordingOf(rows, pens = []) {
  const recording = Recording.create(new MemoryBytes())
  for (const pen of pens) recording.describe(pen)
  for (const row of rows) recording.addRow(row)
  return recording
}

/** One channel, ten rows a second. */
export const rowsOf = (values) =>
  values.map((value, at) => ({ seconds: START + at / 10, channels: [0], values: [value] }))

export const bytesOf = (recording) => recording.bytes.read(0, recording.bytes.size).slice()
export const allRows = (recording) => [...rowsWithin(recording, ALL_TIME)]

/** Two links, with uneven times, repeated stamps, long pauses, gaps, spikes and every size of number. */
export function roughRows(seed, length) {
  const random = seededRandom(seed)
  const value = (channel) => {
    if (random() < 0.02) return Number.NaN
    if (random() < 0.002) return Math.round((random() - 0.5) * 4e9) + 0
    return channel === 1 ? random() - 0.5 : Math.round(600 * random()) - 300
  }
  let ms = 0
  return Array.from({ length }, () => {
    ms += random() < 0.002 ? 60_000 : Math.floor(200 * random())
    const channels = random() < 0.8 ? [0, 1] : [300]
    return { seconds: START + ms / 1000, channels, values: channels.map(value) }
  })
}

export const anySeed = fc.integer({ min: 1, max: 2 ** 30 })
