import { call, showFailure } from './api'
import { announce } from './shell-state'

export function saveFile(name: string, text: string): Promise<void> {
  return announceSaved(call('file.save', { name, text }))
}

/** Says where an export went, or why it did not. `saving` gives null when the user cancels. */
export async function announceSaved(saving: Promise<string | null>): Promise<void> {
  try {
    const path = await saving
    if (path !== null) announce('Saved.', path)
  } catch (error) {
    showFailure(error)
  }
}
