import { FerruleError } from '../../problem'
import { MAX_EDS_ENTRIES } from './description'

const SNIFFED_CHARACTERS = 65_536
const ASK_THE_MAKER = 'Ask the device’s maker for its CANopen EDS.'

/** The first that matches names the file. EtherNet/IP and DeviceNet use the ending .eds too. */
const OTHER_FORMATS: [name: string, ...marks: RegExp[]][] = [
  ['an EtherNet/IP EDS', /^[ \t]*VendCode[ \t]*=/im, /^[ \t]*Class\d+[ \t]*=[ \t]*EtherNetIP/im],
  ['a DeviceNet EDS', /^[ \t]*VendCode[ \t]*=/im, /^[ \t]*(Class\d+[ \t]*=[ \t]*DeviceNet|\[IO_Info\])/im],
  ['an EtherNet/IP or DeviceNet EDS', /^[ \t]*VendCode[ \t]*=/im],
  ['a PROFIBUS GSD file', /^[ \t]*#Profibus_DP/im],
  ['an EtherCAT ESI file', /^\s*</, /<EtherCATInfo/],
  ['an XML device description (XDD, XDC or GSDML)', /^\s*</, /<ISO15745Profile/],
  ['a web page', /^\s*</, /<html/i],
]

export function refuseOtherFormats(text: string, fileName: string): void {
  const head = text.slice(0, SNIFFED_CHARACTERS)
  const [name] = OTHER_FORMATS.find(([, ...marks]) => marks.every((mark) => mark.test(head))) ?? []
  if (name)
    throw new FerruleError('not-canopen', `${fileName} is ${name}, not a CANopen EDS or DCF.`, ASK_THE_MAKER)
}

export function noObjects(fileName: string): FerruleError {
  const title = `${fileName} is not a CANopen EDS or DCF: it describes no objects, such as [1000].`
  return new FerruleError('not-canopen', title, ASK_THE_MAKER)
}

export function checkEntryCount(count: number, fileName: string): void {
  if (count <= MAX_EDS_ENTRIES) return
  const title = `${fileName} describes more than the limit of ${MAX_EDS_ENTRIES.toLocaleString('en')} entries.`
  throw new FerruleError('file-too-large', title, 'Check that it is the right file, or cut it down.')
}
