import type { LoopSample } from '@shared/api/state'
import { clamp } from '@shared/numbers'
import { lawOf } from '@shared/pid/law/laws'
import { addressesOf, addressWithin, type LoopValues, loopValuesFrom } from '@shared/pid/loop-values'
import { FerruleError, hasCode, toProblem } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { isRefusal } from '../../controller/session'
import type { Priority } from '../../modbus/request-queue'
import type { Connection } from '../connection/connection'

const POLL_SECONDS = { min: 0.04, max: 0.25, afterFailure: 0.5 }

type Block = Parameters<typeof addressWithin>[1]

interface Places {
  names: string[]
  block?: Block
  /** The first of the loop's addresses that lies in the agent's block. */
  taken?: string
}

/** Kept from poll to poll. An edit makes a new loop. */
const knownPlaces = new WeakMap<Loop, Places>()

function placesOf(loop: Loop, block: Block | undefined): Places {
  const known = knownPlaces.get(loop)
  if (known && known.block?.start === block?.start && known.block?.size === block?.size) return known
  const places = { names: addressesOf(loop), block, taken: block && addressWithin(loop, block) }
  knownPlaces.set(loop, places)
  return places
}

export async function readLoop(
  { session }: Connection,
  loop: Loop,
  priority: Priority = 'urgent',
): Promise<LoopValues> {
  const { id, title } = session.profile
  const law = lawOf(loop)
  if (law.profile !== 'modbus' && (law.profile === 'td240') !== (id === 'td240')) {
    throw new FerruleError(
      'not-tunable',
      `This is a ${title}, and the loop has the law of a ${law.title}.`,
      'Change the law in the loop’s settings (--law).',
    )
  }
  const { names, taken } = placesOf(loop, session.agent.watcher.block)
  if (taken)
    throw new FerruleError(
      'not-tunable',
      `${taken} is one of the agent’s own words.`,
      'Correct the loop’s addresses.',
    )
  const values = await session.read(names, priority)
  return loopValuesFrom(loop, (address) => values[address])
}

/** One reading, or why there is none. */
export async function sampleLoop(
  connection: Connection,
  loop: Loop,
  priority: Priority,
): Promise<LoopSample> {
  const started = connection.clock.seconds()
  const midway = (): number => (started + connection.clock.seconds()) / 2
  try {
    const values = await readLoop(connection, loop, priority)
    return { seconds: midway(), quality: 'good', values }
  } catch (error) {
    const quality = isRefusal(error) || hasCode(error, 'not-tunable') ? 'refused' : 'no-answer'
    return { seconds: midway(), quality, problem: toProblem(error) }
  }
}

/** Polls one loop until stopped, through failures and reconnections. */
export class LoopMonitor {
  /** Urgent while a job's safety depends on the samples. */
  priority: Priority = 'background'
  private readonly listeners = new Set<(sample: LoopSample) => void>()
  private stopped = false

  constructor(
    private readonly connection: Connection,
    public loop: Loop,
  ) {
    void this.run()
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: (sample: LoopSample) => void): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }

  stop(): void {
    this.stopped = true
    this.listeners.clear()
  }

  private async run(): Promise<void> {
    const { clock } = this.connection
    while (!this.stopped) {
      const started = clock.seconds()
      const sample = await sampleLoop(this.connection, this.loop, this.priority)
      for (const listener of this.listeners) listener(sample)
      // A few reads in each of the PID's periods place the step well within one.
      const period =
        sample.quality === 'good'
          ? clamp(sample.values.tsSeconds / 4, POLL_SECONDS.min, POLL_SECONDS.max)
          : POLL_SECONDS.afterFailure
      await clock.sleep(started + period - clock.seconds())
    }
  }
}
