import { join } from 'node:path'
import type { Input, Output } from '@shared/api/contract'
import { BrowserWindow, dialog, Menu, nativeTheme, session } from 'electron'
import { PRELOAD_SCRIPT, RENDERER_FOLDER } from '../paths'

const PROJECT_FILTERS = [{ name: 'Ferrule project', extensions: ['json'] }]
const TREND_FILTERS = [
  { name: 'Recordings and logs', extensions: ['ftrend', 'csv', 'tsv', 'txt', 'log', 'dat'] },
  { name: 'All files', extensions: ['*'] },
]

/** A window that can show Ferrule's own page and nothing else. */
export function createWindow(): BrowserWindow {
  // macOS needs its menu for copy, paste and quit.
  if (process.platform !== 'darwin') Menu.setApplicationMenu(null)
  session.defaultSession.setPermissionRequestHandler((_contents, permission, grant) =>
    grant(permission === 'clipboard-sanitized-write'),
  )
  session.defaultSession.webRequest.onBeforeRequest(({ url }, decide) =>
    decide({ cancel: !url.startsWith('file:') }),
  )
  // Left on, Chromium downloads dictionaries.
  session.defaultSession.setSpellCheckerLanguages([])

  const window = new BrowserWindow({
    width: 1366,
    height: 768,
    minWidth: 1100,
    minHeight: 620,
    title: 'Ferrule',
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#16181b' : '#eceef0',
    webPreferences: {
      preload: PRELOAD_SCRIPT,
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  })
  window.webContents.on('will-navigate', (event) => event.preventDefault())
  window.webContents.setWindowOpenHandler(() => ({ action: 'deny' }))
  return window
}

export function loadRenderer(window: BrowserWindow): Promise<void> {
  return window.loadFile(join(RENDERER_FOLDER, 'index.html'))
}

export async function pickProjectPath(
  window: BrowserWindow,
  purpose: Input<'project.pickPath'>,
): Promise<Output<'project.pickPath'>> {
  const path =
    purpose === 'open'
      ? (await dialog.showOpenDialog(window, { filters: PROJECT_FILTERS, properties: ['openFile'] }))
          .filePaths[0]
      : (await dialog.showSaveDialog(window, { filters: PROJECT_FILTERS, defaultPath: 'site.ferrule.json' }))
          .filePath
  return path ? { path } : null
}

export async function pickTrendFile(window: BrowserWindow): Promise<Output<'trend.pickFile'>> {
  const [path] = (await dialog.showOpenDialog(window, { filters: TREND_FILTERS, properties: ['openFile'] }))
    .filePaths
  return path ? { path } : null
}
