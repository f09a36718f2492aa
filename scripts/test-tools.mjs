import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { downloadElectron, installedElectron, ROOT, run, say } from './setup.mjs'

const SHARED = join(ROOT, '..', 'shared')

/** @type {Record<string, { find: () => string | undefined, packages: string[] }>} */
const DEBIAN_TOOLS = {
  // Chromium also brings the libraries that Electron needs.
  chromium: { find: () => onPath('chromium') ?? onPath('chromium-browser'), packages: ['chromium'] },
  xvfb: { find: findDisplay, packages: ['xvfb'] },
  socat: { find: () => onPath('socat'), packages: ['socat'] },
  mbpoll: { find: () => onPath('mbpoll'), packages: ['mbpoll'] },
  pymodbus: {
    find: () => findPython('from pymodbus.server import StartTcpServer'),
    packages: ['python3-pymodbus', 'python3-serial', 'python3-serial-asyncio'],
  },
  'python-can': { find: () => findPython('import can, serial'), packages: ['python3-can', 'python3-serial'] },
}

/** @returns {Record<string, string | undefined>} each tool's path, after installing what can be */
export function prepareTools() {
  const packages = Object.values(DEBIAN_TOOLS).flatMap((tool) => (tool.find() ? [] : tool.packages))
  if (packages.length > 0 && process.getuid?.() === 0 && onPath('apt-get')) {
    say(`Installing ${packages.join(', ')}…`)
    const env = { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }
    run('apt-get', ['update', '-qq'], { env })
    run('apt-get', ['install', '-y', '-qq', '--no-install-recommends', ...packages], {
      env,
      stdio: ['ignore', 'ignore', 2],
    })
  }
  const samples = join(SHARED, 'samples')
  return {
    ...Object.fromEntries(Object.entries(DEBIAN_TOOLS).map(([name, { find }]) => [name, find()])),
    electron: installedElectron() ?? testRuntime() ?? downloadElectron(),
    samples: existsSync(samples) ? samples : undefined,
  }
}

/**
 * @param {string} name
 * @returns {string | undefined}
 */
function onPath(name) {
  const folders = (process.env.PATH ?? '').split(delimiter)
  return folders.map((folder) => join(folder, name)).find((path) => existsSync(path))
}

/** @returns {string | undefined} Xvfb, or the name of a display that makes it unnecessary */
function findDisplay() {
  if (process.platform !== 'linux') return process.platform
  return onPath('Xvfb') || process.env.DISPLAY || undefined
}

/**
 * @param {string} statement an import that it must be able to run
 * @returns {string | undefined} Debian's own Python comes first, because its packages serve no other
 */
function findPython(statement) {
  const imports = (/** @type {string} */ python) => spawnSync(python, ['-c', statement]).status === 0
  return ['/usr/bin/python3', 'python3'].find(imports)
}

/** @returns {string | undefined} an older Electron, for machines that cannot download the current one */
function testRuntime() {
  const script = join(SHARED, 'tools', 'electron-runtime')
  if (process.platform !== 'linux' || !existsSync(script)) return undefined
  const { status, stdout } = spawnSync('bash', [script], { encoding: 'utf8', stdio: ['ignore', 'pipe', 2] })
  return status === 0 ? stdout.trim() : undefined
}
