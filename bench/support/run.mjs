import { execFile, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { ROOT } from '../../scripts/setup.mjs'

const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))'

/** Holds every file of one run. */
export const FOLDER = mkdtempSync(join(tmpdir(), 'ferrule-bench-'))
process.on('exit', () => rmSync(FOLDER, { recursive: true }))

/**
 * Runs the built command line to its end.
 * @param {string[]} args
 * @returns {{ seconds: number, megabytes: number }}
 */
export function ferrule(args) {
  const started = performance.now()
  const { status, stderr } = spawnSync(
    process.execPath,
    ['--import', REPORT_MEMORY, join(ROOT, 'bin/ferrule.cjs'), ...args],
    {
      encoding: 'utf8',
      env: { ...process.env, FERRULE_HOME: FOLDER },
    },
  )
  if (status !== 0) throw new Error(stderr)
  return {
    seconds: (performance.now() - started) / 1000,
    megabytes: Number(/peak (\d+)/.exec(stderr)?.[1]) / 1024,
  }
}

/**
 * Runs it beside others, and gives what it prints with `--json`.
 * @param {string[]} args
 * @returns {Promise<unknown>}
 */
export async function ferruleJson(args) {
  const { stdout } = await promisify(execFile)(
    process.execPath,
    [join(ROOT, 'bin/ferrule.cjs'), ...args, '--json'],
    {
      env: { ...process.env, FERRULE_HOME: FOLDER },
    },
  )
  return JSON.parse(stdout)
}

/**
 * Records words flat out, from a server in which each holds its own address, and checks every cell.
 * @param {string} link
 * @param {number[]} words
 * @param {number} seconds
 * @returns {{ rowsPerSecond: number, megabytes: number }} the rate leaves out the first row, which learns the turnaround
 */
export function record(link, words, seconds) {
  const path = join(FOLDER, 'recording.csv')
  const addresses = words.map((word) => `%MW${word}`)
  const { megabytes } = ferrule([
    'record',
    link,
    ...addresses,
    '--every',
    '0',
    '--for',
    `${seconds}`,
    '--out',
    path,
  ])
  const rows = readFileSync(path, 'utf8').trim().split('\n').slice(2)
  const expected = `Z,${words.join(',')}`
  if (!rows.every((row) => row.endsWith(expected))) throw new Error('A recorded value is wrong or missing.')
  const [first, last] = [rows[0], rows[rows.length - 1]].map((row) => Date.parse(row.split(',')[0]))
  return { rowsPerSecond: (1000 * (rows.length - 1)) / (last - first), megabytes }
}

/**
 * Starts one of the scripts beside this file, and waits for its first words.
 * @param {string} script
 * @param {(string | number)[]} args
 * @returns {Promise<{ said: string, stop: () => Promise<unknown> }>}
 */
export async function start(script, args) {
  const child = spawn(process.execPath, [join(ROOT, 'bench/support', script), ...args.map(String)], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const exited = once(child, 'exit')
  const [said] = await once(child.stdout, 'data')
  return { said: String(said).trim(), stop: () => Promise.all([exited, child.kill()]) }
}

/**
 * Prints a figure, and fails the run if it misses.
 * @param {string} text
 * @param {boolean} isMet
 */
export function report(text, isMet) {
  console.log(`${isMet ? 'met   ' : 'MISSED'} ${text}`)
  if (!isMet) process.exitCode = 1
}

/**
 * @param {number[]} values
 * @returns {number}
 */
export function median(values) {
  return values.toSorted((a, b) => a - b)[values.length >> 1]
}
