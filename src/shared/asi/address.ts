export type Bank = 'A' | 'B'
/** Such as `12A`. A standard slave's number counts as its A address. */
export type SlaveAddress = `${number}${Bank}`

export const LAST_NUMBER = 31
/** Where a slave is as it leaves the factory. */
export const BLANK: SlaveAddress = '0A'

export function addressAt(number: number, bank: Bank): SlaveAddress {
  return `${number}${bank}`
}

export function numberOf(address: SlaveAddress): number {
  return Number.parseInt(address, 10)
}

export function bankOf(address: SlaveAddress): Bank {
  return address.endsWith('B') ? 'B' : 'A'
}

/** The other address of the same number. */
export function partnerOf(address: SlaveAddress): SlaveAddress {
  return addressAt(numberOf(address), bankOf(address) === 'A' ? 'B' : 'A')
}

/** 0A, 0B, 1A and so on to 31B. */
export const ADDRESSES: readonly SlaveAddress[] = Array.from({ length: 2 * (LAST_NUMBER + 1) }, (_, at) =>
  addressAt(at >> 1, at % 2 === 0 ? 'A' : 'B'),
)
export const USABLE_ADDRESSES = ADDRESSES.filter((address) => numberOf(address) > 0)

/** Reads `12`, `12a`, `03B` and `3/B`. */
export function parseSlaveAddress(text: string): SlaveAddress | undefined {
  const [, digits, bank] = /^(\d{1,2})\s*\/?\s*([AB]?)$/.exec(text.trim().toUpperCase()) ?? []
  return digits && Number(digits) <= LAST_NUMBER
    ? addressAt(Number(digits), bank === 'B' ? 'B' : 'A')
    : undefined
}

export function byAddress(first: { address: SlaveAddress }, second: { address: SlaveAddress }): number {
  return ADDRESSES.indexOf(first.address) - ADDRESSES.indexOf(second.address)
}
