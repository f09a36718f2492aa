import { once } from 'node:events'
import { join } from 'node:path'
import { Worker } from 'node:worker_threads'
import { FerruleError } from '@shared/problem'
import { SerialQueue } from '../../system/serial-queue'
import type { Analyst } from './analyst'

/** Works on a thread of its own, started on first use and again after a crash. */
export function workerAnalyst(): Analyst {
  const queue = new SerialQueue()
  let worker: Worker | undefined

  const start = (): Worker =>
    new Worker(join(__dirname, 'analysis-worker.js')).on('error', () => {
      worker = undefined
    })

  return {
    run: (name, ...inputs) =>
      queue.run(async () => {
        worker ??= start()
        worker.postMessage({ name, inputs })
        const [reply] = await once(worker, 'message')
        if ('problem' in reply) throw FerruleError.from(reply.problem)
        return reply.value
      }),
  }
}
