import Papa from 'papaparse'
import type { SlaveAddress } from './address'
import type { BusReading } from './commands'
import { outageOf } from './diagnosis'

export const MAX_DROP_OUTS = 1000

/** What dropped out: a slave, its periphery, the supply, or something that was back before a sweep could name it. */
export type Subject = SlaveAddress | `${SlaveAddress} periphery` | 'supply' | 'unnamed'

export interface Span {
  fromMs: number
  /** Null while it lasts. */
  toMs: number | null
}

export interface DropOut extends Span {
  subject: Subject
}

export interface TimelineState {
  sinceMs: number
  nowMs: number
  /** The latest `MAX_DROP_OUTS`, oldest first. */
  dropOuts: DropOut[]
  /** Of all since `sinceMs`. */
  counts: Partial<Record<Subject, number>>
  /** When the bus was not being read. */
  gaps: Span[]
}

/** One master's drop-outs, from sweep to sweep. */
export class Timeline {
  private readonly dropOuts: DropOut[] = []
  private readonly lasting = new Map<Subject, DropOut>()
  private readonly counts: TimelineState['counts'] = {}
  private readonly gaps: Span[] = []
  private present = new Set<SlaveAddress>()
  private lastMs: number
  /** Falls of "configuration OK" that nothing named explains. A sweep can end before its cause shows in the lists. */
  private unexplained = 0
  private wasOk = false

  constructor(private readonly sinceMs: number) {
    this.lastMs = sinceMs
  }

  /** `falls` is how often the controller saw "configuration OK" fall since the sweep before. */
  add(atMs: number, reading: BusReading, falls: number): void {
    const gap = this.gaps.at(-1)
    if (gap?.toMs === null) gap.toMs = atMs
    const outage = outageOf(reading)
    const isThere = (address: SlaveAddress): boolean => reading.detected.includes(address)
    const present = new Set(reading.active.filter(isThere))
    const lost: Subject[] = outage ? [] : [...this.present].filter((address) => !present.has(address))
    if (outage === 'supply-lost' && !this.lasting.has('supply')) lost.push('supply')
    for (const subject of lost) this.begin({ subject, fromMs: atMs, toMs: null })
    const faulty = reading.flags.peripheryOk ? [] : reading.faulty.filter((address) => present.has(address))
    const faults = faulty.map((address): Subject => `${address} periphery`)
    for (const subject of faults)
      if (!this.lasting.has(subject)) this.begin({ subject, fromMs: atMs, toMs: null })
    const goesOn = (subject: Subject): boolean => {
      if (subject === 'supply') return outage === 'supply-lost'
      return subject.endsWith('periphery') ? faults.includes(subject) : !present.has(subject as SlaveAddress)
    }
    for (const [subject, dropOut] of this.lasting) {
      if (goesOn(subject)) continue
      dropOut.toMs = atMs
      this.lasting.delete(subject)
    }
    const isOk = reading.flags.configurationOk
    this.countUnnamed(falls, lost.length > 0 || (this.wasOk && !isOk))
    this.wasOk = isOk
    this.present = present
    this.lastMs = atMs
  }

  /** The bus is not being read, from the last sweep until the next. */
  interrupt(): void {
    if (this.gaps.at(-1)?.toMs !== null) this.gaps.push({ fromMs: this.lastMs, toMs: null })
    if (this.gaps.length > MAX_DROP_OUTS) this.gaps.shift()
  }

  stateAt(nowMs: number): TimelineState {
    return structuredClone({
      sinceMs: this.sinceMs,
      nowMs,
      dropOuts: this.dropOuts,
      counts: this.counts,
      gaps: this.gaps,
    })
  }

  /** What the lists show explains one fall, of this sweep or of the one before. */
  private countUnnamed(falls: number, isShown: boolean): void {
    const earlier = this.unexplained - Number(isShown && falls === 0)
    if (earlier > 0) this.begin({ subject: 'unnamed', fromMs: this.lastMs, toMs: this.lastMs }, earlier)
    this.unexplained = Math.max(0, falls - Number(isShown))
  }

  private begin(dropOut: DropOut, times = 1): void {
    const { subject } = dropOut
    this.counts[subject] = (this.counts[subject] ?? 0) + times
    if (dropOut.toMs === null) this.lasting.set(subject, dropOut)
    if (this.dropOuts.push(dropOut) > MAX_DROP_OUTS) this.dropOuts.shift()
  }
}

/** The gaps are rows too, or the file would pass for a quiet bus. */
export function dropOutsCsv({ dropOuts, gaps }: TimelineState, nameOf: (subject: Subject) => string): string {
  const timeOf = (ms: number | null): string => (ms === null ? '' : new Date(ms).toISOString())
  const data = [
    ...dropOuts.map((each) => ({ ...each, what: nameOf(each.subject) })),
    ...gaps.map((gap) => ({ ...gap, what: 'Not being read' })),
  ]
    .sort((first, second) => first.fromMs - second.fromMs)
    .map(({ fromMs, toMs, what }) => [timeOf(fromMs), timeOf(toMs), what])
  return Papa.unparse({ fields: ['from', 'to', 'what'], data }, { escapeFormulae: true })
}
