import { join } from 'node:path'

// Relative to the built main bundle, out/main.
export const APP_FOLDER = join(__dirname, '..', '..')
export const RENDERER_FOLDER = join(__dirname, '..', 'renderer')
export const PRELOAD_SCRIPT = join(__dirname, '..', 'preload', 'preload.js')
