import type { Problem } from '@shared/problem'
import { create } from 'zustand'

export type ScreenId = 'connect' | 'watch' | 'pid'

interface ShellState {
  screen: ScreenId
  /** Why the user's last request failed. */
  problem: Problem | null
  /** Set while the user is being asked to arm writing. */
  armingQuestion: { action: string; answer(armed: boolean): void } | null
}

export const useShell = create<ShellState>(() => ({ screen: 'connect', problem: null, armingQuestion: null }))

export function goTo(screen: ScreenId): void {
  useShell.setState({ screen })
}
