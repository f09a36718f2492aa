import type { AddressInfo, Server } from 'node:net'
import { FerruleError, messageOf } from '@shared/problem'

/** Resolves with the port, which the system picks when asked for 0. Nothing off this machine can connect. */
export function listenOnLoopback(server: Server, port: number): Promise<number> {
  return new Promise((resolve, reject) => {
    server.on('error', (error) => {
      const title = `Cannot listen on port ${port} (${messageOf(error)}).`
      reject(
        new FerruleError('port-busy', title, 'Choose another port; those below 1024 may need privileges.'),
      )
    })
    server.listen(port, '127.0.0.1', () => resolve((server.address() as AddressInfo).port))
  })
}
