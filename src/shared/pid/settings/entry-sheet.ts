import { PID_WORDS } from '../../controllers/twido'
import type { Loop } from '../../project/loop'
import { isBuiltIn, lawOf } from '../law/laws'
import { conversionIn } from '../loop-values'
import { describeSetting } from './describe'
import { numberOf, USUAL_DEVICE } from './new-loop'
import { type LoopRole, ROLES, roleName, rolesOf, TABS, type Tab } from './roles'
import { has, type Surroundings, scanMsOf } from './setting-checks'
import { constantOf, settingText } from './setting-text'

const NAME_WIDTH = 24
const OPENINGS = {
  twido:
    'In TwidoSuite: Program > Configure > Configure the Data > Advanced Objects > PID. Fill the tabs in this order.',
  m221: 'In Machine Expert Basic: Programming > Tools > PID, then the loop’s Configuration button.',
}

/** What to enter in the vendor's tool, so that the controller has the loop as Ferrule knows it. */
export function loopSheet(loop: Loop, around: Surroundings): string {
  const number = numberOf(loop, around.loops)
  const lines = isBuiltIn(loop)
    ? builtInSheet(loop, number, scanMsOf(around.controller))
    : loop.law === 'td240'
      ? td240Sheet(loop, number + 1)
      : genericSheet(loop)
  return [`${loop.name} on ${around.controller.name}: ${lawOf(loop).title}`, ...lines, ''].join('\n')
}

function builtInSheet(loop: Loop, number: number, scanMs: number | undefined): string[] {
  const { samplingPeriod, addresses } = loop
  const period =
    typeof samplingPeriod === 'number'
      ? `${Math.round(samplingPeriod * PID_WORDS.ts.perUnit)}  (× 10 ms: ${samplingPeriod} s)`
      : samplingPeriod
  const usesAutoTune = rolesOf(loop).some((role) => ROLES[role].tab === 'AT' && has(loop, role))
  const extras: Partial<Record<Tab, string[]>> = {
    General: [row('PID number', String(number))],
    PID: [row('Sampling period', period)],
    AT: [row('Authorize', usesAutoTune ? 'yes' : 'no')],
  }
  const tabs = TABS.flatMap((tab) => {
    const roles = rolesOf(loop).filter((role) => ROLES[role].tab === tab && role !== 'enable')
    return ['', `${tab} tab`, ...(extras[tab] ?? []), ...roles.map((role) => settingRow(loop, role))]
  })
  return [
    OPENINGS[loop.law === 'm221' ? 'm221' : 'twido'],
    ...tabs,
    '',
    'In the program',
    `  LD ${addresses.enable ?? '1'}`,
    `  [PID ${number}]`,
    '',
    `Set the scan to periodic${scanMs ? `, ${scanMs} ms` : ''}. The sampling period must be a whole number of scans.`,
  ]
}

/** Its PID has no settings of its own on Modbus: the ladder passes it V words, which Ferrule can reach. */
function td240Sheet(loop: Loop, number: number): string[] {
  const { pv, output, manual } = loop.addresses
  const { min, max } = (loop.device ?? USUAL_DEVICE).output
  const [setpoint, band, ti, td, manualOutput] = (
    ['setpoint', 'kp', 'ti', 'td', 'manualOutput'] as const
  ).map((role) => settingText(loop, role))
  const [pid, timer] = [`PID${number}`, `T${number}`]
  const ticks =
    typeof loop.samplingPeriod === 'number' ? Math.round(100 * loop.samplingPeriod) : loop.samplingPeriod
  const action = loop.constants?.action ?? 0
  const rungs: [when: string, does: string][] = [
    ['always', `RANGE( ${pid}, Min ${min}, Max ${max} )`],
    ...(pv.startsWith('AI')
      ? []
      : [['always', `MOV( ${pv} = the analog input that measures the process )`] as [string, string]]),
    [`${timer} is off`, `timer ${timer}: TON, base 10 mS, preset ${ticks}`],
    [timer, `StartPID( ${pid}: band ${band}, integral ${ti}, derivative ${td}, dead band 0 )`],
    [
      manual ? `${timer}, and ${manual} is off` : timer,
      `PID( ${pid}: setpoint ${setpoint}, process ${pv}, output ${output}, single action )`,
    ],
    ...(manual && manualOutput
      ? ([
          [manual, `MOV( ${output} = ${manualOutput} )`],
          [manual, `SetOutPID( ${pid}: ${manualOutput} )`],
        ] as [string, string][])
      : []),
    ['always', `MOV( the analog output that drives the process = ${output} )`],
  ]
  return [
    'In PLProg, draw these rungs. Use another timer if the program has this one already.',
    '',
    ...rungs.flatMap(([when, does], at) => [
      `${at + 1}. When ${when}:`.replace('When always', 'Always'),
      `     ${does}`,
    ]),
    '',
    'StartPID is repeated so that new gains take effect at once; the integral carries on.',
    `Choose the single action whose output is 100 % ${action ? 'above' : 'below'} the band and 50 % on the setpoint.`,
    'The band is in counts of the process. The integral time counts calls of PID, and the derivative time tenths of a call.',
    'The timer restarts one scan late, so keep the scan far shorter than its preset.',
    'In manual, SetOutPID zeroes the integral while the process is outside the band, so the return to automatic may bump.',
  ]
}

function genericSheet(loop: Loop): string[] {
  const { output, gainIn, timeUnit, derivativeOn, derivativeFilter } = loop.device ?? USUAL_DEVICE
  return [
    'Check each line against the device’s manual: Ferrule cannot read these from it.',
    '',
    row('Law', lawOf(loop).formula),
    row(
      'Gain',
      gainIn === 'percent' ? '% of output per % of the sensor’s range' : 'output units per measurement unit',
    ),
    row('Times', timeUnit === 's' ? 'seconds' : 'minutes'),
    row(
      'Derivative',
      `on the ${derivativeOn}, ${derivativeFilter ? `filtered by Td / ${derivativeFilter}` : 'unfiltered'}`,
    ),
    row('Output, 0 to 100 %', `${output.min} to ${output.max}`),
    row(
      'Sampling period',
      typeof loop.samplingPeriod === 'number' ? `${loop.samplingPeriod} s` : loop.samplingPeriod,
    ),
    '',
    ...rolesOf(loop).map((role) => settingRow(loop, role)),
  ]
}

function settingRow(loop: Loop, role: LoopRole): string {
  const constant = constantOf(loop, role)
  const text = settingText(loop, role) || (ROLES[role].empty ?? '')
  const hasPlainMeaning =
    ROLES[role].scale !== 'converted' || !(loop.addresses.conversionMin || loop.addresses.conversionMax)
  const meaning =
    constant !== undefined && hasPlainMeaning && !ROLES[role].choices
      ? describeSetting(loop, conversionIn(loop.constants), role, constant)
      : text
  return row(roleName(loop, role), meaning === text ? text : `${text}  (${meaning})`)
}

function row(name: string, value: string): string {
  return `  ${name.padEnd(NAME_WIDTH)}${value}`
}
