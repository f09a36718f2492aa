import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { lacks, SAMPLES } from '@test/support/needs'
import { describe, expect, test } from 'vitest'
import { analyseLog } from './analyse-log'

const read = (name) => readFileSync(join(SAMPLES, 'step-logs', name), 'utf8')

describe.skipIf(lacks('samples'))('real step logs', () => {
  const { _about, ...logs } = lacks('samples')
    ? { 'the samples folder': {} }
    : JSON.parse(read('expected.json'))

  test.each(Object.entries(logs))('%s', (name, expected) => {
    const isIll = expected.fopdtQuality === 'ill'
    const columns = {
      time: `${expected.timeColumn}`,
      output: `${expected.outputColumn}`,
      pv: `${expected.pvColumn}`,
    }
    // The sound logs must also have their columns guessed rightly.
    const { analysis } = analyseLog(read(name), { outputBefore: expected.u0, ...(isIll && columns) })
    const { models, verdict } = analysis.identification

    expect(models[0].rmse / expected.fopdt.rmse).toSatisfy((ratio) => ratio > 0.95 && ratio <= 1.05)
    if (isIll) expect(verdict.warnings).not.toEqual([])
    else expect(verdict.quality).not.toBe('poor')
    if (isIll) expect(analyseLog(read(name), {}).analysis.identification.verdict.quality).not.toBe('good')
  })
})
