import { createWriteStream, existsSync } from 'node:fs'
import { copyFile, mkdir, readFile, rename, rm, stat } from 'node:fs/promises'
import { homedir } from 'node:os'
import { dirname, join } from 'node:path'
import { pipeline } from 'node:stream/promises'
import { checkSize } from '@shared/file-size'
import { FerruleError, hasCode, messageOf } from '@shared/problem'
import writeFileAtomic from 'write-file-atomic'
import { type Decoded, decode } from './decode-text'

/** Where the journal, the restore points and the untitled project live. All three hosts share it. */
export function dataFolder(): string {
  const { FERRULE_HOME, APPDATA, XDG_STATE_HOME } = process.env
  if (FERRULE_HOME) return FERRULE_HOME
  if (process.platform === 'win32') return join(APPDATA ?? homedir(), 'Ferrule')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Application Support', 'Ferrule')
  return join(XDG_STATE_HOME || join(homedir(), '.local', 'state'), 'ferrule')
}

export async function readText(path: string, maxBytes: number): Promise<string> {
  return (await readDecoded(path, maxBytes)).text
}

export async function readDecoded(path: string, maxBytes: number): Promise<Decoded> {
  try {
    checkSize(path, (await stat(path)).size, maxBytes)
    return decode(await readFile(path))
  } catch (error) {
    throw notRead(path, error)
  }
}

export function notRead(path: string, error: unknown): FerruleError {
  if (error instanceof FerruleError) return error
  if (hasCode(error, 'ENOENT'))
    return new FerruleError('no-file', `There is no file ${path}.`, 'Check the path.')
  return new FerruleError(
    'unreadable-file',
    `Cannot read ${path} (${messageOf(error)}).`,
    'Check the path and its permissions.',
  )
}

/** After a crash the file is whole: either the old one or the new one. */
export async function saveText(path: string, text: string | Buffer): Promise<void> {
  try {
    await mkdir(dirname(path), { recursive: true })
    await writeFileAtomic(path, text)
  } catch (error) {
    throw notSaved(path, error)
  }
}

/** The same for what is too large to hold in memory. */
export async function saveStream(path: string, pieces: () => AsyncIterable<string | Buffer>): Promise<void> {
  const partial = `${path}.${process.pid}.part`
  try {
    await mkdir(dirname(path), { recursive: true })
    await pipeline(pieces(), createWriteStream(partial))
    await rename(partial, path)
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {})
    throw error instanceof FerruleError ? error : notSaved(path, error)
  }
}

/** Copies a file that is about to be replaced. Resolves with the copy's path, if there was a file. */
export async function keepEarlier(path: string): Promise<string | undefined> {
  if (!existsSync(path)) return undefined
  await copyFile(path, `${path}.bak`).catch((error) => {
    throw notSaved(path, error)
  })
  return `${path}.bak`
}

export function notSaved(path: string, error: unknown): FerruleError {
  return new FerruleError(
    'not-saved',
    `Cannot save ${path} (${messageOf(error)}).`,
    'Check that the folder can be written to and that the disk has room.',
  )
}
