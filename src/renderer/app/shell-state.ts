import type { Problem } from '@shared/problem'
import { create } from 'zustand'

export type ScreenId =
  | 'connect'
  | 'controller'
  | 'hardware'
  | 'analog'
  | 'asi'
  | 'canopen'
  | 'traffic'
  | 'watch'
  | 'trends'
  | 'pid'

interface ShellState {
  screen: ScreenId
  /** Why the user's last request failed, or where it saved its file. */
  problem: Problem | null
  /** Set while the user is being asked to arm writing. */
  armingQuestion: { action: string; answer(armed: boolean): void } | null
}

export const useShell = create<ShellState>(() => ({ screen: 'connect', problem: null, armingQuestion: null }))

export function goTo(screen: ScreenId): void {
  useShell.setState({ screen })
}

/** Good news, in the banner that otherwise shows a failure. */
export function announce(title: string, detail: string): void {
  useShell.setState({ problem: { code: 'saved', title, remedy: detail } })
}
