import { hexBytes } from './bytes'
import { type CanFrame, formatId } from './frame'

/** One line of `candump -L`, which canplayer, python-can and Wireshark read. `atMs` is since 1970. */
export function candumpLine(frame: CanFrame, atMs: number): string {
  const { isRemote, data } = frame
  const payload = isRemote ? `R${data.length || ''}` : hexBytes(data, '')
  return `(${(atMs / 1000).toFixed(6)}) can0 ${formatId(frame)}#${payload}`
}
