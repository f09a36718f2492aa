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

/** One variable's section. */
export function variable(name, dataType, access = 'rw', more = {}) {
  const fields = { ParameterName: `Object ${name}`, DataType: dataType, AccessType: access, ...more }
  return [`[${name}]`, ...Object.entries(fields).map(([key, value]) => `${key}=${value}`)].join('\n')
}

/** The two parameters of a PDO. `index` is its communication parameter's, as a number. */
export function pdoSections(index, cobId, entries = [], { room = 8, access = 'rw', type = 255 } = {}) {
  const [communication, mapping] = [index, index + 0x200].map((each) => each.toString(16))
  return [
    `[${communication}]\nObjectType=9`,
    variable(`${communication}sub1`, 7, 'rw', { DefaultValue: cobId }),
    variable(`${communication}sub2`, 5, 'rw', { DefaultValue: type }),
    ...(index < 0x1800
      ? []
      : [3, 5].map((sub) => variable(`${communication}sub${sub}`, 6, 'rw', { DefaultValue: 0 }))),
    `[${mapping}]\nObjectType=9`,
    variable(`${mapping}sub0`, 5, access, { DefaultValue: entries.length }),
    ...Array.from({ length: room }, (_, at) =>
      variable(`${mapping}sub${(at + 1).toString(16)}`, 7, access, { DefaultValue: entries[at] ?? 0 }),
    ),
  ].join('\n')
}

/** A small, sound file around these sections. Its own lines are the first three. */
export const edsWith = (...sections) =>
  ['[DeviceInfo]', 'VendorName=Maker', 'ProductName=Device', ...sections].join('\n')

/** The text of one of the example's descriptions. */
export function exampleEds(fileName) {
  const { descriptions } = JSON.parse(readFileSync('resources/examples/canopen-drive.ferrule.json', 'utf8'))
  return descriptions.find((each) => each.fileName === fileName).text
}
