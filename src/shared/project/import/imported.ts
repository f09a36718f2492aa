import type { WatchTable } from '../../watch/watch-table'
import type { Controller } from '../project'

/** What a vendor's file gives. */
export interface Imported {
  format: 'smbp' | 'xtwd' | 'listing' | 'symbols'
  /** The project's own name, where the file has one. */
  name?: string
  controller: Omit<Controller, 'id' | 'name'>
  watchTables: WatchTable[]
  /** What came in, but needs a look. */
  warnings: string[]
  /** What the file holds and Ferrule did not take. */
  leftOut: string[]
  /** Counts and versions, by the names that `import --json` gives them. */
  facts: Record<string, unknown>
}

/** What is not yet there when only the program has been read. */
export type Hardware = Pick<Imported, 'name' | 'watchTables' | 'leftOut' | 'facts'> & {
  controller: Partial<Controller>
}
