import type { CanAdapterState } from '@shared/api/canopen-live'
import type { Input } from '@shared/api/contract'
import { type AdapterLink, parseAdapterLink } from '@shared/link/adapter-link'
import { formatOptions } from '@shared/link/link-options'
import { FerruleError } from '@shared/problem'
import { openSimulatedAdapter } from '../../simulator/canopen/doors'
import { SerialQueue } from '../../system/serial-queue'
import { type CanAdapter, type CanopenOptions, openAdapter } from '../canopen/open'
import type { OpenConnection } from '../connection/open-connection'
import { benchOf } from './bench-panel'
import type { LinkService } from './link-service'
import type { Store } from './store'

interface Plugged {
  adapter: CanAdapter
  link: AdapterLink
  /** The simulator whose bus it is on. */
  host?: OpenConnection
}

/** Nothing else may be asking it anything when it is pulled out. */
const CHECK_MS = 500

/** The window's CAN adapter, and its share in the one switch that arms writing. */
export class AdapterService {
  private plugged?: Plugged
  /** Stands for a session's arming while no controller is connected. */
  private isArmedAlone = false
  private timer?: NodeJS.Timeout
  private readonly changes = new SerialQueue()

  constructor(
    private readonly link: LinkService,
    private readonly store: Store,
    private readonly options: CanopenOptions,
  ) {
    store.subscribe((changed) => {
      if ('connection' in changed) this.follow()
    })
  }

  get adapter(): CanAdapter {
    if (this.plugged) return this.plugged.adapter
    throw new FerruleError('no-adapter', 'No CAN adapter is connected.', 'Connect one in the Bring up step.')
  }

  /** Like any connection, it starts read-only. */
  open({ path, bitRate, baud, timeoutMs, listenMs, isPassive }: Input<'adapter.open'>): Promise<void> {
    return this.changes.run(async () => {
      this.link.requireIdle()
      const host = path === null ? this.link.connection : undefined
      const stream = host && openSimulatedAdapter(benchOf(host))
      const query = formatOptions({
        bitrate: bitRate,
        baud,
        timeout: timeoutMs,
        listen: listenMs,
        mode: isPassive ? 'listen' : undefined,
      })
      const link = parseAdapterLink(`slcan:${path ?? this.link.links.selected?.text.split('?')[0]}${query}`)
      await this.unplug()
      const adapter = await openAdapter(link, { ...this.options, stream, isArmed: () => this.isArmed })
      await this.arm(false)
      this.plugged = { adapter, link, host }
      this.timer = setInterval(() => this.follow(), CHECK_MS)
      this.follow()
    })
  }

  close(): Promise<void> {
    return this.changes.run(() => this.unplug())
  }

  /** Disarming waits for a download to roll back, which needs to write. */
  async arm(armed: boolean): Promise<void> {
    const isAlone = armed && this.plugged !== undefined && !this.link.links.selected
    if (isAlone) this.adapter.requireOpen()
    else await this.link.arm(armed)
    this.isArmedAlone = isAlone
    this.follow()
  }

  private get isArmed(): boolean {
    return this.link.links.selected?.connection.session.armed ?? this.isArmedAlone
  }

  private async unplug(): Promise<void> {
    const { plugged } = this
    if (!plugged) return
    await plugged.adapter.close()
    clearInterval(this.timer)
    this.plugged = undefined
    this.follow()
  }

  /** Keeps the window's state true. Arming never outlasts a change of what is connected. */
  private follow(): void {
    const selected = this.link.links.selected?.connection
    const { adapter, host } = this.plugged ?? {}
    if (selected || !adapter?.isOpen) this.isArmedAlone = false
    if (host && host !== selected) void this.changes.run(() => this.leave(host))
    const canAdapter = this.describe()
    if (JSON.stringify(canAdapter) !== JSON.stringify(this.store.state.canAdapter))
      this.store.set({ canAdapter })
  }

  private async leave(host: OpenConnection): Promise<void> {
    if (this.plugged?.host === host) await this.unplug()
  }

  private describe(): CanAdapterState | null {
    if (!this.plugged) return null
    const { adapter, link, host } = this.plugged
    const { path, bitRate, isPassive } = link
    const { isOpen } = adapter
    return { path, bitRate, isPassive, isSimulated: host !== undefined, isOpen, armed: this.isArmed }
  }
}
