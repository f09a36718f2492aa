import { existsSync } from 'node:fs'
import { resolve } from 'node:path'

export const SAMPLES = resolve('../shared/samples')

/** `npm test` lists the tools that it could not find or install. It has already said so, and fails in CI. */
export function lacks(...tools) {
  const missing = (process.env.FERRULE_TEST_MISSING ?? '').split(',')
  return tools.some((tool) => missing.includes(tool) || (tool === 'samples' && !existsSync(SAMPLES)))
}
