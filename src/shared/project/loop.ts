import { z } from 'zod'
import { holdsBit, parseAddress } from '../address/address'
import { formsOf } from '../address/forms'
import { WORD_RANGE } from '../address/values'
import { PROFILES } from '../controllers/profiles'
import { PID_SCALE, PID_WORDS, TWIDO } from '../controllers/twido'
import { isBuiltIn, LAW_IDS, type LawId, lawOf } from '../pid/law/laws'
import {
  EXTRA_ROLES,
  type ExtraRole,
  LOOP_ROLES,
  type LoopRole,
  ROLES,
  roleName,
  rolesOf,
} from '../pid/settings/roles'
import { messageOf } from '../problem'

export const nameSchema = z.string().trim().min(1, 'Give it a name.').max(200)

const address = z.string().max(100)
const counts = z
  .int()
  .min(WORD_RANGE.min, 'A word cannot go this low.')
  .max(WORD_RANGE.max, 'A word cannot go this high.')
const outputCounts = z
  .int()
  .min(PID_SCALE.min, 'The output starts at 0.')
  .max(PID_SCALE.max, 'The output ends at 100 % (10000).')
const PERIOD_HINT = 'Give 0.01 to 100 seconds, or a word such as %MW19.'
const PERIOD_RANGE = 'The sampling period runs from 0.01 to 100 s.'
const periodSeconds = z
  .number()
  .min(PID_WORDS.ts.min / PID_WORDS.ts.perUnit, PERIOD_RANGE)
  .max(PID_WORDS.ts.max / PID_WORDS.ts.perUnit, PERIOD_RANGE)
const perUnit = z.number().min(1e-3, 'Give a number above 0.').max(1e6)

/** A setting with no address is a constant in the program, or is not used. */
const addressesSchema = z.strictObject({
  pv: address,
  setpoint: address.nullable(),
  output: address,
  kp: address.nullable(),
  ti: address.nullable(),
  td: address.nullable(),
  manual: address.nullable(),
  manualOutput: address.nullable(),
  mode: address.nullable(),
  enable: address.nullable(),
  action: address.nullable(),
  ...(Object.fromEntries(EXTRA_ROLES.map((role) => [role, address.optional()])) as Record<
    ExtraRole,
    z.ZodOptional<z.ZodString>
  >),
})

/** What a maker's manual would say, for a PID that Ferrule has no manual of. A TD240 takes only `output`. */
const deviceSchema = z.strictObject({
  /** The output's own values at 0 and 100 %. */
  output: z.strictObject({ min: z.number(), max: z.number() }),
  /** Percent of output per percent of the sensor's range, or the output's own units per the measurement's. */
  gainIn: z.enum(['percent', 'raw']),
  timeUnit: z.enum(['s', 'min']),
  /** What each gain's register holds for a value of 1. */
  perUnit: z.strictObject({ kp: perUnit, ti: perUnit, td: perUnit }),
  derivativeOn: z.enum(['error', 'measurement']),
  /** N in the filter time Td / N; 0 for no filter. */
  derivativeFilter: z.number().min(0).max(1000),
  /** What the manual bit means when it is 1. */
  bitMeans: z.enum(['manual', 'automatic']),
})

const shapeSchema = z.strictObject({
  id: nameSchema,
  name: nameSchema,
  controller: nameSchema,
  /** Default the Twido's. */
  law: z.enum(LAW_IDS).optional(),
  /** The n of `[PID n]`; default its place among its controller's loops. */
  number: z
    .int()
    .min(0)
    .max(TWIDO.maxLoops - 1, `PID numbers end at ${TWIDO.maxLoops - 1}.`)
    .optional(),
  addresses: addressesSchema,
  /** As the program holds them; a bit is 0 or 1. The output's constant limits are in `output`. */
  constants: z.partialRecord(z.enum(LOOP_ROLES), z.number()).optional(),
  /** Seconds, or the word that holds it in hundredths of a second. */
  samplingPeriod: z.union([periodSeconds, address], { error: PERIOD_HINT }),
  /** How counts read in engineering units, and where the sensor's range ends in counts. */
  measurement: z.strictObject({
    unit: z.string().max(20),
    perCount: z.number().min(1e-6, 'One count must be worth more than 0.').max(1e6),
    offset: z.number(),
    min: counts,
    max: counts,
  }),
  output: z.strictObject({ min: outputCounts, max: outputCounts }),
  /** A test stops at once when the measurement leaves these, in counts. */
  limits: z.strictObject({ min: counts, max: counts }),
  device: deviceSchema.optional(),
})

