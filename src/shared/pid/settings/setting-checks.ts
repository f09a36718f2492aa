import { planAgent } from '../../agent/plan'
import { PID_MODE, PID_SCALE, TWIDO } from '../../controllers/twido'
import { formatFigure, formatPercent } from '../../format'
import { isRelayOutput } from '../../hardware/relay-outputs'
import { error, type Finding, warning } from '../../project/finding'
import type { Loop } from '../../project/loop'
import type { Controller } from '../../project/project'
import { misfits } from '../law/gain-format'
import { isBuiltIn, LAWS, lawOf } from '../law/laws'
import { TERMS } from '../law/tuning'
import { addressWithin } from '../loop-values'
import { apparentDelay, type Dynamics, totalLag } from '../model'
import { numberOf } from './new-loop'
import { type LoopRole, roleName } from './roles'
import { formatOf } from './scales'

/** What is known of a loop beside its settings. */
export interface Surroundings {
  controller: Controller
  /** The controller's loops, this one among them. */
  loops: readonly Loop[]
  /** From its latest tuning. */
  dynamics?: Dynamics
  /** The sampling period, where it is a word that has been read. */
  tsSeconds?: number
}

type Fault = [severity: typeof error, message: string] | false

/** The guide's range for its auto-tune, in samples to a lag. */
const SAMPLES_PER_LAG = { min: 25, max: 125, ideal: 75 }
/** What a PID writes, and so cannot share with another. */
const WRITTEN: LoopRole[] = ['output', 'state', 'pwmOutput', 'alarmLowOutput', 'alarmHighOutput']

/** All that can be checked of a loop's settings at the desk. */
export function checkSettings(loop: Loop, around: Surroundings): Finding[] {
  const checks = [checkPlace, checkAgent, checkGains, checkPeriod, checkInput, checkAutoTune, checkPwm]
  return checks
    .flatMap((check) => check(loop, around))
    .flatMap((fault) => (fault ? [fault[0](loop.name, fault[1])] : []))
}

function checkPlace(loop: Loop, { controller: { profile }, loops }: Surroundings): Fault[] {
  const number = numberOf(loop, loops)
  const others = loops.filter(({ id }) => id !== loop.id)
  const twin = others.find((other) => numberOf(other, loops) === number)
  const clashes = WRITTEN.flatMap((role): Fault[] => {
    const address = loop.addresses[role]
    const rival = others.find((other) => WRITTEN.some((each) => address && other.addresses[each] === address))
    return rival ? [[warning, `${rival.name} writes ${address} too.`]] : []
  })
  const isSchneider = profile === 'twido' || profile === 'm221'
  return [
    twin !== undefined && [error, `${twin.name} is PID ${number} too.`],
    number >= TWIDO.maxLoops && [warning, `A controller runs up to ${TWIDO.maxLoops} loops.`],
    isSchneider &&
      isBuiltIn(loop) &&
      lawOf(loop).profile !== profile && [
        warning,
        `It has the law of a ${lawOf(loop).title}, on a ${LAWS[profile].title}.`,
      ],
    ...clashes,
  ]
}

function checkAgent(loop: Loop, { controller, loops }: Surroundings): Fault[] {
  const block = controller.agent && planAgent({ loops: [...loops], watchTables: [] }, controller)
  const address = block && addressWithin(loop, block)
  return [address !== undefined && [error, `${address} is one of the agent’s own words.`]]
}

function checkGains(loop: Loop): Fault[] {
  const { addresses, constants = {} } = loop
  const format = formatOf(loop)
  const fixed = TERMS.filter((term) => !addresses[term])
  const words = { kp: constants.kp ?? 1, ti: constants.ti ?? 0, td: constants.td ?? 0 }
  const names = fixed.map((term) => roleName(loop, term)).join(', ')
  return [
    fixed.length > 0 && [
      warning,
      `Not in a word: ${names}. Ferrule can work gains out, but only ${lawOf(loop).editor} can change these.`,
    ],
    ...misfits(format, words).map((term): Fault => {
      const { min, max } = format.words[term]
      return [error, `${roleName(loop, term)} must be from ${min} to ${max}.`]
    }),
    constants.ti === 0 &&
      lawOf(loop).hasHalfScaleOffset && [
        warning,
        'With Ti at 0 the output is 50 % at zero error, whatever the process needs.',
      ],
  ]
}

function checkPeriod(loop: Loop, { controller, dynamics, tsSeconds }: Surroundings): Fault[] {
  const ts = typeof loop.samplingPeriod === 'number' ? loop.samplingPeriod : tsSeconds
  if (ts === undefined) return []
  const scanMs = scanMsOf(controller)
  const scans = scanMs === undefined ? 1 : (1000 * ts) / scanMs
  const lag = dynamics && dynamics.kind !== 'integrating' ? totalLag(dynamics) : undefined
  const seconds = (samples: number): string => formatFigure((lag ?? 0) / samples)
  const isOutsideAtRange =
    lag !== undefined && (lag / ts < SAMPLES_PER_LAG.min || lag / ts > SAMPLES_PER_LAG.max)
  return [
    scans < 1 && [
      warning,
      `The sampling period is shorter than the scan of ${scanMs} ms, so the PID runs slower than it is set to.`,
    ],
    scans > 1 &&
      Math.abs(scans - Math.round(scans)) > 1e-6 && [
        warning,
        `The sampling period is no whole number of ${scanMs} ms scans, so the real one differs from it.`,
      ],
    dynamics !== undefined &&
      ts > apparentDelay(dynamics) &&
      ts > (lag ?? 0) / 50 && [
        warning,
        `The sampling period is longer than the process’s delay of ${formatFigure(apparentDelay(dynamics))} s, and is what slows the loop. Shorten it.`,
      ],
    isOutsideAtRange &&
      tunesItself(loop) && [
        warning,
        `For its auto-tune the guide wants a sampling period of ${seconds(SAMPLES_PER_LAG.max)} to ${seconds(SAMPLES_PER_LAG.min)} s on this process, ideally ${seconds(SAMPLES_PER_LAG.ideal)} s.`,
      ],
  ]
}

