import { toProblem, UsageError } from '@shared/problem'
import { Command, CommanderError } from 'commander'
import { version } from '../../../../package.json'
import { addAgentCommand } from './commands/agent'
import { addAsiCommand } from './commands/asi'
import { addCanCommands } from './commands/can'
import { addCheckCommand } from './commands/check'
import { addEdsCommand } from './commands/eds'
import { addIdentifyCommand } from './commands/identify'
import { addImportCommands } from './commands/import'
import { addInterfaceCommands } from './commands/interface'
import { addMemoryCommands } from './commands/memory'
import { addRecordCommand } from './commands/record'
import { addRecoverCommand } from './commands/recover'
import { addRunCommand } from './commands/run'
import { addScanCommand } from './commands/scan'
import { addSimCommand } from './commands/sim'
import { addStatusCommand } from './commands/status'
import { addTrendCommand } from './commands/trend'
import { addTuneCommand } from './commands/tune'
import { addUpkeepCommand } from './commands/upkeep'
import { PartialResult } from './describe-result'
import { Terminal } from './terminal'

const EXIT_FAILED = 1
const EXIT_USAGE = 2
const COMMANDS = [
  addInterfaceCommands,
  addSimCommand,
  addScanCommand,
  addStatusCommand,
  addMemoryCommands,
  addRecordCommand,
  addTrendCommand,
  addIdentifyCommand,
  addTuneCommand,
  addRecoverCommand,
  addAgentCommand,
  addRunCommand,
  addUpkeepCommand,
  addImportCommands,
  addCheckCommand,
  addAsiCommand,
  addEdsCommand,
  addCanCommands,
]

async function run(argv: string[]): Promise<void> {
  const terminal = new Terminal(argv.includes('--json'))
  const program = new Command('ferrule')
    .description(
      'Commission small PLCs. A link is tcp://HOST:PORT?unit=1, rtu+tcp://HOST:PORT, rtu:PORT?baud=19200, ascii:PORT, rtu:PORT?dial=NUMBER, slcan:PORT?bitrate=250000 or sim:oven.',
    )
    .version(version)
    .option('--json', 'print one JSON value on standard output')
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({ outputError: () => {} })
    .exitOverride()
  for (const add of COMMANDS) add(program, terminal)

  try {
    await program.parseAsync(argv)
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return
    const partial = error instanceof PartialResult ? error : undefined
    const problem =
      partial?.problem ?? toProblem(error instanceof CommanderError ? asUsageError(error) : error)
    if (partial?.forPeople || terminal.json)
      terminal.result({ ...partial?.value, error: problem }, partial?.forPeople ?? '')
    terminal.problem(problem)
    process.exitCode = problem.code === 'usage' ? EXIT_USAGE : EXIT_FAILED
  }
}

function asUsageError({ message }: CommanderError): UsageError {
  const sentence = message.replace(/^error: (.)/, (_, first: string) => first.toUpperCase())
  return new UsageError(sentence, 'See ferrule --help.')
}

// A closed pipe or terminal must not kill the process while it is putting a loop back.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {})

void run(process.argv).then(() => {
  // The analysis thread would keep the process alive. The empty writes wait for piped output to drain.
  process.stderr.write('', () => process.stdout.write('', () => process.exit()))
})
