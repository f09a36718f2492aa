// The large EDS that both of its benchmarks read.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { FOLDER } from './run.mjs'

const ENTRIES_AN_OBJECT = 50
const QUANTITIES = ['Speed', 'Torque', 'Current', 'Position', 'Temperature']

/**
 * Writes a device with one TPDO and this many further entries.
 * @param {number} entries
 * @returns {string} its path
 */
export function writeLargeEds(entries) {
  /** @type {(section: string, name: string, type: number, value: string) => string} */
  const entry = (section, name, type, value) =>
    `[${section}]\nParameterName=${name}\nObjectType=0x7\nDataType=0x000${type}\nAccessType=rw\nDefaultValue=${value}\nPDOMapping=1\n`
  const sections = [
    `[DeviceInfo]\nVendorName=Bench\nProductName=Device ${entries}\n`,
    '[1800]\n[1A00]',
    entry('1800sub1', 'COB-ID', 7, '$NODEID+0x180'),
    entry('1A00sub0', 'Count', 5, '0'),
    entry('1A00sub1', 'Object 1', 7, '0'),
  ]
  for (let at = 0; at < entries; at++) {
    const [object, subIndex] = [Math.floor(at / ENTRIES_AN_OBJECT), at % ENTRIES_AN_OBJECT]
    const index = (0x2000 + object).toString(16)
    if (subIndex === 0) sections.push(`[${index}]\nParameterName=Axis ${object}\nObjectType=0x9\n`)
    const name = `${QUANTITIES[at % QUANTITIES.length]} ${at}`
    sections.push(entry(`${index}sub${subIndex.toString(16)}`, name, 3, String(at % 1000)))
  }
  const path = join(FOLDER, `device-${entries}.eds`)
  writeFileSync(path, sections.join('\n'))
  return path
}