function checkInput(loop: Loop, { controller }: Surroundings): Fault[] {
  const { constants = {} } = loop
  const { conversionMin, conversionMax, alarmLow = -Infinity, alarmHigh = Infinity, filter = 0 } = constants
  const isConverted = has(loop, 'conversionMin') || has(loop, 'conversionMax')
  const range = isConverted ? { min: conversionMin ?? -Infinity, max: conversionMax ?? Infinity } : PID_SCALE
  const outside = (['setpoint', 'alarmLow', 'alarmHigh', 'atLimit'] as const).filter((role) => {
    const value = constants[role]
    return isBuiltIn(loop) && value !== undefined && (value < range.min || value > range.max)
  })
  return [
    ...needBoth(loop, 'conversionMin', 'conversionMax'),
    ...needBoth(loop, 'alarmLow', 'alarmLowOutput'),
    ...needBoth(loop, 'alarmHigh', 'alarmHighOutput'),
    range.min >= range.max && [error, 'The conversion’s high end must be above its low end.'],
    range.max - range.min > PID_SCALE.max &&
      Number.isFinite(range.max - range.min) && [
        warning,
        'The manuals do not say whether Kp acts before or after a conversion. Ferrule takes it to be before; if not, this wide one makes the loop faster than predicted. Start gentle.',
      ],
    ...outside.map(
      (role): Fault => [error, `${roleName(loop, role)} must be from ${range.min} to ${range.max}.`],
    ),
    alarmLow >= alarmHigh && [error, 'The high alarm must be above the low one.'],
    filter > 0 &&
      100 * filter < 10 * (scanMsOf(controller) ?? 0) && [
        error,
        'The input filter must be at least ten scans long.',
      ],
  ]
}

function checkAutoTune(loop: Loop): Fault[] {
  const { atRangeMin = -Infinity, atRangeMax = Infinity } = loop.constants ?? {}
  const own: LoopRole[] = loop.law === 'm221' ? ['atTrigger'] : ['atLimit', 'atStep']
  const lacking = [
    ...[...TERMS, 'action' as const].filter((role) => !loop.addresses[role]),
    ...own.filter((role) => !has(loop, role)),
  ]
  return [
    atRangeMin >= atRangeMax && [error, 'The AT range’s high end must be above its low end.'],
    tunesItself(loop) && [warning, 'In an AT mode it tunes again at every RUN. Make the mode a word.'],
    tunesItself(loop) &&
      lacking.length > 0 && [
        error,
        `An AT mode needs an address for: ${lacking.map((role) => roleName(loop, role)).join(', ')}.`,
      ],
  ]
}

function checkPwm(loop: Loop, { controller, dynamics }: Surroundings): Fault[] {
  const { pwmOutput, output } = loop.addresses
  const seconds = (loop.constants?.pwmPeriod ?? 0) / 10
  const grain = seconds > 0 ? (scanMsOf(controller) ?? 0) / 1000 / seconds : 0
  const isRelay = pwmOutput !== undefined && isRelayOutput(controller, pwmOutput)
  return [
    ...needBoth(loop, 'pwmPeriod', 'pwmOutput'),
    isRelay === true && [
      error,
      `${pwmOutput} is a relay, which PWM wears out until it welds or sticks. Use a transistor output.`,
    ],
    isRelay === undefined && [
      warning,
      `Check that ${pwmOutput} is no relay, which PWM wears out. Draw the rack, and Ferrule can tell.`,
    ],
    pwmOutput !== undefined &&
      !output.startsWith('%MW') && [error, 'With PWM, the output must be a memory word.'],
    grain > 0.05 && [
      warning,
      `A pulse is a whole number of scans, so PWM moves in steps of ${formatPercent(grain)}. Lengthen its period.`,
    ],
    dynamics !== undefined &&
      seconds > apparentDelay(dynamics) && [
        warning,
        'The PWM period is longer than the process’s delay, so the measurement ripples. Shorten it.',
      ],
  ]
}

export function scanMsOf({ scanMs, simulation }: Controller): number | undefined {
  return scanMs ?? simulation?.scanMs
}

export function has({ addresses, constants }: Loop, role: LoopRole): boolean {
  return Boolean(addresses[role]) || constants?.[role] !== undefined
}

function needBoth(loop: Loop, ...pair: [LoopRole, LoopRole]): Fault[] {
  const [given, missing] = has(loop, pair[0]) ? pair : [pair[1], pair[0]]
  return [
    has(loop, given) &&
      !has(loop, missing) && [error, `“${roleName(loop, given)}” needs “${roleName(loop, missing)}” too.`],
  ]
}

function tunesItself({ constants }: Loop): boolean {
  return constants?.mode === PID_MODE.autoTune || constants?.mode === PID_MODE.autoTuneThenPid
}
