import type { AppState } from '@shared/api/state'

/** Changes within this time reach the window as one message, however fast the simulator runs. */
const FLUSH_MS = 60

type Listener = (changed: Partial<AppState>) => void

export class Store {
  private readonly listeners = new Set<Listener>()
  private changed: Partial<AppState> = {}
  private timer?: NodeJS.Timeout

  constructor(private current: AppState) {}

  get state(): AppState {
    return this.current
  }

  set(changed: Partial<AppState>): void {
    this.current = { ...this.current, ...changed }
    Object.assign(this.changed, changed)
    this.timer ??= setTimeout(() => this.flush(), FLUSH_MS)
  }

  flush(): void {
    clearTimeout(this.timer)
    this.timer = undefined
    const { changed } = this
    if (Object.keys(changed).length === 0) return
    this.changed = {}
    for (const listener of this.listeners) listener(changed)
  }

  /** Returns the function that unsubscribes. */
  subscribe(listener: Listener): () => void {
    this.listeners.add(listener)
    return () => this.listeners.delete(listener)
  }
}
