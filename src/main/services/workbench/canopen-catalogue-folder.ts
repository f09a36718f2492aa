import { createHash } from 'node:crypto'
import { readdir, rm } from 'node:fs/promises'
import { join } from 'node:path'
import type { CatalogueEntry } from '@shared/api/canopen-catalogue'
import { type Description, MAX_EDS_BYTES } from '@shared/canopen/eds/description'
import { descriptionOf } from '@shared/canopen/plan/network'
import type { StoredDescription } from '@shared/canopen/plan/settings'
import { readText, saveText } from '../../system/files'

const ID_DIGITS = 16
const NAME_CHARACTERS = 60
/** `<id>.<file name>` */
const KEPT_FILE = /^([\w-]{1,64})\.(.+\.(?:eds|dcf))$/i
/** Text from a legacy code page grows when it is saved as UTF-8. */
const MAX_KEPT_BYTES = 3 * MAX_EDS_BYTES

export type Listed = Omit<CatalogueEntry, 'isUsed'>

/** The same content has the same id on every laptop. */
export function storedFrom(text: string, { fileName, kind }: Description): StoredDescription {
  const id = createHash('sha256').update(kind).update(text).digest('hex').slice(0, ID_DIGITS)
  return { id, fileName: `${fileName.replace(/\.(eds|dcf)$/i, '').slice(0, 200)}.${kind}`, text }
}

export function listingOf(stored: StoredDescription): Listed {
  const device = descriptionOf(stored)?.device
  const [vendorName, productName] = [device?.vendorName, device?.productName].map((name = '') =>
    name.replace(/^"|"$/g, ''),
  )
  return { id: stored.id, fileName: stored.fileName, vendorName, productName: productName || stored.fileName }
}

/** The descriptions that this laptop keeps for every project, as plain EDS and DCF files. */
export class CatalogueFolder {
  private readonly listings = new Map<string, Listed>()

  constructor(private readonly folder: string) {}

  /** A file that cannot be read is left out, and left alone. */
  async list(): Promise<Listed[]> {
    const listed: Listed[] = []
    for (const [id, name] of await this.names()) {
      const known = this.listings.get(id) ?? (await this.read(id, name).then(listingOf, () => undefined))
      if (!known) continue
      this.listings.set(id, known)
      listed.push(known)
    }
    return listed
  }

  async find(id: string): Promise<StoredDescription | undefined> {
    const name = (await this.names()).get(id)
    return name === undefined ? undefined : this.read(id, name)
  }

  /** Resolves with whether it was new. */
  async keep({ id, fileName, text }: StoredDescription): Promise<boolean> {
    if ((await this.names()).has(id)) return false
    const [, stem, ending = '.eds'] = /^(.*?)(\.(?:eds|dcf))?$/is.exec(fileName) ?? []
    const plain = stem.replace(/[^\p{L}\d _.()+-]/gu, '_').slice(0, NAME_CHARACTERS) || 'device'
    await saveText(join(this.folder, `${id}.${plain}${ending}`), text)
    return true
  }

  async remove(id: string): Promise<void> {
    const name = (await this.names()).get(id)
    if (name !== undefined) await rm(join(this.folder, `${id}.${name}`), { force: true })
    this.listings.delete(id)
  }

  private async read(id: string, fileName: string): Promise<StoredDescription> {
    return { id, fileName, text: await readText(join(this.folder, `${id}.${fileName}`), MAX_KEPT_BYTES) }
  }

  private async names(): Promise<Map<string, string>> {
    const files = await readdir(this.folder).catch(() => [])
    const matches = files.map((file) => KEPT_FILE.exec(file)).filter((match) => match !== null)
    return new Map(matches.map(([, id, name]) => [id, name]))
  }
}
