import { join } from 'node:path'
import type { Problem } from '@shared/problem'
import { Journal } from '../controller/journal'
import type { Analyst } from './analysis/analyst'
import { RestorePoints } from './safety/restore-points'

/** What every job needs from the laptop, whichever host runs it. */
export interface Environment {
  folder: string
  journal: Journal
  restorePoints: RestorePoints
  analyst: Analyst
}

export function createEnvironment(
  folder: string,
  analyst: Analyst,
  warn: (problem: Problem) => void,
): Environment {
  return {
    folder,
    journal: new Journal(join(folder, 'journal.jsonl'), warn),
    restorePoints: new RestorePoints(join(folder, 'restore')),
    analyst,
  }
}
