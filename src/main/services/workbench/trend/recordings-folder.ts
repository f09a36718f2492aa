import { existsSync, mkdirSync } from 'node:fs'
import { readdir, rm, stat } from 'node:fs/promises'
import { join } from 'node:path'
import type { KeptRecording } from '@shared/api/trend'
import { formatTimeOfDay } from '@shared/format'
import { UsageError } from '@shared/problem'
import { RECORDING_EXTENSION } from '@shared/trend/file/recording'
import { notSaved } from '../../../system/files'
import { GrowingFile } from '../../../system/growing-file'

/** The window's recordings, in the data folder, so that starting one asks nothing. */
export class RecordingsFolder {
  private readonly folder: string

  constructor(dataFolder: string) {
    this.folder = join(dataFolder, 'recordings')
  }

  /** Named for the trend and the laptop's time. It never replaces a file. */
  create(trendName: string): { path: string; file: GrowingFile } {
    const now = new Date()
    const day = new Date(now.getTime() - 60_000 * now.getTimezoneOffset()).toISOString().slice(0, 10)
    const name =
      trendName
        .replace(/[^\p{L}\p{N}]+/gu, ' ')
        .slice(0, 60)
        .trim() || 'Trend'
    const stem = join(this.folder, `${name} ${day} ${formatTimeOfDay(now.getTime()).replaceAll(':', '-')}`)
    let path = stem + RECORDING_EXTENSION
    for (let copy = 2; existsSync(path); copy++) path = `${stem} (${copy})${RECORDING_EXTENSION}`
    try {
      mkdirSync(this.folder, { recursive: true })
      return { path, file: GrowingFile.open(path, 'wx+') }
    } catch (error) {
      throw notSaved(path, error)
    }
  }

  /** Newest first. */
  async list(): Promise<KeptRecording[]> {
    const names = await readdir(this.folder).catch(() => [])
    const describe = async (name: string): Promise<KeptRecording[]> => {
      const path = join(this.folder, name)
      const found = await stat(path).catch(() => undefined)
      return found?.isFile() ? [{ path, name, bytes: found.size, changedMs: found.mtimeMs }] : []
    }
    const kept = await Promise.all(names.filter((name) => name.endsWith(RECORDING_EXTENSION)).map(describe))
    return kept.flat().sort((a, b) => b.changedMs - a.changedMs)
  }

  async delete(path: string): Promise<void> {
    if (!(await this.list()).some((kept) => kept.path === path))
      throw new UsageError(`${path} is not one of Ferrule’s recordings.`, 'Choose one from the list.')
    await rm(path)
  }
}
