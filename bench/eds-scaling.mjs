// Reading an EDS of 10,000 entries, and one of ten times its size.
import { writeLargeEds } from './support/eds-dictionary.mjs'
import { ferrule, report } from './support/run.mjs'

const [usual, large] = [10_000, 100_000].map((entries) => ferrule(['eds', writeLargeEds(entries), '--json']))
const [time, memory] = [large.seconds / usual.seconds, large.megabytes / usual.megabytes]
report(
  `an EDS of 10,000 entries is read in ${usual.seconds.toFixed(1)} s and ${usual.megabytes.toFixed(0)} MB; ten times as many take ${time.toFixed(1)} times the time and ${memory.toFixed(1)} times the memory (at most 10 each)`,
  time <= 10 && memory <= 10,
)
