/**
 * A word that swings slowly under noise of about 3 % of its range. It stands alone, as a page runs its text too.
 * @param {number} pen
 * @param {number} row
 * @returns {number}
 */
export function signal(pen, row) {
  const noise = (Math.imul((row + 1) ^ (row >>> 7), 0x9e3779b1 + 2 * pen) >>> 16) / 65_536 - 0.5
  return Math.round(1500 + 1000 * pen + 900 * Math.sin(row / (1500 + 310 * pen)) + 300 * noise)
}
