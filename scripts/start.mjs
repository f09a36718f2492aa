import { createRequire } from 'node:module'
import { build, downloadElectron, installedElectron, installPackages } from './setup.mjs'

installPackages()
build()

const opensWindow = process.argv.slice(2).every((argument) => argument.endsWith('.json'))
const hasDisplay = process.platform !== 'linux' || Boolean(process.env.DISPLAY || process.env.WAYLAND_DISPLAY)
if (opensWindow && hasDisplay && !installedElectron()) downloadElectron()

// npm moves to the project's folder, and the user's paths are relative to where they stood.
process.chdir(process.env.INIT_CWD ?? '.')
// In this same process, so that Ctrl-C reaches the code that puts a loop back.
createRequire(import.meta.url)('../bin/ferrule.cjs')
