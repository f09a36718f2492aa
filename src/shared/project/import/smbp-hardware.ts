import { parseAddress } from '../../address/address'
import { channelsOf } from '../../analog/channels'
import { count } from '../../format'
import { findBase } from '../../hardware/bases'
import { type Element, elementsAt, textAt } from '../../il/files/xml'
import { errorOf } from '../../problem'
import { MAX_WATCH_ROWS, MAX_WATCH_TABLES, WATCH_FORMATS, type WatchTable } from '../../watch/watch-table'
import { type Ports, parseSerialPort, type SerialPort } from '../ports'
import { type SymbolEntry, symbolFinder } from '../symbols'
import type { Hardware } from './imported'
import { readAnalog } from './smbp-analog'

const PLC = 'HardwareConfiguration/Plc'
const SOFTWARE = 'SoftwareConfiguration'
/** What a project can hold and Ferrule has no place for, with the noun for one of each. */
const UNREAD = {
  [`${SOFTWARE}/FunctionBlocks/*`]: 'communication or drive block',
  [`${SOFTWARE}/FastCounters/*`]: 'fast counter',
  [`${SOFTWARE}/UserFunctionPous/*`]: 'user-defined function',
  [`${SOFTWARE}/UserFunctionBlockPous/*`]: 'user-defined function block',
  [`${SOFTWARE}/MotionTaskTables/*`]: 'motion table',
  [`${PLC}/Cpu/EthernetConfiguration/ModbusTcpSlave/Devices/RemoteServer`]: 'remote server',
}

/** All of a Machine Expert Basic project but its program and its symbols. */
export function readSmbpHardware(root: Element, symbols: SymbolEntry[]): Hardware {
  const leftOut: string[] = []
  const [plc = ''] = elementsAt(root, PLC)
  const base = textAt(plc, 'Cpu/Reference')
  const modules = elementsAt(plc, 'Extensions/ModuleExtensionObject').map((module) => ({
    reference: textAt(module, 'Reference').slice(0, 60) || 'Unnamed',
  }))
  const slots = [1, 2].map((slot) => textAt(plc, `Cartridge${slot}/Reference`).slice(0, 60) || null)
  const cartridges = slots.slice(0, slots.findLastIndex((reference) => reference !== null) + 1)
  const analog = readAnalog(plc, channelsOf({ profile: 'm221', base, modules, cartridges }), symbols, leftOut)
  const watchTables = watchTablesOf(root, symbols, leftOut)
  for (const [path, noun] of Object.entries(UNREAD)) {
    const amount = elementsAt(root, path).length
    if (amount > 0) leftOut.push(`The settings of ${count(amount, noun)}.`)
  }
  leftOut.push('Input filters, latches, fallback values and the settings of high-speed I/O.')
  return {
    name: textAt(root, 'Name'),
    controller: { modules, cartridges, analog, ports: portsOf(plc, base) },
    watchTables,
    leftOut,
    facts: factsOf(root),
  }
}

function portsOf(plc: Element, base: string): Ports {
  const serial = ['SerialLineConfiguration', 'Cpu/AdditionalSerialLineConfiguration'].map((path) =>
    serialPortOf(elementsAt(plc, path)[0]),
  )
  // Files have an Ethernet section even for a base with no such port.
  const hasEthernet = findBase(base)?.hasEthernet ?? /^TM2\d\d[CM]E/.test(base)
  const ethernet = {
    ip: textAt(plc, 'Cpu/EthernetConfiguration/IpAddress').slice(0, 40),
    modbusServerEnabled: textAt(plc, 'Cpu/EthernetConfiguration/ModbusServerEnabled') === 'true',
  }
  return { serial, ethernet: hasEthernet ? ethernet : undefined }
}

/** Each value starts with its field's name, as in `Baud19200`. */
function serialPortOf(line: Element | undefined): SerialPort | null {
  if (line === undefined) return null
  const value = (name: string): string => textAt(line, name).replace(name, '')
  return parseSerialPort({
    baud: Number(value('Baud')),
    parity: value('Parity').toLowerCase(),
    dataBits: Number(value('DataBits')),
    stopBits: Number(value('StopBits')),
    unit: Number(textAt(line, 'SlaveId')),
    mode: value('TransmissionMode'),
    addressing: textAt(line, 'Addressing'),
    medium: value('PhysicalMedium'),
  })
}

function watchTablesOf(root: Element, symbols: SymbolEntry[], leftOut: string[]): WatchTable[] {
  const symbolOf = symbolFinder(symbols)
  const lists = elementsAt(root, `${SOFTWARE}/WatchLists/WatchListEntity`).slice(0, MAX_WATCH_TABLES)
  return lists.map((list, at) => {
    const name = textAt(list, 'Name').slice(0, 200) || `Table ${at + 1}`
    const items = elementsAt(list, 'WatchListItemEntities/WatchListItemEntity')
    const readable = items
      .filter((item) => !errorOf(() => parseAddress(textAt(item, 'Address'))))
      .slice(0, MAX_WATCH_ROWS)
    if (readable.length < items.length)
      leftOut.push(
        `${count(items.length - readable.length, 'row')} of the table ${name}, which Ferrule cannot read from a controller.`,
      )
    const rows = readable.map((item) => {
      const address = textAt(item, 'Address')
      const shownAs = textAt(item, 'ValueRepresentation').toLowerCase()
      return {
        address,
        symbol: symbolOf(address)?.symbol || undefined,
        comment: symbolOf(address)?.comment.slice(0, 500) || undefined,
        format: WATCH_FORMATS.find((format) => format === shownAs && format !== 'decimal'),
      }
    })
    return { name, rows }
  })
}

function factsOf(root: Element): Hardware['facts'] {
  const [software = ''] = elementsAt(root, SOFTWARE)
  const rungs = ['Pous', 'Subroutines'].flatMap((list) => elementsAt(software, `${list}/*/Rungs/RungEntity`))
  const named = (list: string): Element[] =>
    elementsAt(software, `${list}/*`).filter((each) => textAt(each, 'Symbol'))
  const allocated = (list: string): number | null =>
    Number(textAt(software, `${list}MemoryAllocation/ForcedCount`)) || null
  return {
    projectVersion: textAt(root, 'ProjectVersion'),
    systemSymbolCount: named('SystemBits').length + named('SystemWords').length,
    pidCount: elementsAt(software, 'Pids/*').length,
    rungCount: rungs.length,
    allocatedM: allocated('MemoryBits'),
    allocatedMW: allocated('MemoryWords'),
  }
}
