import './live.css'
import type { CanopenStep } from '../plan/canopen-state'
import { BringUpStep } from './BringUpStep'
import { CanopenBench } from './CanopenBench'
import { LiveStep } from './LiveStep'
import { NodeStep } from './NodeStep'

/** They need no plan: an adapter can look at any bus. */
export const LIVE_STEPS: CanopenStep[] = [
  { id: 'bring-up', title: 'Bring up', View: BringUpStep, Strip: CanopenBench },
  { id: 'node', title: 'Node', View: NodeStep, Strip: CanopenBench },
  { id: 'live', title: 'Live', View: LiveStep, Strip: CanopenBench },
]
