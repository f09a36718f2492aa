import type { ProjectParts } from '@shared/agent/plan'
import type { Input, Method, Output, Transport } from '@shared/api/contract'
import type { AppState, WorkspaceState } from '@shared/api/state'
import type { Range } from '@shared/numbers'
import { conversionIn, type LoopValues } from '@shared/pid/loop-values'
import { FerruleError, toProblem } from '@shared/problem'
import { create } from 'zustand'
import { useShell } from './shell-state'
import { socketTransport } from './socket-transport'

declare global {
  interface Window {
    /** Put there by Electron's preload script. */
    ferrule?: Transport
  }
}

export type Arguments<M extends Method> = Input<M> extends undefined ? [] : [Input<M>]

const transport = window.ferrule ?? socketTransport()

/** A mirror of main's state. `loadState` fills it before anything renders. */
export const useApp = create<AppState>(() => ({}) as AppState)

export async function loadState(): Promise<void> {
  transport.onState((changed) => useApp.setState(changed))
  useApp.setState(await call('state.get'))
}

/** Null unless the last poll succeeded. */
export function useLiveValues(): LoopValues | null {
  return useApp(({ sample }) => (sample?.quality === 'good' ? sample.values : null))
}

/** The range of the shown loop's input conversion: as it is read, or else from its constants. */
export function useLoopConversion(): Range | null {
  const constants = useApp((app) => app.workspace.loop.constants)
  return useLiveValues()?.conversion ?? conversionIn(constants)
}

/** One switch arms the controller and the CAN adapter. */
export function isArmed({ connection, canAdapter }: AppState): boolean {
  return connection?.armed ?? canAdapter?.armed ?? false
}

export async function call<M extends Method>(method: M, ...[input]: Arguments<M>): Promise<Output<M>> {
  const reply = await transport.call(method, input)
  if ('problem' in reply) throw FerruleError.from(reply.problem)
  return reply.value as Output<M>
}

/** Makes a request for the user, and shows what goes wrong. Resolves with whether it worked. */
export async function act<M extends Method>(method: M, ...input: Arguments<M>): Promise<boolean> {
  useShell.setState({ problem: null })
  try {
    await call(method, ...input)
    return true
  } catch (error) {
    return showFailure(error)
  }
}

export function showFailure(error: unknown): false {
  useShell.setState({ problem: toProblem(error) })
  return false
}

/** What the shown controller's agent and checks depend on. */
export function projectPartsOf({ controllerLoops, watchTables }: WorkspaceState): ProjectParts {
  return { loops: controllerLoops, watchTables }
}
