import { join } from 'node:path'
import { saveText } from '../../system/files'

/** Resolves with null when the user cancels. */
export type PickSavePath = (suggestedName: string) => Promise<string | null>

/** Where an export goes: where the user says, or into the data folder on a host with no file dialog. */
export class SaveFiles {
  constructor(
    private readonly folder: string,
    private readonly pick?: PickSavePath,
  ) {}

  async choose(name: string): Promise<string | null> {
    const stamp = new Date().toISOString().replace(/[:.]/g, '-')
    const stamped = name.replace(/(?=\.\w+$)/, `-${this.pick ? stamp.slice(0, 16) : stamp}`)
    return this.pick ? this.pick(stamped) : join(this.folder, 'exports', stamped)
  }

  async save(name: string, text: string | Buffer): Promise<string | null> {
    const path = await this.choose(name)
    if (path !== null) await saveText(path, text)
    return path
  }
}
