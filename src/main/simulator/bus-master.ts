import type { Master } from '@shared/hardware/masters'
import type { Machine } from '@shared/il/run/machine'
import type { Controller, Project } from '@shared/project/project'

/** A bus master as its controller's processor meets it. Its time is the machine's `nowMs`. */
export interface BusMaster {
  /** After a download or a cold start, which clear memory: it takes its stored configuration again. */
  restart(): void
  /** At the end of every scan, in STOP too: inputs, outputs, status words and a command's result. */
  exchange(): void
  /** The program runs its instruction. `words` are the instruction's own %MW, which later take the result. */
  command(words: Int16Array): void
}

export interface MasterSite {
  master: Master
  machine: Machine
  controller: Controller
  project: Partial<Project>
  /** The one that stood here before this download. A download does not touch what is on its cable. */
  previous: BusMaster | undefined
}
