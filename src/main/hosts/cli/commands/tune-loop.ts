import { WORD_RANGE } from '@shared/address/values'
import type { ProfileId } from '@shared/controllers/profile'
import { isBuiltIn, type LawId, usualLawOf } from '@shared/pid/law/laws'
import { quickStartLoop, withLaw } from '@shared/pid/settings/new-loop'
import { type CoreRole, type LoopRole, ROLES } from '@shared/pid/settings/roles'
import { withSettingText } from '@shared/pid/settings/setting-text'
import { UsageError } from '@shared/problem'
import { type Loop, loopSchema } from '@shared/project/loop'
import { describeIssue, type Project } from '@shared/project/project'
import { type Command, Option } from 'commander'
import { wholeNumberFrom } from '../options'

const FLAGS = {
  pv: 'pv',
  setpoint: 'sp',
  output: 'out',
  kp: 'kp',
  ti: 'ti',
  td: 'td',
  manual: 'manual',
  manualOutput: 'manual-out',
  mode: 'mode',
  enable: 'enable',
  action: 'action',
  state: 'state',
  atLimit: 'at-limit',
  atStep: 'at-step',
  atTrigger: 'at-trigger',
} satisfies Record<CoreRole, string> & Partial<Record<LoopRole, string>>

type FlaggedRole = keyof typeof FLAGS
const FLAGGED = Object.keys(FLAGS) as FlaggedRole[]

/** Where the guide's quick start has the Twido's auto-tune settings. */
const QUICK_START_AT = { atLimit: '%MW13', atStep: '%MW14' }

/** With no project and no `--ts`. Too short a guess is safe on slow loops, and the result says so. */
export const ASSUMED_TS_SECONDS = 0.1

export interface LoopOptions {
  loop?: string
  law?: LawId
  method?: string
  ts?: string
  pvMin?: number
  pvMax?: number
  [addressFlag: string]: unknown
}

export function withLoopOptions(command: Command): Command {
  const usual = { ...quickStartLoop('').addresses, ...QUICK_START_AT }
  for (const role of FLAGGED) {
    const hint = role === 'pv' ? 'needed' : (usual[role] ?? 'needed for an on-board auto-tune')
    command.addOption(addressOption(role, `${ROLES[role].name} (without a project: ${hint})`))
  }
  const counts = wholeNumberFrom(WORD_RANGE.min, WORD_RANGE.max)
  return command
    .option('--loop <name>', 'which of the project’s loops')
    .option('--ts <seconds|address>', `the loop’s sampling period (${ASSUMED_TS_SECONDS} without a project)`)
    .option('--pv-min <counts>', 'stop and restore below this measurement', counts)
    .option('--pv-max <counts>', 'stop and restore above this measurement', counts)
}

/** Flags first, then the project, then the guide's quick start. */
export function loopFrom(options: LoopOptions, given: Project | undefined, profile: ProfileId): Loop {
  const project = given?.loops.length ? given : undefined
  if (!project && options.pv === undefined) {
    throw new UsageError(
      'Ferrule does not know where the measurement is.',
      'Give its word with --pv, or a --project.',
    )
  }
  const base = FLAGGED.reduce(
    (loop, role) => {
      const text = options[addressOption(role).attributeName()]
      return typeof text === 'string' ? withSettingText(loop, role, text === 'none' ? '' : text) : loop
    },
    project ? ofLaw(pickLoop(project, options), options.law) : usualLoop(options, profile),
  )
  const { ts = base.samplingPeriod, pvMin, pvMax } = options
  const range = project ? base.measurement : rangeAround(options)
  const loop = loopSchema.safeParse({
    ...base,
    samplingPeriod: Number.isNaN(Number(ts)) ? ts : Number(ts),
    measurement: { ...base.measurement, min: range.min, max: range.max },
    limits: {
      min: pvMin ?? (project ? base.limits : range).min,
      max: pvMax ?? (project ? base.limits : range).max,
    },
  })
  if (!loop.success) throw new UsageError(describeIssue(loop.error), 'See ferrule tune --help.')
  return loop.data
}

function ofLaw(loop: Loop, law: LawId | undefined): Loop {
  if (!law) return loop
  if (isBuiltIn(loop) && isBuiltIn({ law })) return withLaw(loop, law)
  // Another law would need other addresses, which must not be guessed over the project's own.
  return { ...loop, law }
}

function usualLoop({ law, method }: LoopOptions, profile: ProfileId): Loop {
  const loop = { ...quickStartLoop('plc', law ?? usualLawOf(profile)), samplingPeriod: ASSUMED_TS_SECONDS }
  return method === 'onboard' && !loop.law
    ? { ...loop, addresses: { ...loop.addresses, ...QUICK_START_AT } }
    : loop
}

/** The PID's own 0 to 10000, unless a limit outside it shows that the measurement is converted. */
function rangeAround({ pvMin, pvMax }: LoopOptions): Loop['limits'] {
  const usual = quickStartLoop('').limits
  const given = [pvMin, pvMax].filter((limit) => limit !== undefined)
  return given.every((limit) => limit >= usual.min && limit <= usual.max) ? usual : WORD_RANGE
}

function addressOption(role: FlaggedRole, description?: string): Option {
  return new Option(`--${FLAGS[role]} <address>`, description)
}

function pickLoop({ loops }: Project, { loop: wanted, pv }: LoopOptions): Loop {
  const matches = loops.filter(({ id, name, addresses }) =>
    wanted === undefined
      ? loops.length === 1 || addresses.pv === String(pv).toUpperCase()
      : [id, name].includes(wanted),
  )
  if (matches.length === 1) return matches[0]
  throw new UsageError(
    'Which loop of the project?',
    `Choose with --loop: ${loops.map(({ id }) => id).join(', ')}.`,
  )
}
