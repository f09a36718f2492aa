import { loopValuesFrom } from '../../src/shared/pid/loop-values'

const RUNNING = {
  pv: 600,
  setpoint: 600,
  output: 2200,
  kp: 300,
  ti: 900,
  manual: false,
  mode: 1,
  enable: true,
  action: false,
}

/** A reading of a loop in automatic, with any setting changed to a value as the controller holds it. */
export function valuesOf(loop, changed = {}) {
  const held = { ...RUNNING, ...changed }
  const roleAt = (address) => Object.keys(loop.addresses).find((role) => loop.addresses[role] === address)
  return loopValuesFrom(loop, (address) => held[roleAt(address)] ?? 0)
}
