import { BaseSequencer } from 'vitest/node'

const SLOWEST = [
  'step-test',
  'soak',
  'experiments/methods',
  'workbench/tuning',
  'hardware/hardware',
  'canopen-live',
]

/** With no times from an earlier run Vitest goes by size, and one of these small files would end the run alone. */
export class SlowestFirst extends BaseSequencer {
  async sort(files) {
    const rankOf = ({ moduleId }) => {
      const rank = SLOWEST.findIndex((name) => moduleId.endsWith(`/${name}.test.ts`))
      return rank < 0 ? SLOWEST.length : rank
    }
    return (await super.sort(files)).sort((a, b) => rankOf(a) - rankOf(b))
  }
}
