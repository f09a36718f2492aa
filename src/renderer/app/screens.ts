import { Activity, Cable, type LucideIcon, Table2 } from 'lucide-react'
import type { ReactNode } from 'react'
import { ConnectScreen } from '../screens/connect/ConnectScreen'
import { PidScreen } from '../screens/pid/PidScreen'
import { WatchScreen } from '../screens/watch/WatchScreen'
import type { ScreenId } from './shell-state'

interface Screen {
  title: string
  Icon: LucideIcon
  View: () => ReactNode
}

/** The jobs, in the order of a site visit. */
export const SCREENS: Record<ScreenId, Screen> = {
  connect: { title: 'Connect', Icon: Cable, View: ConnectScreen },
  watch: { title: 'Watch', Icon: Table2, View: WatchScreen },
  pid: { title: 'PID', Icon: Activity, View: PidScreen },
}
