/** One or two lags and a dead time, in seconds. `tau` is the longer lag. */
export interface Dynamics {
  tau: number
  tau2?: number
  theta: number
}

export interface ProcessModel extends Dynamics {
  kind: 'fopdt' | 'sopdt'
  /** Signed, in measurement per output. */
  gain: number
}

export interface LagMode {
  tau: number
  weight: number
}

export const MODEL_NAMES: Record<ProcessModel['kind'], string> = {
  fopdt: 'First order with dead time',
  sopdt: 'Second order with dead time',
}

/** Two lags in series as a weighted sum of single lags (partial fractions). */
export function lagModes({ tau, tau2 = 0 }: Dynamics): LagMode[] {
  const long = Math.max(tau, tau2)
  // Equal lags would divide by zero; parting them by 0.001 % changes nothing that can be measured.
  const short = Math.min(tau, tau2, long * (1 - 1e-5))
  if (short <= 0) return [{ tau: long, weight: 1 }]
  return [
    { tau: long, weight: long / (long - short) },
    { tau: short, weight: -short / (long - short) },
  ]
}

export function totalLag({ tau, tau2 = 0 }: Dynamics): number {
  return tau + tau2
}

/** The dead time plus the short lag: what limits how fast the loop can be made. */
export function apparentDelay({ theta, tau2 = 0 }: Dynamics): number {
  return theta + tau2
}
