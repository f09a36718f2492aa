import { createHash } from 'node:crypto'
import { existsSync, readFileSync } from 'node:fs'
import { rm, stat, utimes } from 'node:fs/promises'
import { join } from 'node:path'
import { FerruleError, hasCode } from '@shared/problem'
import { z } from 'zod'
import { readText, saveText } from '../../system/files'

const stepSchema = z.strictObject({
  address: z.string(),
  value: z.union([z.number(), z.boolean()]),
  /** Go there in parts of at most `size`, `seconds` apart. */
  ramp: z.strictObject({ size: z.int().positive(), seconds: z.number() }).optional(),
  /** Wait up to `seconds` for another address to follow, before going on. */
  until: z.strictObject({ address: z.string(), value: z.number(), seconds: z.number() }).optional(),
})

const pointSchema = z.strictObject({
  version: z.literal(1),
  device: z.string(),
  purpose: z.string(),
  startedAt: z.string(),
  /** The process that is at work on it; null once that process has given up. */
  owner: z.int().nullable(),
  /** The writes that put things back, in order. */
  steps: z.array(stepSchema),
})

export type RestoreStep = z.infer<typeof stepSchema>
export type RestorePoint = z.infer<typeof pointSchema>

const HEARTBEAT_MS = 2000
const STALE_MS = 10_000
const MAX_BYTES = 1024 * 1024

/** On disk, one file for each controller that is not as it was found. */
export class RestorePoints {
  private readonly heartbeats = new Map<string, NodeJS.Timeout>()

  constructor(private readonly folder: string) {}

  async begin(device: string, purpose: string, steps: RestoreStep[]): Promise<RestorePoint> {
    const startedAt = new Date().toISOString()
    const point: RestorePoint = { version: 1, device, purpose, startedAt, owner: process.pid, steps }
    await this.save(point)
    // Process ids are reused after a reboot, so the owner also keeps the file fresh.
    const touch = (): void => void utimes(this.pathOf(device), new Date(), new Date()).catch(() => {})
    this.heartbeats.set(device, setInterval(touch, HEARTBEAT_MS).unref())
    return point
  }

  /** Leaves the point for the next connection to find. */
  async abandon(point: RestorePoint): Promise<void> {
    this.stopHeartbeat(point.device)
    await this.save({ ...point, owner: null }).catch(() => {})
  }

  async remove(device: string): Promise<void> {
    this.stopHeartbeat(device)
    await rm(this.pathOf(device), { force: true })
  }

  /** `inUse` means that a running Ferrule is still at work on it. */
  async find(device: string): Promise<{ point: RestorePoint; inUse: boolean } | undefined> {
    const path = this.pathOf(device)
    if (!existsSync(path)) return undefined
    const point = parsePoint(await readText(path, MAX_BYTES), path)
    const isFresh = Date.now() - (await stat(path)).mtimeMs < STALE_MS
    return { point, inUse: point.owner !== null && isFresh && isRunning(point.owner) }
  }

  private save(point: RestorePoint): Promise<void> {
    return saveText(this.pathOf(point.device), `${JSON.stringify(point, null, 2)}\n`)
  }

  private stopHeartbeat(device: string): void {
    clearInterval(this.heartbeats.get(device))
    this.heartbeats.delete(device)
  }

  private pathOf(device: string): string {
    return join(this.folder, `${createHash('sha256').update(device).digest('hex').slice(0, 16)}.json`)
  }
}

function parsePoint(text: string, path: string): RestorePoint {
  try {
    return pointSchema.parse(JSON.parse(text))
  } catch {
    throw new FerruleError(
      'damaged-restore-point',
      `A test on this controller did not finish, and its record ${path} cannot be read.`,
      'Check the loop’s mode and gains against the journal, then delete that file.',
    )
  }
}

function isRunning(pid: number): boolean {
  try {
    // A killed process that nobody has reaped yet still answers to its id.
    const isZombie = process.platform === 'linux' && /\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'))
    return !isZombie && process.kill(pid, 0)
  } catch (error) {
    return hasCode(error, 'EPERM')
  }
}
