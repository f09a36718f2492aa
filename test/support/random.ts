/** Seeded standard normal numbers (Park-Miller and Box-Muller). */
export function gaussian(seed) {
  let state = seed * 7919 + 1
  const uniform = () => {
    state = (state * 16807) % 2147483647
    return state / 2147483647
  }
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform())
}
