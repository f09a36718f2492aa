import { z } from 'zod'
import { agentSchema } from '../agent/settings'
import { analogSchema } from '../analog/settings'
import { asiSchema, ownProfilesSchema } from '../asi/settings'
import { canopenSchema, descriptionsSchema } from '../canopen/plan/settings'
import { PROFILE_IDS } from '../controllers/profile'
import { twidoPortSchema } from '../link/twido-port'
import { remoteModemSchema } from '../modem/remote-modem'
import { quickStartLoop } from '../pid/settings/new-loop'
import { FerruleError, messageOf, UsageError } from '../problem'
import { trendLayoutsSchema } from '../trend/layout'
import { watchTablesSchema } from '../watch/watch-table'
import { ioChecksSchema } from './io-checks'
import { type Loop, loopSchema, nameSchema } from './loop'
import { portsSchema } from './ports'
import { programSchema } from './program'
import { simulationSchema } from './simulation'
import { symbolsSchema } from './symbols'
import { tuningsSchema } from './tunings'

const FORMAT = 'ferrule-project'
const VERSION = 6
export const MAX_PROJECT_BYTES = 32 * 1024 * 1024

const MAX_MODULES = 32

export const referenceSchema = z.string().trim().min(1, 'Give its reference.').max(60)

export const controllerSchema = z.strictObject({
  id: nameSchema,
  name: nameSchema,
  profile: z.enum(PROFILE_IDS),
  /** Its reference, such as TWDLCAE40DRF. */
  base: z.string().max(60).optional(),
  /** What clips onto a Twido base. */
  options: z.array(referenceSchema).max(20).optional(),
  /** An M221's, by slot. */
  cartridges: z.array(referenceSchema.nullable()).max(2).optional(),
  /** From position 1. Left out, they are not known. */
  modules: z
    .array(z.strictObject({ reference: referenceSchema }))
    .max(MAX_MODULES, `Ferrule holds up to ${MAX_MODULES} modules.`)
    .optional(),
  /** The period of its scan. Left out, it is not known. */
  scanMs: z.int().min(1).max(150, 'A scan period ends at 150 ms.').optional(),
  ports: portsSchema.optional(),
  symbols: symbolsSchema.optional(),
  analog: analogSchema.optional(),
  asi: asiSchema.optional(),
  canopen: canopenSchema.optional(),
  program: programSchema.optional(),
  agent: agentSchema.optional(),
  ioChecks: ioChecksSchema.optional(),
  /** When its clock was last set right, from which its drift is worked out. */
  clockSetAt: z.iso.datetime().optional(),
  simulation: simulationSchema.optional(),
})

const connectionSchema = z.strictObject({
  name: nameSchema,
  controller: nameSchema,
  link: z.string().max(500),
  /** Left out, the device is asked what it is. */
  profile: z.enum(PROFILE_IDS).optional(),
})

export const phoneBookSchema = z
  .array(z.strictObject({ name: nameSchema, number: z.string().max(60) }))
  .max(1000)

const projectSchema = z
  .strictObject({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    name: nameSchema,
    controllers: z.array(controllerSchema).min(1).max(250),
    connections: z.array(connectionSchema).max(1000),
    loops: z.array(loopSchema).max(3500),
    tunings: tuningsSchema.optional(),
    watchTables: watchTablesSchema,
    trends: trendLayoutsSchema.optional(),
    phoneBook: phoneBookSchema,
    remoteModem: remoteModemSchema.optional(),
    twidoPort: twidoPortSchema.optional(),
    asiProfiles: ownProfilesSchema.optional(),
    descriptions: descriptionsSchema.optional(),
  })
  .superRefine((project, context) => {
    const controllers = new Set(project.controllers.map(({ id }) => id))
    for (const section of ['connections', 'loops'] as const) {
      project[section].forEach(({ controller }, index) => {
        const message = `There is no controller "${controller}".`
        if (!controllers.has(controller))
          context.addIssue({ code: 'custom', path: [section, index], message })
      })
    }
    if (new Set(project.loops.map(({ id }) => id)).size < project.loops.length) {
      context.addIssue({ code: 'custom', path: ['loops'], message: 'Two loops have the same id.' })
    }
  })

