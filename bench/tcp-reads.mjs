// `record --every 0`, with every check on and a file to write, against stock modbus-serial with neither.
import { median, record, report, start } from './support/run.mjs'

const TARGET = 0.9
const ROUNDS = 9
const SECONDS = 2

const server = await start('server.mjs', ['tcp'])
const link = `tcp://127.0.0.1:${server.said}`
/** @param {number} count */
const firstWords = (count) => Array.from({ length: count }, (_, word) => word)

for (const count of [1, 10, 125]) {
  const [ours, stock] = /** @type {number[][]} */ ([[], []])
  // In turns, so that a busy spell falls on both.
  for (let round = 0; round < ROUNDS; round++) {
    stock.push(Number((await start('stock-client.mjs', [server.said, count, SECONDS])).said))
    ours.push(record(link, firstWords(count), SECONDS).rowsPerSecond)
  }
  const ratio = median(ours.map((rate, round) => rate / stock[round]))
  const rates = `${Math.round(median(ours))} against ${Math.round(median(stock))} reads a second`
  report(`TCP, ${count} words a read: ${ratio.toFixed(2)} of stock modbus-serial (${rates})`, ratio >= TARGET)
}

const [usual, large] = [1000, 10_000].map((count) => record(link, firstWords(count), SECONDS))
const [time, memory] = [usual.rowsPerSecond / large.rowsPerSecond, large.megabytes / usual.megabytes]
// The time has no fixed part to hide in, so it is allowed the noise of one run.
report(
  `10,000 words against 1,000: ${time.toFixed(1)} times the time a row, ${memory.toFixed(1)} times the memory`,
  time <= 12 && memory <= 10,
)
await server.stop()
