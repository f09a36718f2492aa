import { createRequire } from 'node:module'
import { build, downloadElectron, installedElectron, installPackages } from './setup.mjs'

const ORPHAN_CHECK_MS = 200
const shellPid = process.ppid

installPackages()
build()

const opensWindow = process.argv.slice(2).every((argument) => argument.endsWith('.json'))
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
if (opensWindow && hasDisplay && !installedElectron()) downloadElectron()

// npm's shell dies on a signal without passing it on, which would leave a test running unwatched.
setInterval(() => {
  if (process.ppid !== shellPid) process.kill(process.pid, 'SIGTERM')
}, ORPHAN_CHECK_MS).unref()

// npm moves to the project's folder, and the user's paths are relative to where they stood.
process.chdir(process.env.INIT_CWD ?? '.')
// In this same process, so that Ctrl-C reaches the code that puts a loop back.
createRequire(import.meta.url)('../bin/ferrule.cjs')
