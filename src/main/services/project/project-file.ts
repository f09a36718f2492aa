import { formatProject, MAX_PROJECT_BYTES, type Project, parseProject } from '@shared/project/project'
import { readText, saveText } from '../../system/files'

export async function loadProject(path: string): Promise<Project> {
  return parseProject(await readText(path, MAX_PROJECT_BYTES), path)
}

export function saveProject(path: string, project: Project): Promise<void> {
  return saveText(path, formatProject(project))
}
