// An independent verdict on gains: brute-force simulation and textbook formulas, sharing no code with src.

/** Load IAE of the guide's Eq. 1 on gain·e^(-θs)/Π(τs+1), by small Euler steps. Infinity if it diverges. */
export function bruteForceIae({ gain, lags, theta }, { kp, ti, td, ts }, seconds) {
  const substeps = 50
  const dt = ts / substeps
  const inputs = []
  const stages = lags.map(() => 0)
  let [sum, lastError, output, iae, lateIae] = [0, 0, 0, 0, 0]
  for (let step = 0; step < seconds / dt; step++) {
    const error = -stages.at(-1)
    if (step % substeps === 0) {
      sum += error
      output = kp * (error + (ts / ti) * sum + (td / ts) * (error - lastError))
      lastError = error
    }
    inputs.push(output + 1)
    let level = Math.abs(gain) * (inputs[step - Math.round(theta / dt)] ?? 0)
    lags.forEach((lag, stage) => {
      stages[stage] += (dt / lag) * (level - stages[stage])
      level = stages[stage]
    })
    iae += Math.abs(error) * dt
    if (step * dt > 0.9 * seconds) lateIae += Math.abs(error) * dt
  }
  return lateIae < 0.02 * iae ? iae : Infinity
}

/** Ms with the process continuous and the output's hold as sin(x)/x and half a period of delay. */
export function textbookMs({ gain, lags, theta }, { kp, ti, td, ts }) {
  let peak = 0
  for (let w = 1e-6; w < Math.PI / ts; w *= 1.003) {
    const half = (w * ts) / 2
    const re = 1 + ts / ti / 2 + (td / ts) * (1 - Math.cos(2 * half))
    const im = (td / ts) * Math.sin(2 * half) - ts / ti / 2 / Math.tan(half)
    let size = (kp * Math.abs(gain) * Math.hypot(re, im) * Math.sin(half)) / half
    let phase = Math.atan2(im, re) - w * theta - half
    for (const lag of lags) {
      size /= Math.hypot(1, w * lag)
      phase -= Math.atan(w * lag)
    }
    peak = Math.max(peak, 1 / Math.hypot(1 + size * Math.cos(phase), size * Math.sin(phase)))
  }
  return peak
}

/** Skogestad's SIMC PI with τc = θ, after his half rule for a second lag. */
export function simcPi({ gain, lags: [lag, second = 0], theta }, ts) {
  const [tau, delay] = [lag + second / 2, theta + second / 2]
  return { kp: tau / (Math.abs(gain) * 2 * delay), ti: Math.min(tau, 8 * delay), td: 0, ts }
}

/** The step response of one or two lags with dead time, in closed form. */
export function stepResponse({ gain, lags: [a, b], theta }, seconds) {
  const t = seconds - theta
  if (t <= 0) return 0
  return gain * (b ? 1 - (a * Math.exp(-t / a) - b * Math.exp(-t / b)) / (a - b) : 1 - Math.exp(-t / a))
}
