import {
  Activity,
  ArrowLeftRight,
  Cable,
  ChartLine,
  Cpu,
  Gauge,
  type LucideIcon,
  Network,
  Server,
  Table2,
  Waypoints,
} from 'lucide-react'
import type { ReactNode } from 'react'
import { AnalogScreen } from '../screens/analog/AnalogScreen'
import { AsiScreen } from '../screens/asi/AsiScreen'
import { CanopenScreen } from '../screens/canopen/CanopenScreen'
import { ConnectScreen } from '../screens/connect/ConnectScreen'
import { ControllerScreen } from '../screens/controller/ControllerScreen'
import { HardwareScreen } from '../screens/hardware/HardwareScreen'
import { PidScreen } from '../screens/pid/PidScreen'
import { TrafficScreen } from '../screens/traffic/TrafficScreen'
import { TrendsScreen } from '../screens/trends/TrendsScreen'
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
  controller: { title: 'Controller', Icon: Cpu, View: ControllerScreen },
  hardware: { title: 'Hardware', Icon: Server, View: HardwareScreen },
  analog: { title: 'Analog', Icon: Gauge, View: AnalogScreen },
  asi: { title: 'AS-Interface', Icon: Network, View: AsiScreen },
  canopen: { title: 'CANopen', Icon: Waypoints, View: CanopenScreen },
  traffic: { title: 'Traffic', Icon: ArrowLeftRight, View: TrafficScreen },
  watch: { title: 'Watch', Icon: Table2, View: WatchScreen },
  trends: { title: 'Trends', Icon: ChartLine, View: TrendsScreen },
  pid: { title: 'PID', Icon: Activity, View: PidScreen },
}
