import { EMPTY_BUS } from '../../src/shared/asi/settings'

/** `3B` is an extended slave and `3A` a standard one, unless a profile follows: `3A=0.A.7.E`. */
export function slavesOf(text) {
  return (text.match(/\S+/g) ?? []).map((each) => {
    const [address, profile = address.endsWith('B') ? '7.A.7.E' : '7.0.F.F'] = each.split('=')
    return { address, name: `S${address}`, profile, parameter: 7 }
  })
}

/** A Twido with these plans, by position. Positions in between hold input modules. */
export function twidoWith(plans, rest = {}) {
  const positions = Object.keys(plans).map(Number)
  const busOf = (plan) => (typeof plan === 'string' ? { slaves: plan } : plan)
  return {
    id: 'plc',
    name: 'Twido',
    profile: 'twido',
    base: 'TWDLMDA20DRT',
    modules: Array.from({ length: Math.max(...positions) }, (_, at) => ({
      reference: positions.includes(at + 1) ? 'TWDNOI10M3' : 'TWDDDI8DT',
    })),
    asi: Object.fromEntries(
      positions.map((at) => [
        at,
        { ...EMPTY_BUS, ...busOf(plans[at]), slaves: slavesOf(busOf(plans[at]).slaves) },
      ]),
    ),
    ...rest,
  }
}

/** A bus that runs, with these lists. */
export function readingOf({ active = '', detected = active, faulty = '', ...flags }) {
  const list = (text) => text.match(/\S+/g) ?? []
  const usual = {
    configurationOk: true,
    normalOperation: true,
    peripheryOk: faulty === '',
    dataExchange: true,
  }
  return {
    active: list(active),
    detected: list(detected),
    faulty: list(faulty),
    flags: { ...usual, ...flags },
  }
}
