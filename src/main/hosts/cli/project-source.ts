import { existsSync } from 'node:fs'
import { basename } from 'node:path'
import { dialectOfController } from '@shared/agent/plan'
import { MAX_PROGRAM_BYTES } from '@shared/il/dialects'
import type { Dialect } from '@shared/il/syntax'
import { usualLawOf } from '@shared/pid/law/laws'
import { quickStartLoop } from '@shared/pid/settings/new-loop'
import { UsageError } from '@shared/problem'
import { importProgram, projectOf } from '@shared/project/import/import-file'
import { type Controller, type Project, parseProject } from '@shared/project/project'
import { exampleProject, isExample } from '../../services/project/examples'
import { readText } from '../../system/files'
import type { Terminal } from './terminal'

/** A Ferrule project, an example by name, or a program file as a project of one controller. */
export async function projectFrom(
  source: string,
  dialect?: Dialect,
): Promise<{ project: Project; isProjectFile: boolean }> {
  if (isExample(source) && !existsSync(source))
    return { project: exampleProject(source), isProjectFile: false }
  const text = await readText(source, MAX_PROGRAM_BYTES)
  if (text.trimStart().startsWith('{') || source.endsWith('.json'))
    return { project: parseProject(text, source), isProjectFile: true }
  const name = basename(source)
  return { project: projectOf(importProgram(text, name, dialect), name), isProjectFile: false }
}

/** A vendor's file does not give its PIDs' settings, and no PID runs without any. */
export function withQuickStartLoop(terminal: Terminal, project: Project): Project {
  const [{ id, profile, program }] = project.controllers
  if (project.loops.length > 0 || !program?.listing.some((line) => /\[\s*PID/i.test(line))) return project
  terminal.message('PID 0 runs on the addresses of the guide’s quick start. Use a project to give it others.')
  return { ...project, loops: [quickStartLoop(id, usualLawOf(profile))] }
}

/** The named controller, or else the first that runs Instruction List. */
export function programmableIn({ controllers }: Project, wanted: string | undefined): Controller {
  const programmable = controllers.filter(dialectOfController)
  const found = programmable.find(({ id, name }) => wanted === undefined || wanted === id || wanted === name)
  if (found) return found
  throw programmable.length === 0
    ? new UsageError('The project has no Twido or M221.', 'Only those run Instruction List.')
    : new UsageError(
        `The project has no Twido or M221 called "${wanted}".`,
        `It has: ${programmable.map(({ id }) => id).join(', ')}.`,
      )
}

/** The named controller, or else the first. */
export function controllerIn({ controllers }: Project, wanted: string | undefined): Controller {
  const found = controllers.find(({ id, name }) => wanted === undefined || wanted === id || wanted === name)
  if (found) return found
  throw new UsageError(
    `The project has no controller "${wanted}".`,
    `It has: ${controllers.map(({ id }) => id).join(', ')}.`,
  )
}
