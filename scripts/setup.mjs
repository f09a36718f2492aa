// Runs before anything is installed, so it uses only Node itself. All output goes to standard error.
import { spawnSync } from 'node:child_process'
import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'

export const ROOT = join(dirname(fileURLToPath(import.meta.url)), '..')
const BUILD_INPUTS = ['src', 'resources', 'electron.vite.config.ts', 'package.json', 'package-lock.json']
const DOWNLOAD_TIMEOUT_MS = 300_000

/** @param {string} text */
export function say(text) {
  process.stderr.write(`${text}\n`)
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} whether it succeeded
 */
export function run(command, args, options = {}) {
  return spawnSync(command, args, { cwd: ROOT, stdio: ['ignore', 2, 2], ...options }).status === 0
}

/**
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {boolean} whether it succeeded
 */
export function npm(args, options = {}) {
  const cli = process.env.npm_execpath
  if (cli?.endsWith('npm-cli.js')) return run(process.execPath, [cli, ...args], options)
  return run('npm', args, { shell: process.platform === 'win32', ...options })
}

export function installPackages() {
  whenChanged(['package-lock.json'], 'node_modules/.installed', 'Installing packages', () =>
    // No install script is needed: serialport ships its binaries, and Electron's is fetched on demand.
    npm(['ci', '--include=dev', '--ignore-scripts', '--loglevel=error']),
  )
}

export function build() {
  whenChanged(BUILD_INPUTS, 'out/.built', 'Building', () => npm(['run', 'build', '--', '--logLevel=warn']))
}

/** @returns {string | undefined} the path of Electron's binary, if it is there */
export function installedElectron() {
  const home = join(ROOT, 'node_modules', 'electron')
  const pathFile = join(home, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : 'electron'
  const binary = join(process.env.ELECTRON_OVERRIDE_DIST_PATH ?? join(home, 'dist'), name)
  return existsSync(binary) ? binary : undefined
}

/** @returns {string | undefined} the path of Electron's binary, if it could be had */
export function downloadElectron() {
  say('Fetching Electron…')
  run(process.execPath, ['node_modules/electron/install.js'], {
    stdio: 'ignore',
    timeout: DOWNLOAD_TIMEOUT_MS,
  })
  return installedElectron()
}

/**
 * Goes by content, because a checkout or a copy gives files any date.
 * @param {string[]} inputs
 * @param {string} stampFile
 * @param {string} activity
 * @param {() => boolean} work
 */
function whenChanged(inputs, stampFile, activity, work) {
  const hash = createHash('sha256')
  for (const file of inputs.flatMap(filesUnder)) hash.update(file).update(readFileSync(join(ROOT, file)))
  const stamp = hash.digest('hex')
  const stampPath = join(ROOT, stampFile)
  if (existsSync(stampPath) && readFileSync(stampPath, 'utf8') === stamp) return

  say(`${activity}…`)
  if (!work()) {
    say(`${activity} failed; the messages above say why. Ferrule needs Node.js 20.19 or later.`)
    process.exit(1)
  }
  writeFileSync(stampPath, stamp)
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(join(ROOT, path)).isDirectory()) return path.endsWith('.test.ts') ? [] : [path]
  return readdirSync(join(ROOT, path))
    .sort()
    .flatMap((name) => filesUnder(join(path, name)))
}
