import { parentPort } from 'node:worker_threads'
import type { Reply } from '@shared/api/contract'
import { toProblem } from '@shared/problem'
import { inlineAnalyst, type JobName, type Jobs } from './analyst'

parentPort?.on('message', async ({ name, inputs }: { name: JobName; inputs: Parameters<Jobs[JobName]> }) => {
  const reply: Reply = await inlineAnalyst.run(name, ...inputs).then(
    (value) => ({ value }),
    (error) => ({ problem: toProblem(error) }),
  )
  parentPort?.postMessage(reply)
})
