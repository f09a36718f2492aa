import type { BusTask } from '@shared/api/canopen-live'
import type { Progress } from '@shared/canopen/bring-up'
import type { Job } from '../canopen/transport'

interface Running {
  stop: AbortController
  progress: Progress | null
}

/** Work on the bus that takes a while. A new task ends the one of its kind that is under way. */
export class BusTasks {
  private readonly running = new Map<BusTask, Running>()

  async run<T>(kind: BusTask, work: (job: Job) => Promise<T>): Promise<T> {
    this.stop(kind)
    const task: Running = { stop: new AbortController(), progress: null }
    this.running.set(kind, task)
    const onProgress = (progress: Progress): void => {
      task.progress = progress
    }
    try {
      return await work({ signal: task.stop.signal, onProgress })
    } finally {
      if (this.running.get(kind) === task) this.running.delete(kind)
    }
  }

  progressOf(kind: BusTask): Progress | null {
    return this.running.get(kind)?.progress ?? null
  }

  stop(kind: BusTask): void {
    this.running.get(kind)?.stop.abort()
  }
}
