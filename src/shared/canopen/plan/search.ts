import { type Dictionary, type Entry, formatObject, titleOf } from '../dictionary'

const searchTexts = new WeakMap<Dictionary, string[]>()

/** The entries that have every word, in their name or their index: "actual vel", "6041", "0x6401sub2". */
export function searchDictionary(dictionary: Dictionary, query: string): readonly Entry[] {
  const words = plain(query).split(/\s+/).filter(Boolean).map(asAddress)
  if (words.length === 0) return dictionary.entries
  const texts =
    searchTexts.get(dictionary) ??
    dictionary.entries.map((entry) => plain(`${formatObject(entry)} ${titleOf(entry)}`))
  searchTexts.set(dictionary, texts)
  const found = dictionary.entries.filter((_, at) => words.every((word) => texts[at].includes(word)))
  if (found.length > 0) return found
  // Makers differ on "statusword", "status word" and "status_word".
  const joined = words.join('').replace(/[_-]/g, '')
  return dictionary.entries.filter((_, at) => texts[at].replace(/[\s_-]/g, '').includes(joined))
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
