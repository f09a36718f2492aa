import { edsSamples, sampleText, withoutNotes } from '@test/support/eds'
import { lacks } from '@test/support/needs'
import { describe, expect, test } from 'vitest'
import { readEds } from './read-eds'
import { summarise } from './summary'

describe.skipIf(lacks('samples'))('real EDS and DCF files', () => {
  test.each(edsSamples())('%s reads as expected', (name, expected) => {
    const { warnings, ...summary } = summarise(readEds(sampleText(name), name), 5)
    expect(summary).toEqual(withoutNotes(expected))
  })
})
