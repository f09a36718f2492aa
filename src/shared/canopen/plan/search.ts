import { type Entry, formatObject, titleOf } from '../dictionary'

/**
 * Gives the entries that have every word, in their name or their index: "actual vel", "6041", "0x6401sub2".
 * Their texts are prepared here, so that no key has to wait for that.
 */
export function searchIn(entries: readonly Entry[]): (query: string) => readonly Entry[] {
  const texts = entries.map((entry) => plain(`${formatObject(entry)} ${titleOf(entry)}`))
  return (query) => {
    const words = plain(query).split(/\s+/).filter(Boolean).map(asAddress)
    if (words.length === 0) return entries
    const found = entries.filter((_, at) => words.every((word) => texts[at].includes(word)))
    if (found.length > 0) return found
    // Makers differ on "statusword", "status word" and "status_word".
    const joined = words.join('').replace(/[_-]/g, '')
    return entries.filter((_, at) => texts[at].replace(/[\s_-]/g, '').includes(joined))
  }
}

function plain(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase()
}

/** An index as manuals write it, in the dictionary's own spelling. */
function asAddress(word: string): string {
  const [, index, subIndex] = /^(?:0x|16#)?([\da-f]{4})h?(?:(?:sub|[:./])([\da-f]{1,2})h?)?$/.exec(word) ?? []
  if (!index) return word.replace(/^(0x|16#)/, '')
  return subIndex ? `${index}:${subIndex.padStart(2, '0')}` : index
}
