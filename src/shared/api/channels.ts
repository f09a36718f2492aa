/** Electron's IPC channels. Apart from the contract, because a sandboxed preload can load no libraries. */
export const CHANNELS = { call: 'ferrule:call', state: 'ferrule:state' } as const
