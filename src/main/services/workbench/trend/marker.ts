import type { ConnectionState } from '@shared/api/connection-state'
import type { JournalEntry } from '@shared/api/state'
import type { LoopValues } from '@shared/pid/loop-values'
import { isUntouched } from '@shared/pid/settings/new-loop'
import { controllerAt } from '@shared/project/connections'
import type { Loop } from '@shared/project/loop'
import type { Happening } from '@shared/trend/marks'
import type { Workspace } from '../../project/workspace'
import { sampleLoop } from '../../tuning/loop-monitor'
import type { OpenLink, OpenLinks } from '../open-links'
import type { Store } from '../store'
import { ofCondition, ofConnection, ofLoop, ofWrite } from './happenings'
import type { LivePen } from './live-run'
import { isLink } from './pen-sources'

/** Turns what happens around the pens into marks. */
export class Marker {
  private connections = new Map<string, ConnectionState>()
  /** Each link as it last was when its controller's state was known. */
  private readonly answered = new Map<string, ConnectionState>()
  private readonly loops = new WeakMap<OpenLink, Map<string, LoopValues>>()
  private readonly lastWritten = new Map<string, unknown>()
  private readonly polling = new Set<OpenLink>()

  constructor(
    private readonly links: OpenLinks,
    private readonly workspace: Workspace,
    private readonly store: Store,
    private readonly mark: (happening: Happening) => void,
  ) {}

  noteWrite(entry: JournalEntry): void {
    const link = this.links.all.find(({ connection }) => connection.session.device === entry.device)
    const happening = ofWrite(entry, link ? this.loopsOf(link) : [])
    if (happening.kind === 'gains') this.lastWritten.set(`${entry.device} ${entry.address}`, entry.new)
    this.mark(happening)
  }

  noteConnections(connections: readonly ConnectionState[]): void {
    const before = this.connections
    this.connections = new Map(connections.map((each) => [each.link, each]))
    for (const link of new Set([...before.keys(), ...this.connections.keys()])) {
      const [now, known] = [this.connections.get(link), this.answered.get(link)]
      for (const happening of ofConnection(before.get(link), now)) this.mark(happening)
      if (!now) this.answered.delete(link)
      if (!now || now.condition.state === 'unknown' || now.condition.state === 'silent') continue
      for (const happening of known ? ofCondition(known, now) : []) this.mark(happening)
      this.answered.set(link, now)
    }
  }

  /** Looks at each loop whose measurement and output are pens, for what an operator's panel may have done. */
  pollLoops(pens: readonly LivePen[]): void {
    for (const link of new Set(pens.map(({ source }) => source).filter(isLink))) {
      if (this.polling.has(link)) continue
      const names = pens.filter(({ source }) => source === link).map(({ address }) => address?.name)
      const trended = this.loopsOf(link).filter(({ addresses }) =>
        [addresses.pv, addresses.output].every((address) => names.includes(address)),
      )
      this.polling.add(link)
      void Promise.all(trended.map((loop) => this.pollLoop(link, loop))).finally(() =>
        this.polling.delete(link),
      )
    }
  }

  private async pollLoop(link: OpenLink, loop: Loop): Promise<void> {
    const sample = await sampleLoop(link.connection, loop, 'background')
    if (sample.quality !== 'good') return
    const known = this.loops.get(link) ?? new Map<string, LoopValues>()
    const key = JSON.stringify([loop.id, loop.addresses])
    const before = known.get(key)
    this.loops.set(link, known.set(key, sample.values))
    const isOwnWrite = (address: string, value: number): boolean => {
      const written = `${link.connection.session.device} ${address}`
      const isLastWritten = this.lastWritten.get(written) === value
      this.lastWritten.delete(written)
      // A write under way is read back before it is journalled.
      return isLastWritten || this.store.state.job === 'write'
    }
    for (const happening of before ? ofLoop(loop, [before, sample.values], isOwnWrite) : [])
      this.mark(happening)
  }

  private loopsOf({ connection: { simulator, link } }: OpenLink): Loop[] {
    const project = this.workspace.projectFor(simulator?.isOwn ? undefined : simulator?.project)
    const { id } = controllerAt(project, link)
    // A new project's loop counts once it has been tuned.
    const isTuned = (loop: Loop): boolean =>
      project.tunings?.some((tuning) => tuning.loop === loop.id) ?? false
    return project.loops.filter((loop) => loop.controller === id && (!isUntouched(loop) || isTuned(loop)))
  }
}
