export interface Complex {
  re: number
  im: number
}

export function real(re: number): Complex {
  return { re, im: 0 }
}

export function add(a: Complex, b: Complex): Complex {
  return { re: a.re + b.re, im: a.im + b.im }
}

export function subtract(a: Complex, b: Complex): Complex {
  return { re: a.re - b.re, im: a.im - b.im }
}

export function scaled({ re, im }: Complex, factor: number): Complex {
  return { re: re * factor, im: im * factor }
}

export function multiply(a: Complex, b: Complex): Complex {
  return { re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }
}

export function divide(a: Complex, b: Complex): Complex {
  return multiply(a, { re: b.re / squaredSize(b), im: -b.im / squaredSize(b) })
}

export function squaredSize({ re, im }: Complex): number {
  return re * re + im * im
}

export function sizeOf({ re, im }: Complex): number {
  return Math.hypot(re, im)
}

/** The point at `angle` on the unit circle. */
export function turn(angle: number): Complex {
  return { re: Math.cos(angle), im: Math.sin(angle) }
}

/** 1 - exp(-z), in a form that keeps its digits when z is tiny. */
export function approach({ re, im }: Complex): Complex {
  const decay = Math.exp(-re)
  return { re: -Math.expm1(-re) + 2 * decay * Math.sin(im / 2) ** 2, im: decay * Math.sin(im) }
}
