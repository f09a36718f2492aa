// Runs the benchmarks that are named, or all of them, one at a time.
import { build, installPackages } from '../scripts/setup.mjs'

const ALL = [
  'asi-refresh',
  'can-monitor',
  'eds-scaling',
  'eds-scroll',
  'identify-scaling',
  'il-scan',
  'import-scaling',
  'pid-batch',
  'pid-methods',
  'serial-plan',
  'tcp-reads',
  'trend-draw',
  'trend-long',
  'watch-scroll',
]
const named = process.argv.slice(2)

installPackages()
build()
for (const name of named.length > 0 ? named : ALL) await import(`./${name}.mjs`)
