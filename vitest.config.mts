import { resolve } from 'node:path'
import { defineConfig } from 'vitest/config'
import { SlowestFirst } from './test/slowest-first.mts'

export default defineConfig({
  resolve: { alias: { '@shared': resolve('src/shared'), '@test': resolve('test') } },
  test: {
    include: ['src/**/*.test.ts'],
    setupFiles: ['test/seed.ts'],
    testTimeout: 120_000,
    // Many tests wait on real time, so two cores serve three.
    maxWorkers: 3,
    sequence: { sequencer: SlowestFirst },
    isolate: false,
    restoreMocks: true,
  },
})
