import { type Address, holdsBit, sizeOf } from '@shared/address/address'
import { parseWatched, type WatchedObject } from '@shared/canopen/watched-object'
import { PROFILES } from '@shared/controllers/profiles'
import { FerruleError, type Problem, toProblem } from '@shared/problem'
import { isSameDevice } from '@shared/project/connections'
import type { TrendPen } from '@shared/trend/layout'
import { unsigned } from '@shared/watch/display'
import { findHeard, NO_ADAPTER, NOT_MAPPED } from '@shared/watch/heard'
import { resolveRow } from '@shared/watch/resolve-row'
import { valueIn } from '../../../controller/reader'
import type { CanAdapter } from '../../canopen/open'
import type { ReadPens } from '../../recording/sampler'
import type { CanopenLive } from '../canopen-live'
import type { OpenLink, OpenLinks } from '../open-links'
import type { Store } from '../store'

export type Source = OpenLink | CanAdapter

/** A pen, and where its values come from now. It has either a `source` or a `problem`. */
export interface Placed {
  pen: TrendPen
  /** The same for as long as it means the same value of the same device. */
  key: string
  source?: Source
  problem?: Problem
  address?: Address
  heard?: WatchedObject
  sourceName: string
  isSimulated: boolean
}

const NOT_READ: Problem = { code: 'not-read', title: 'It has not been read.', remedy: 'Wait a moment.' }

export function isLink(source: Source | undefined): source is OpenLink {
  return source !== undefined && 'connection' in source
}

export function isBit({ address }: Placed): boolean {
  return address !== undefined && holdsBit(address)
}

/** Finds each pen's link or the CAN adapter, and reads through it. */
export class PenSources {
  /** For pens that name none. It is kept while it is open, so that selecting another cannot move them. */
  private usual?: OpenLink

  constructor(
    private readonly links: OpenLinks,
    private readonly canopen: CanopenLive,
    private readonly store: Store,
  ) {}

  place(pen: TrendPen): Placed {
    const heard = parseWatched(pen.address)
    if (heard) return this.onAdapter(pen, heard)
    const { connections, workspace } = this.store.state
    const link = this.linkOf(pen)
    const text = link?.text ?? pen.link ?? this.usual?.text
    const placed = {
      pen,
      key: JSON.stringify([pen.link ?? text, pen.address.toUpperCase(), pen.format]),
      sourceName:
        [...connections, ...workspace.connections].find((each) => each.link === text)?.name ?? text ?? '',
      isSimulated: text?.startsWith('sim:') ?? false,
    }
    const profile = link?.connection.session.profile ?? PROFILES[workspace.profile]
    const { address, problem } = resolveRow(pen, profile)
    if (!link) return { ...placed, address, problem: notOpen(placed.sourceName) }
    return { ...placed, address, problem, source: address && link }
  }

  /** All of `pens` have this source. */
  readerOf(source: Source, pens: readonly Placed[]): ReadPens {
    if (isLink(source)) return this.linkReader(source, pens)
    return async () => {
      const values = await source.values()
      return pens.map(({ heard }) => {
        const found = heard && findHeard(values, heard)
        if (typeof found?.value === 'number' && found.staleBecause === null) return found.value
        const title = found ? (found.staleBecause ?? 'Its value is not a number.') : NOT_MAPPED.reason
        return { code: 'not-heard', title, remedy: 'See CANopen’s Live step.' }
      })
    }
  }

  private linkOf({ link }: TrendPen): OpenLink | undefined {
    const { all, selected } = this.links
    if (link !== undefined) return all.find(({ text }) => isSameDevice(text, link))
    const isOpen = (each?: OpenLink): boolean => each !== undefined && all.includes(each)
    if (!isOpen(this.usual) && isOpen(selected)) this.usual = selected
    return isOpen(this.usual) ? this.usual : undefined
  }

  private onAdapter(pen: TrendPen, heard: WatchedObject): Placed {
    const adapter = this.store.state.canAdapter
    const placed = {
      pen,
      heard,
      key: pen.address.toUpperCase(),
      sourceName: 'CAN adapter',
      isSimulated: adapter?.isSimulated ?? false,
    }
    if (adapter?.isOpen) return { ...placed, source: this.canopen.adapters.adapter }
    return { ...placed, problem: { code: 'no-adapter', title: 'No adapter.', remedy: NO_ADAPTER.reason } }
  }

  private linkReader(link: OpenLink, pens: readonly Placed[]): ReadPens {
    const addresses = pens.flatMap(({ address }) => address ?? [])
    const names = addresses.map(({ name }) => name)
    return async () => {
      const readings = new Map<Address, number | Problem>()
      await link.connection.session.refresh(addresses, 'background', (read, outcome) => {
        for (const address of read)
          readings.set(
            address,
            outcome instanceof FerruleError ? toProblem(outcome) : Number(valueIn(outcome, address)),
          )
      })
      // The plan that is known is the selected controller's.
      const doubts = link === this.links.selected ? await this.canopen.doubtsAbout(names) : undefined
      return addresses.map((address, at) => {
        const reading = doubts?.get(address.name) ?? readings.get(address) ?? NOT_READ
        const isUnsigned = pens[at].pen.format === 'unsigned' && address.kind !== 'float'
        return typeof reading === 'number' && isUnsigned ? unsigned(reading, sizeOf(address)) : reading
      })
    }
  }
}

function notOpen(name: string): Problem {
  return name === ''
    ? { code: 'offline', title: 'No controller is connected.', remedy: 'Connect to one.' }
    : {
        code: 'link-not-open',
        title: `${name} is not connected.`,
        remedy: 'Connect to it, or give the pen another link.',
      }
}
