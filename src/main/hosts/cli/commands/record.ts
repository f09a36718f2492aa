import type { Command } from 'commander'
import { record } from '../../../services/recording/record'
import { stopSignal } from '../../stop-signals'
import { addressesFrom } from '../addresses'
import { PartialResult } from '../describe-result'
import { type Linked, type LinkOptions, offerRestore, withLink, withLinkOptions } from '../linked'
import { duration } from '../options'
import type { Terminal } from '../terminal'

interface RecordOptions extends LinkOptions {
  /** Seconds. */
  every: number
  for?: number
  out: string
}

export function addRecordCommand(program: Command, terminal: Terminal): void {
  withLinkOptions(program.command('record <link> <address...>'))
    .description('record values to a CSV file, with an empty cell where a read failed')
    .option('--every <time>', 'from one row to the next; 0 is as fast as the line goes', periodOrZero, 1)
    .option('--for <time>', 'how long; left out, until Ctrl-C', duration)
    .requiredOption('--out <file>', 'the CSV file, or a .ftrend recording; an earlier one is kept as .bak')
    .action((link: string, texts: string[], options: RecordOptions) =>
      withLink(terminal, link, options, {
        check: (profile, project) => addressesFrom(texts, profile, project)[0],
        run: async (linked) => {
          await offerRestore(terminal, linked, link)
          await recordAndReport(terminal, linked, texts, options)
        },
      }),
    )
}

async function recordAndReport(
  terminal: Terminal,
  linked: Linked,
  texts: string[],
  options: RecordOptions,
): Promise<void> {
  const { session } = linked.connection
  const { path, rows, incompleteRows, values, problem } = await record(
    session,
    addressesFrom(texts, session.profile, linked.project),
    {
      path: options.out,
      everyMs: 1000 * options.every,
      forMs: 1000 * (options.for ?? Infinity),
      signal: stopSignal(),
      onProgress: (progress) =>
        terminal.progress(
          session.link.state.phase === 'retrying' ? 'down' : 'up',
          () => `${progress.rows} rows, link ${session.link.state.phase}`,
        ),
    },
  )
  const result = { out: path, rows, incompleteRows, counters: session.client.line.traffic.counters }
  const summary = `${rows} rows in ${path}${incompleteRows > 0 ? `, ${incompleteRows} of them with empty cells` : ''}`
  if (problem && values === 0) throw new PartialResult(problem, result, summary)
  if (problem) terminal.message(`The last failure: ${problem.title}`)
  terminal.result(result, summary)
}

function periodOrZero(text: string): number {
  return /^0+(\.0*)?\s*(ms|s)?$/.test(text.trim()) ? 0 : duration(text)
}
