import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { existsSync, readFileSync } from 'node:fs'
import { join, resolve } from 'node:path'
import { APP_FOLDER } from '../paths'

/** An Electron that dies this soon never showed a window: a library, the display or its sandbox is missing. */
const STARTUP_MS = 5000

/** Runs the window until it closes. Resolves with the reason if there can be none. */
export async function launchWindow(project: string | undefined): Promise<string | undefined> {
  const { DISPLAY, WAYLAND_DISPLAY, ELECTRON_RUN_AS_NODE: _, ...inherited } = process.env
  if (process.platform === 'linux' && !DISPLAY && !WAYLAND_DISPLAY) return 'There is no display'
  const binary = electronBinary()
  if (!binary || !existsSync(binary)) return 'Electron’s binary is not installed'

  // Chromium refuses to start its own sandbox as root.
  const flags = process.getuid?.() === 0 ? ['--no-sandbox'] : []
  const startedMs = performance.now()
  const electron = spawn(binary, [...flags, APP_FOLDER, ...(project ? [resolve(project)] : [])], {
    env: { ...inherited, DISPLAY, WAYLAND_DISPLAY },
    stdio: ['ignore', process.stderr, process.stderr],
  })
  let askedToStop = false
  const passOn = (): void => {
    askedToStop = true
    electron.kill('SIGTERM')
  }
  // Electron gets the terminal's Ctrl-C itself, and on Windows a kill would give it no time to put a loop back.
  process.on('SIGINT', process.platform === 'win32' ? () => {} : passOn).on('SIGTERM', passOn)
  const [code] = await once(electron, 'exit').catch(() => [1])
  if (code === 0 || askedToStop) return undefined
  if (performance.now() - startedMs < STARTUP_MS) return 'Electron could not start'
  process.exitCode = 1
  return undefined
}

/** Not `require('electron')`, which would try to download a missing binary. */
function electronBinary(): string | undefined {
  const home = join(APP_FOLDER, 'node_modules', 'electron')
  const pathFile = join(home, 'path.txt')
  const name = existsSync(pathFile) ? readFileSync(pathFile, 'utf8') : undefined
  const override = process.env.ELECTRON_OVERRIDE_DIST_PATH
  return override ? join(override, name ?? 'electron') : name && join(home, 'dist', name)
}
