import { z } from 'zod'
import { TWIDO } from '../controllers/twido'
import { FerruleError, messageOf } from '../problem'
import { loopSchema, nameSchema, quickStartLoop } from './loop'

const FORMAT = 'ferrule-project'
const VERSION = 1
export const MAX_PROJECT_BYTES = 8 * 1024 * 1024

/** What stands behind one loop on the simulator. Counts and seconds throughout. */
const plantSchema = z.strictObject({
  loop: nameSchema,
  /** The measurement with the output at 0. */
  ambient: z.number(),
  gain: z.number(),
  lagsSeconds: z.array(z.number().positive()).min(1).max(8),
  deadTimeSeconds: z.number().min(0).max(3600),
  /** A standard deviation. */
  noise: z.number().min(0),
  /** The converter's step. */
  quantum: z.int().min(1),
})

const simulationSchema = z.strictObject({
  allocatedWords: z.int().min(1).max(TWIDO.maxWords),
  scanMs: z.int().min(2).max(150),
  /** Memory at power-up, by address. Each plant starts at rest on its loop's output word. */
  memory: z.record(z.string(), z.union([z.number(), z.boolean()])),
  plants: z.array(plantSchema).max(TWIDO.maxLoops),
})

const controllerSchema = z.strictObject({
  id: nameSchema,
  name: nameSchema,
  profile: z.literal('twido'),
  simulation: simulationSchema.optional(),
})

const connectionSchema = z.strictObject({
  name: nameSchema,
  controller: nameSchema,
  link: z.string().max(500),
})

const projectSchema = z
  .strictObject({
    format: z.literal(FORMAT),
    version: z.literal(VERSION),
    name: nameSchema,
    controllers: z.array(controllerSchema).min(1).max(250),
    connections: z.array(connectionSchema).max(1000),
    loops: z.array(loopSchema).min(1).max(3500),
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
export type Simulation = z.infer<typeof simulationSchema>
export type PlantSettings = z.infer<typeof plantSchema>

export function newProject(): Project {
  return {
    format: FORMAT,
    version: VERSION,
    name: 'Untitled',
    controllers: [{ id: 'plc', name: 'Twido', profile: 'twido' }],
    connections: [],
    loops: [quickStartLoop('plc')],
  }
}

/** `source` names the file in messages. */
export function parseProject(text: string, source: string): Project {
  const damaged = (place: string): FerruleError =>
    new FerruleError(
      'damaged-project',
      `${source} is damaged: ${place}`,
      'Correct it there, or open a backup.',
    )
  let content: unknown
  try {
    content = JSON.parse(text)
  } catch (error) {
    throw damaged(`${messageOf(error)}.`)
  }

  const header = z.object({ format: z.literal(FORMAT), version: z.int() }).safeParse(content)
  if (!header.success) {
    throw new FerruleError(
      'not-a-project',
      `${source} is not a Ferrule project.`,
      'Choose a .ferrule.json file.',
    )
  }
  if (header.data.version > VERSION) {
    throw new FerruleError(
      'newer-project',
      `${source} was saved by a newer Ferrule (format ${header.data.version}).`,
      'Update Ferrule to open it. The file was not changed.',
    )
  }
  const project = projectSchema.safeParse(content)
  if (!project.success) throw damaged(describeIssue(project.error))
  return project.data
}

/** One value a line, keys in the schema's order, so that an edit is a small diff. */
export function formatProject(project: Project): string {
  return `${JSON.stringify(projectSchema.parse(project), null, 2)}\n`
}

export function describeIssue({ issues: [issue] }: z.ZodError): string {
  const message = issue.message.endsWith('.') ? issue.message : `${issue.message}.`
  return issue.path.length === 0 ? message : `${issue.path.join('.')}: ${message}`
}
