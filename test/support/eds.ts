import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { decodeText } from '../../src/main/system/decode-text'
import { lacks, SAMPLES } from './needs'

export const sampleText = (name) => decodeText(readFileSync(join(SAMPLES, 'eds', name)))

/** Each real file with what it should read as. */
export function edsSamples() {
  if (lacks('samples')) return [['the samples folder', {}]]
  const { _about, ...files } = JSON.parse(sampleText('expected.json'))
  return Object.entries(files)
}

/** An entry of expected.json without the notes on how it was made. */
export function withoutNotes({ source, quirk, oracleError, oracleWrong, checkedByEye, ...facts }) {
  return facts
}
