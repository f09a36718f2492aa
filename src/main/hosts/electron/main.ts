import { join } from 'node:path'
import { CHANNELS } from '@shared/api/channels'
import { app, type BrowserWindow, dialog, ipcMain, powerSaveBlocker } from 'electron'
import { workerAnalyst } from '../../services/analysis/worker-analyst'
import { Workbench } from '../../services/workbench/workbench'
import { dataFolder } from '../../system/files'
import { stopSignal } from '../stop-signals'
import { commitTyping, settleRecording, settleUnsaved } from './unsaved'
import { createWindow, loadRenderer, pickProjectPath, pickTrendFile } from './window'

async function start(): Promise<void> {
  const workbench = new Workbench({
    folder: dataFolder(),
    analyst: workerAnalyst(),
    pickPath: (purpose) => pickProjectPath(window, purpose),
    pickTrendFile: () => pickTrendFile(window),
    pickSavePath: async (defaultPath) =>
      (await dialog.showSaveDialog(window, { defaultPath })).filePath || null,
  })
  await workbench.start(projectArgument())
  const window = createWindow()

  ipcMain.handle(CHANNELS.call, (event, method: unknown, input: unknown) =>
    event.senderFrame === window.webContents.mainFrame ? workbench.call(method, input) : undefined,
  )
  workbench.store.subscribe((changed) => {
    if (!window.isDestroyed()) window.webContents.send(CHANNELS.state, changed)
  })
  stayAwakeDuringJobs(workbench)
  putBackBeforeClosing(window, workbench)
  await loadRenderer(window)
}

/** Run from a checkout, the first plain argument is the app's own folder. */
function projectArgument(): string | undefined {
  return process.argv.slice(1).filter((argument) => !argument.startsWith('-'))[process.defaultApp ? 1 : 0]
}

/** A sleeping laptop would leave the loop in manual with nobody watching its limits, or a gap in a recording. */
function stayAwakeDuringJobs(workbench: Workbench): void {
  let blocker: number | undefined
  workbench.store.subscribe(() => {
    const { job, recording, trend } = workbench.store.state
    const isWorking = job !== null || recording?.running === true || trend.recording !== null
    if (isWorking === (blocker !== undefined)) return
    if (blocker !== undefined) powerSaveBlocker.stop(blocker)
    blocker = isWorking ? powerSaveBlocker.start('prevent-app-suspension') : undefined
  })
}

function putBackBeforeClosing(window: BrowserWindow, workbench: Workbench): void {
  let closing = false
  const close = async (isAttended: boolean): Promise<void> => {
    if (closing) return
    closing = true
    // A test does not go on behind the question.
    const stopped = await workbench.stopJob()
    if (stopped) dialog.showErrorBox(stopped.title, stopped.remedy)
    await commitTyping(window)
    if (
      isAttended &&
      !((await settleRecording(window, workbench)) && (await settleUnsaved(window, workbench)))
    ) {
      closing = false
      return
    }
    await workbench.shutDown()
    app.exit()
  }
  window.on('close', (event) => {
    event.preventDefault()
    void close(true)
  })
  stopSignal().addEventListener('abort', () => close(false))
  window.webContents.on('render-process-gone', async () => {
    await workbench.standDown()
    if (!closing) await loadRenderer(window)
  })
}

app.setPath('userData', join(dataFolder(), 'window'))
void app.whenReady().then(start)