export type Project = z.infer<typeof projectSchema>
export type Controller = z.infer<typeof controllerSchema>
export type SavedConnection = z.infer<typeof connectionSchema>

export function newProject(): Project {
  return {
    format: FORMAT,
    version: VERSION,
    name: 'Untitled',
    controllers: [{ id: 'plc', name: 'Twido', profile: 'twido' }],
    connections: [],
    loops: [quickStartLoop('plc')],
    watchTables: [],
    phoneBook: [],
  }
}

/** The project's controllers, with this one in the place of the one that has its id. */
export function controllersWith(
  { controllers }: Pick<Project, 'controllers'>,
  changed: Controller,
): Controller[] {
  return controllers.map((each) => (each.id === changed.id ? changed : each))
}

/** `source` names the file in messages. */
export function parseProject(text: string, source: string): Project {
  const damaged = (place: string): FerruleError =>
    new FerruleError(
      'damaged-project',
      `${source} is damaged: ${place}`,
      'Correct it there, or open a backup.',
    )
  if (text.trimStart().startsWith('<')) throw notAProject(source)
  let content: unknown
  try {
    content = JSON.parse(text)
  } catch (error) {
    throw damaged(describeSyntaxError(text, error))
  }

  const header = z.looseObject({ format: z.literal(FORMAT), version: z.int() }).safeParse(content)
  if (!header.success) throw notAProject(source)
  if (header.data.version > VERSION) {
    throw new FerruleError(
      'newer-project',
      `${source} was saved by a newer Ferrule (format ${header.data.version}).`,
      'Update Ferrule to open it. The file was not changed.',
    )
  }
  const project = projectSchema.safeParse(migrated(header.data))
  if (!project.success) throw damaged(describeIssue(project.error))
  return header.data.version < 5 ? withOwnLaws(project.data) : project.data
}

/** One value a line, keys in the schema's order, so that an edit is a small diff. */
export function formatProject(project: Project): string {
  const { data, error } = projectSchema.safeParse(project)
  if (error)
    throw new UsageError(`A project cannot hold this: ${describeIssue(error)}`, 'Make it smaller or shorter.')
  return `${JSON.stringify(data, null, 2)}\n`
}

export function describeIssue({ issues: [issue] }: z.ZodError): string {
  const message = issue.message.endsWith('.') ? issue.message : `${issue.message}.`
  return issue.path.length === 0 ? message : `${issue.path.join('.')}: ${message}`
}

function notAProject(source: string): FerruleError {
  return new FerruleError(
    'not-a-project',
    `${source} is not a Ferrule project.`,
    'Choose a .ferrule.json file. A vendor’s project goes through Import.',
  )
}

/** Version 2 added two sections, and later ones only optional ones. */
function migrated(content: { version: number }): object {
  const added = content.version === 1 ? { watchTables: [], phoneBook: [] } : {}
  return content.version >= 1 ? { ...content, ...added, version: VERSION } : content
}

/** Before version 5 every loop was taken for a Twido's. An M221's words mean the same. */
function withOwnLaws(project: Project): Project {
  const m221s = new Set(project.controllers.flatMap(({ id, profile }) => (profile === 'm221' ? id : [])))
  const loops = project.loops.map(
    (loop): Loop => (m221s.has(loop.controller) ? { law: 'm221', ...loop } : loop),
  )
  return { ...project, loops }
}

/** Node gives a place as a count of characters, and for some mistakes not at all. */
function describeSyntaxError(text: string, error: unknown): string {
  const message = messageOf(error)
  const [, position] = /at position (\d+)/.exec(message) ?? []
  const [, excerpt] = /, (?:\.\.\.)?"(.*)"(?:\.\.\.)? is not valid JSON/s.exec(message) ?? []
  const at = position ? Number(position) : excerpt ? text.indexOf(excerpt) + excerpt.length / 2 : text.length
  const line = text.slice(0, at).split('\n').length
  return `line ${line}: ${at >= text.length ? 'it ends too early' : message.replace(/( in JSON)? at position.*|, (\.\.\.)?".*/s, '')}.`
}
