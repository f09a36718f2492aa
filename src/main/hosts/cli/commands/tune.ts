import { MAX_SIMULATED_SPEED } from '@shared/api/contract'
import { formatDuration, formatPercent } from '@shared/format'
import { describeSwing, planAutoTune } from '@shared/pid/experiment/auto-tune-plan'
import {
  TEST_METHODS,
  type TestMethod,
  type TestOptions,
  testOptionsSchema,
} from '@shared/pid/experiment/methods'
import { guardNote, PHASE_NAMES } from '@shared/pid/experiment/phases'
import { checkReadiness } from '@shared/pid/experiment/readiness'
import { requireReady } from '@shared/pid/loop-checks'
import { addressOf } from '@shared/pid/settings/scales'
import { UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import { describeIssue } from '@shared/project/project'
import { type Command, Option } from 'commander'
import { findUnfinished } from '../../../services/safety/restore'
import { runTest } from '../../../services/tuning/experiments/run-test'
import type { LiveLoop } from '../../../services/tuning/guarded-feed'
import { LoopMonitor, readLoop } from '../../../services/tuning/loop-monitor'
import { stopSignal } from '../../stop-signals'
import {
  describeUnfinished,
  type Linked,
  type LinkOptions,
  restoreNow,
  withLink,
  withLinkOptions,
} from '../linked'
import { anyNumber, duration, numberFrom, yesOption } from '../options'
import type { Terminal } from '../terminal'
import { withGainOptions } from './gain-options'
import { ASSUMED_TS_SECONDS, type LoopOptions, loopFrom, withLoopOptions } from './tune-loop'
import { type OutcomeOptions, reportOutcome } from './tune-outcome'

interface TuneOptions extends LinkOptions, LoopOptions, OutcomeOptions {
  method: TestMethod
  demo?: boolean
  step?: number
  spStep?: number
  timeout?: number
  patience?: number
}

/** The oven's quarter of an hour passes in about four seconds, and its own auto-tune's hours in about ten. */
const SIMULATED_SPEED = { usual: 250, onboard: MAX_SIMULATED_SPEED }

const ACTIONS: Record<TestMethod, (loop: string) => string> = {
  step: (loop) => `put ${loop} in manual and step its output`,
  relay: (loop) => `put ${loop} in manual and swing its output up and down`,
  setpoint: (loop) => `step the setpoint of ${loop}`,
  onboard: (loop) => `start the controller’s own auto-tune of ${loop}`,
}

export function addTuneCommand(program: Command, terminal: Terminal): void {
  withGainOptions(withLoopOptions(withLinkOptions(program.command('tune [link]'))))
    .description(
      'test a live loop, fit a model and work out gains; a setting takes an address, a constant or "none"',
    )
    .option('--demo', 'tune the simulated oven')
    .addOption(new Option('--method <method>', 'the kind of test').choices(TEST_METHODS).default('step'))
    .option('--step <counts>', 'the signed change of the output (a tenth of its range)', anyNumber)
    .option('--sp-step <counts>', 'the signed change of the setpoint, in a setpoint test', anyNumber)
    .option('--timeout <time>', 'the longest that the test may take (8h)', duration)
    .option('--patience <time>', 'how long to wait for any response at all', duration)
    .option('--speed <n>', 'times real time, on a sim: link', numberFrom(1, MAX_SIMULATED_SPEED))
    .option('--apply', 'write the gains and hand the loop over in automatic')
    .option('--keep', 'keep the tuning in the file that --project names')
    .addOption(yesOption())
    .action(async (given: string | undefined, options: TuneOptions) => {
      if ((given === undefined) !== Boolean(options.demo))
        throw new UsageError('Give either a link or --demo.', 'Try: ferrule tune --demo')
      const link = given ?? 'sim:oven'
      const speed = SIMULATED_SPEED[options.method === 'onboard' ? 'onboard' : 'usual']
      await withLink(
        terminal,
        link,
        { speed, ...options },
        {
          check: (profile, project) => {
            const loop = loopFrom(options, project, profile.id)
            testOptionsFrom(options)
            if (options.keep && !(options.project && project?.loops.length))
              throw new UsageError(
                'There is no project to keep the tuning in.',
                'Give one that has the loop, with --project.',
              )
            terminal.requireWayToConsent(options.yes || options.demo, describeAction(loop, link, options))
            return addressOf(loop, loop.addresses.pv)
          },
          run: (linked) => tune(terminal, link, linked, options),
        },
      )
    })
}

async function tune(terminal: Terminal, link: string, linked: Linked, options: TuneOptions): Promise<void> {
  const { connection, environment, project } = linked
  const loop = loopFrom(options, project, connection.session.profile.id)
  const isAgreed = options.yes || options.demo
  await terminal.requireConsent(isAgreed, describeAction(loop, link, options))

  const unfinished = await findUnfinished(connection, environment.restorePoints)
  if (unfinished) {
    terminal.message(describeUnfinished(unfinished))
    await terminal.requireConsent(options.yes, 'restore these values first')
    await restoreNow(terminal, linked)
  }
  const testOptions = testOptionsFrom(options)
  const values = await readLoop(connection, loop)
  for (const check of checkReadiness(loop, values, testOptions, connection.session.recognition)) {
    requireReady([check])
    terminal.message(`${check.title} ${check.remedy}`)
  }
  if (options.method === 'onboard') {
    testOptions.agreedSwing = planAutoTune(loop, values, options.step).swing
    const swing = `move the output ${describeSwing(testOptions.agreedSwing)}`
    if (isAgreed) terminal.message(`The auto-tune will ${swing}.`)
    await terminal.requireConsent(isAgreed, swing)
  }

  connection.session.armed = true
  const live = { connection, environment, monitor: new LoopMonitor(connection, loop), signal: stopSignal() }
  const periodWarning = `The sampling period was taken to be ${ASSUMED_TS_SECONDS} s. If it is not, run again with --ts.`
  try {
    const tested = await testWithProgress(terminal, live, testOptions)
    const warnings = !project && options.ts === undefined ? [periodWarning] : []
    await reportOutcome(
      terminal,
      live,
      { ...tested, warnings, isSimulated: connection.simulator !== undefined },
      options,
    )
  } finally {
    live.monitor.stop()
  }
}

function testWithProgress(
  terminal: Terminal,
  live: LiveLoop,
  options: TestOptions,
): ReturnType<typeof runTest> {
  let hasToldOfGuard = false
  return runTest(live, options, ({ method, phase, elapsedSeconds, progress, isGuarded }) => {
    if (isGuarded !== undefined && !hasToldOfGuard) terminal.message(guardNote(method, isGuarded))
    hasToldOfGuard = isGuarded !== undefined
    terminal.progress(phase, () => {
      const isFitting = (phase === 'fitting' || phase === 'swinging') && progress !== null
      return `${PHASE_NAMES[phase]} (${formatDuration(elapsedSeconds)}${isFitting ? `, ${formatPercent(progress)}` : ''})`
    })
  })
}

function describeAction(loop: Loop, link: string, { method, apply }: TuneOptions): string {
  return `${ACTIONS[method](`${loop.name} on ${link}`)}${apply ? ', then write new gains' : ''}`
}

function testOptionsFrom({ method, step, spStep, timeout, patience }: TuneOptions): TestOptions {
  const help = 'See ferrule tune --help.'
  if (method === 'setpoint' ? step !== undefined : spStep !== undefined)
    throw new UsageError('A setpoint test takes --sp-step, and the others --step.', help)
  const given = { method, step, setpointStep: spStep, timeoutSeconds: timeout, patienceSeconds: patience }
  const parsed = testOptionsSchema.safeParse(given)
  if (!parsed.success) throw new UsageError(describeIssue(parsed.error), help)
  return parsed.data
}
