import { parseLink } from '../link/link-spec'
import { errorOf } from '../problem'
import type { TrendPen } from '../trend/layout'
import type { WatchRow } from '../watch/watch-table'
import { controllerAt } from './connections'
import type { Project } from './project'

/** What a watch row and a pen have in common. */
export type Addressed = Pick<WatchRow, 'address' | 'scale'>

export type RowSections = Partial<Pick<Project, 'watchTables' | 'trends'>>

/** Passes one controller's watch rows and pens through `follow`. Gives only the sections that change. */
export function followRows(
  project: Project,
  controllerId: string,
  follow: <Row extends Addressed>(rows: Row[]) => Row[],
): RowSections {
  const ownerOf = (link?: string): string =>
    controllerAt(project, link && !errorOf(() => parseLink(link)) ? parseLink(link) : undefined).id
  const followPen = (pen: TrendPen): TrendPen[] =>
    ownerOf(pen.link) === controllerId ? follow([pen]) : [pen]
  // Watch tables name no controller, and are taken as the first one's.
  const watchTables = project.watchTables.map((table) =>
    ownerOf() === controllerId ? { ...table, rows: follow(table.rows) } : table,
  )
  const trends = project.trends?.map((layout) => ({ ...layout, pens: layout.pens.flatMap(followPen) }))
  const differs = (one: unknown, other: unknown): boolean => JSON.stringify(one) !== JSON.stringify(other)
  return {
    ...(differs(watchTables, project.watchTables) && { watchTables }),
    ...(differs(trends, project.trends) && { trends }),
  }
}
