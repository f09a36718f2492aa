import { setTimeout as delay } from 'node:timers/promises'
import { type BrowserWindow, dialog } from 'electron'
import type { Workbench } from '../../services/workbench/workbench'
import { pickProjectPath } from './window'

const ANSWERS = ['Save as…', 'Discard them', 'Cancel']

const LEAVE_FIELD = 'document.activeElement?.blur(); new Promise((sent) => setTimeout(sent, 50))'
const HUNG_PAGE_MS = 1000

/** A field commits when it is left, which closing the window does not do. */
export async function commitTyping(window: BrowserWindow): Promise<void> {
  await Promise.race([window.webContents.executeJavaScript(LEAVE_FIELD).catch(() => {}), delay(HUNG_PAGE_MS)])
}

/** Resolves with whether the window may close. A night's recording should not end by a slip of the hand. */
export async function settleRecording(window: BrowserWindow, workbench: Workbench): Promise<boolean> {
  if (!workbench.store.state.trend.recording) return true
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: 'A trend is being recorded.',
    detail: 'Closing Ferrule stops it. What has been recorded is kept.',
    buttons: ['Go on recording', 'Stop and close'],
    cancelId: 0,
  })
  return response === 1
}

/** Asks about changes that are in no file. Resolves with whether the window may close. */
export async function settleUnsaved(window: BrowserWindow, workbench: Workbench): Promise<boolean> {
  const name = workbench.unsavedName
  if (name === undefined) return true
  const { response } = await dialog.showMessageBox(window, {
    type: 'question',
    message: `${name} has changes that are not saved.`,
    buttons: ANSWERS,
    cancelId: 2,
  })
  if (response === 1) await workbench.discardUnsaved()
  if (response !== 0) return response === 1
  const picked = await pickProjectPath(window, 'save')
  if (picked === null || picked === 'unsupported') return false
  const reply = await workbench.call('project.saveAs', { path: picked.path, replace: true })
  if ('problem' in reply) dialog.showErrorBox(reply.problem.title, reply.problem.remedy)
  return !('problem' in reply)
}