export type Loop = z.infer<typeof shapeSchema>
export type Device = z.infer<typeof deviceSchema>
type Complain = (path: string[], message: string) => void

export const loopSchema = shapeSchema.transform((given, context): Loop => {
  const complain: Complain = (path, message) => context.addIssue({ code: 'custom', path, message })
  const loop = withStandardAddresses(given, complain)
  checkRanges(loop, complain)
  checkRoles(loop, complain)
  return loop
})

function withStandardAddresses(loop: Loop, complain: Complain): Loop {
  const addresses = { ...loop.addresses }
  for (const role of LOOP_ROLES) {
    const text = addresses[role]
    if (text == null) continue
    try {
      addresses[role] = standardSpelling(text, ROLES[role].kind, loop)
    } catch (error) {
      complain(['addresses', role], messageOf(error))
    }
  }
  try {
    const { samplingPeriod: period } = loop
    const samplingPeriod = typeof period === 'number' ? period : standardSpelling(period, 'word', loop)
    return { ...loop, addresses, samplingPeriod }
  } catch {
    complain(['samplingPeriod'], PERIOD_HINT)
    return { ...loop, addresses }
  }
}

function standardSpelling(text: string, kind: 'word' | 'bit', loop: { law?: LawId }): string {
  const { profile } = lawOf(loop)
  const parsed = parseAddress(text, PROFILES[profile])
  const name = isBuiltIn(loop) && !parsed.inner ? formsOf(parsed).iec : parsed.name
  const isNumber = profile === 'modbus' ? !holdsBit(parsed) : parsed.kind === 'word'
  if (name && (kind === 'bit' ? holdsBit(parsed) : isNumber)) return name
  const [word, bit] = EXAMPLES[profile]
  throw new Error(
    kind === 'bit' ? `This must be a bit, such as ${bit}.` : `This must be a word, such as ${word}.`,
  )
}

const EXAMPLES = {
  twido: ['%MW10', '%M2'],
  m221: ['%MW10', '%M2'],
  td240: ['V10', 'M1'],
  modbus: ['40001 or 40001:F', '00001 or 40001:X0'],
}

function checkRanges(loop: Loop, complain: Complain): void {
  const message = 'The high end must be above the low end.'
  for (const section of ['measurement', 'output', 'limits'] as const)
    if (loop[section].min >= loop[section].max) complain([section, 'max'], message)
  if (loop.device && loop.device.output.min >= loop.device.output.max) complain(['device', 'output'], message)
}

function checkRoles(loop: Loop, complain: Complain): void {
  const users = new Map<string | number, string>([[loop.samplingPeriod, 'Sampling period']])
  const own = rolesOf(loop)
  for (const role of LOOP_ROLES) {
    const [place, name] = [loop.addresses[role] ?? null, roleName(loop, role)]
    const message =
      place !== null && users.has(place)
        ? `${place} cannot be both ${users.get(place)} and ${name}.`
        : settingFault(loop, role, own.includes(role))
    if (message) complain(['addresses', role], message)
    if (place !== null) users.set(place, name)
  }
}

function settingFault(loop: Loop, role: LoopRole, isOfLaw: boolean): string | undefined {
  const { constant: range, empty } = ROLES[role]
  const [hasAddress, constant] = [loop.addresses[role] != null, loop.constants?.[role]]
  if (!hasAddress && constant === undefined) return isOfLaw && !empty ? 'This cannot be empty.' : undefined
  if (!isOfLaw) return `A ${lawOf(loop).title} has no such setting.`
  if (constant === undefined) return undefined
  if (hasAddress) return 'This cannot be both an address and a constant.'
  if (!range) return 'This must be an address.'
  const isWhole = Number.isInteger(constant) || lawOf(loop).profile === 'modbus'
  const fits = isWhole && constant >= range.min && constant <= range.max
  return fits ? undefined : `Give an address, or a whole number from ${range.min} to ${range.max}.`
}
