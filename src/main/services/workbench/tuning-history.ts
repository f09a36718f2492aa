import { type GainWords, isSameWords } from '@shared/pid/law/tuning'
import { UsageError } from '@shared/problem'
import type { GainSet, KeptTuning, Measured } from '@shared/project/tunings'
import type { Workspace } from '../project/workspace'

/** The project's tunings, and which of them the wizard is working on. */
export class TuningHistory {
  private currentId?: string

  constructor(private readonly workspace: Workspace) {}

  get current(): KeptTuning | undefined {
    return this.all.find(({ id, loop }) => id === this.currentId && loop === this.workspace.loop.id)
  }

  /** Undefined for new data, which has no record yet. */
  workOn(id: string | undefined): void {
    this.currentId = id
  }

  require(id: string): KeptTuning {
    const tuning = this.all.find((each) => each.id === id)
    if (!tuning) throw new UsageError('This project has no such tuning.', 'Choose one from the list.')
    return tuning
  }

  /** Takes the place of the current record, unless that one tells of gains that were written. */
  keep(fresh: KeptTuning): Promise<void> {
    const { current } = this
    const replaced = current?.writtenAt ? undefined : current
    const tuning = {
      ...fresh,
      ...(replaced && { id: replaced.id, at: replaced.at }),
      before: withEarlierMeasure(fresh.before, current),
    }
    this.currentId = tuning.id
    return this.save('keeping the tuning', replaced ? this.with(tuning) : [...this.all, tuning])
  }

  /** Gives a measured response to whichever side of the current record has the gains that ran. */
  async addMeasure(words: GainWords, measured: Measured): Promise<void> {
    const { current } = this
    const side = (['after', 'before'] as const).find((each) => {
      const set = current?.[each]
      return set && isSameWords(set.words, words)
    })
    if (current && side)
      await this.save(
        'keeping the measured response',
        this.with({ ...current, [side]: { ...current[side], measured } }),
      )
  }

  async noteWritten(id: string): Promise<void> {
    const tuning = this.require(id)
    if (!tuning.writtenAt)
      await this.save(
        'noting the written gains',
        this.with({ ...tuning, writtenAt: new Date().toISOString() }),
      )
  }

  remove(id: string): Promise<void> {
    const removed = this.require(id)
    return this.save(
      'removing the tuning',
      this.all.filter((each) => each !== removed),
    )
  }

  private get all(): KeptTuning[] {
    return this.workspace.project.tunings ?? []
  }

  private with(changed: KeptTuning): KeptTuning[] {
    return this.all.map((each) => (each.id === changed.id ? changed : each))
  }

  private save(label: string, tunings: KeptTuning[]): Promise<void> {
    return this.workspace.edit({ label }, { tunings })
  }
}

function withEarlierMeasure(set: GainSet | null, earlier: KeptTuning | undefined): GainSet | null {
  const same = [earlier?.before, earlier?.after].find(
    (each) => each && set && isSameWords(each.words, set.words),
  )
  return set && same?.measured ? { ...set, measured: same.measured } : set
}
