import { appendFile } from 'node:fs/promises'
import { setTimeout as delay } from 'node:timers/promises'
import type { MonitorRow } from '@shared/canopen/bring-up'
import { formatPreciseTime } from '@shared/format'
import { isAdapterLink } from '@shared/link/adapter-link'
import { toProblem, UsageError } from '@shared/problem'
import type { Command } from 'commander'
import type { CanAdapter } from '../../../services/canopen/open'
import type { CanopenService } from '../../../services/canopen/service'
import { keepEarlier, notSaved, saveText } from '../../../system/files'
import { stopSignal } from '../../stop-signals'
import { PartialResult } from '../describe-result'
import type { LinkOptions } from '../linked'
import { duration } from '../options'
import type { Terminal } from '../terminal'
import { nodeIdFrom, withBus } from './can-link'

interface MonitorOptions extends LinkOptions {
  /** Seconds. */
  for?: number
  node?: number
  out?: string
}

interface Change {
  time: string
  nodeId: number | null
  subject: string
  text: string
}

const TURN_MS = { frames: 50, states: 200 }
const MAX_CHANGES = 100_000

export function addMonitorCommand(add: (name: string) => Command, terminal: Terminal): void {
  add('monitor <link>')
    .description('through an adapter, decode every frame; through the agent, follow states and linked values')
    .option('--for <time>', 'how long; left out, until Ctrl-C', duration)
    .option('--node <id>', 'show only this node', nodeIdFrom)
    .option('--out <file>', 'also save every frame as a candump log; an earlier one is kept as .bak')
    .action((link: string, options: MonitorOptions) => {
      if (options.out !== undefined && !isAdapterLink(link))
        throw new UsageError(
          'The controller does not pass frames on, so there are none to save.',
          'Use a CAN adapter, or leave out --out.',
        )
      return withBus(terminal, link, options, ({ service, adapter }) =>
        adapter ? followFrames(terminal, adapter, options) : followStates(terminal, service, options),
      )
    })
}

/** Runs `turn` at least once, and once more at the end. */
async function repeat(
  everyMs: number,
  { for: seconds = Infinity }: MonitorOptions,
  turn: () => Promise<void>,
): Promise<void> {
  const signal = stopSignal()
  const endMs = performance.now() + 1000 * seconds
  await turn()
  while (performance.now() < endMs && !signal.aborted) {
    await delay(Math.min(everyMs, endMs - performance.now()), undefined, { signal }).catch(() => {})
    await turn()
  }
}

async function followFrames(terminal: Terminal, adapter: CanAdapter, options: MonitorOptions): Promise<void> {
  const { monitor } = adapter
  const { node: nodeId, out } = options
  if (out !== undefined) {
    await keepEarlier(out)
    await saveText(out, '')
  }
  let shown = 0
  const turn = async (): Promise<void> => {
    const after = shown
    shown = monitor.total
    const rows = terminal.json ? [] : monitor.rows({ after, limit: Infinity, nodeId })
    if (rows.length > 0) terminal.result(null, rows.map(describeRow).join('\n'))
    if (out !== undefined && shown > after)
      await appendFile(out, monitor.candump(after)).catch((error) => {
        throw notSaved(out, error)
      })
    adapter.requireOpen()
  }
  const failure = await repeat(TURN_MS.frames, options, turn).then(() => undefined, toProblem)
  const heard = terminal.json ? monitor.rows({ limit: Infinity, nodeId }) : []
  // Frames that came while the last ones were being saved are not in the log.
  const rows = heard.filter(({ sequence }) => sequence <= shown)
  const frames = rows.map(({ atMs, sequence, isOwn, ...row }) => ({
    time: new Date(atMs).toISOString(),
    ...row,
  }))
  const result = { frames, total: shown, warnings: adapter.warnings }
  if (failure) throw new PartialResult(failure, result, '')
  if (terminal.json) terminal.result(result, '')
  if (monitor.total === 0)
    terminal.message('Nothing was heard. The bus is quiet, or its bit rate is another.')
}

function describeRow({ atMs, id, data, service, nodeId, text }: MonitorRow): string {
  const source = `${service.padEnd(10)}${nodeId === null ? '' : `node ${nodeId}`}`
  return `${formatPreciseTime(atMs)}  ${id}  ${data.padEnd(25)}${source.padEnd(20)}${text}`.trimEnd()
}

async function followStates(
  terminal: Terminal,
  service: CanopenService,
  options: MonitorOptions,
): Promise<void> {
  terminal.message(
    'The controller passes on no frames. These are its master’s states and linked values, as they change.',
  )
  const changes: Change[] = []
  const last = new Map<string, string>()
  const note = (nodeId: number | null, subject: string, text: string): void => {
    if (last.get(subject) === text || (nodeId !== null && nodeId !== (options.node ?? nodeId))) return
    last.set(subject, text)
    if (!terminal.json) terminal.result(null, `${formatPreciseTime(Date.now())}  ${subject}: ${text}`)
    else if (changes.push({ time: new Date().toISOString(), nodeId, subject, text }) > MAX_CHANGES)
      changes.shift()
  }
  let latest = {}
  const turn = async (): Promise<void> => {
    const [status, values] = [await service.status(), await service.values()]
    latest = { ...status, values }
    if (status.master) note(null, 'Master', [status.master.text, ...status.master.faults].join('. '))
    for (const { id, text } of status.nodes) note(id, `Node ${id}`, text)
    for (const { nodeId, address, name, value, meaning, staleBecause } of values)
      note(
        nodeId,
        `${address} ${name}`,
        staleBecause ? `not live. ${staleBecause}` : `${value}${meaning ? ` (${meaning})` : ''}`,
      )
  }
  const failure = await repeat(TURN_MS.states, options, turn).then(() => undefined, toProblem)
  if (failure) throw new PartialResult(failure, { changes }, '')
  if (terminal.json) terminal.result({ ...latest, changes }, '')
}
