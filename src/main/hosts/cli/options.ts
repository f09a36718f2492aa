import { InvalidArgumentError, Option } from 'commander'

const SECONDS_PER_UNIT: Record<string, number> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600 }

export function anyNumber(text: string): number {
  if (text.trim() === '' || !Number.isFinite(Number(text))) throw new InvalidArgumentError('Give a number.')
  return Number(text)
}

export function numberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = anyNumber(text)
    if (value < min || value > max) throw new InvalidArgumentError(`Give a number from ${min} to ${max}.`)
    return value
  }
}

export function wholeNumberFrom(min: number, max: number): (text: string) => number {
  return (text) => {
    const value = numberFrom(min, max)(text)
    if (!Number.isInteger(value)) throw new InvalidArgumentError('Give a whole number.')
    return value
  }
}

/** Seconds, from `90`, `90s`, `100ms`, `10m` or `2h`. */
export function duration(text: string): number {
  const match = /^(\d*\.?\d+)\s*(ms|s|m|min|h)?$/.exec(text.trim())
  if (!match || Number(match[1]) === 0)
    throw new InvalidArgumentError('Give a time such as 0.5, 90s, 10m or 2h.')
  return Number(match[1]) * SECONDS_PER_UNIT[match[2] ?? 's']
}

export const portNumber = wholeNumberFrom(0, 65535)

export function yesOption(): Option {
  return new Option('--yes', 'change the controller without asking')
}
