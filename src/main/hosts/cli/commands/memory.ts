import { formatAddress, parseAddress } from '@shared/address/address'
import { parseValue, type Value } from '@shared/address/values'
import { FerruleError, toProblem, UsageError } from '@shared/problem'
import type { Command } from 'commander'
import type { Values } from '../../../controller/session'
import { stopSignal } from '../../stop-signals'
import { type LinkOptions, offerRestore, withLink, withLinkOptions } from '../linked'
import { yesOption } from '../options'
import type { Terminal } from '../terminal'

export function addMemoryCommands(program: Command, terminal: Terminal): void {
  withLinkOptions(program.command('read <link> <address...>'))
    .description('read values, such as %MW10, %M2, %MD20, %MF20 or %MW10:X3')
    .action(async (link: string, addresses: string[], options: LinkOptions) => {
      const names = addresses.map((address) => formatAddress(parseAddress(address)))
      await withLink(terminal, link, options, async (linked) => {
        await offerRestore(terminal, linked, link)
        print(terminal, await linked.connection.session.read(names))
      })
    })

  withLinkOptions(program.command('write <link> <address=value...>'))
    .description('write values and read them back')
    .addOption(yesOption())
    .action(async (link: string, assignments: string[], options: LinkOptions) => {
      // Every value is checked before the first is written.
      const wanted = assignments.map(parseAssignment)
      await withLink(terminal, link, options, async (linked) => {
        await terminal.requireConsent(options.yes, `write ${assignments.join(', ')} to ${link}`)
        await offerRestore(terminal, linked, link)
        const { session } = linked.connection
        await session.read(wanted.map(([address]) => address))
        // From here Ctrl-C lets the writes finish, so that each is read back and journalled.
        stopSignal()
        session.armed = true
        const written: Values = {}
        for (const [address, value] of wanted) {
          written[address] = await session.write(address, value, 'Command line').catch((error) => {
            throw afterWriting(written, error)
          })
        }
        print(terminal, written)
      })
    })
}

function parseAssignment(text: string): [string, Value] {
  const match = /^([^=]+?):?=(.*)$/.exec(text)
  if (!match) throw new UsageError(`"${text}" gives no value.`, 'Write it like %MW10=250.')
  const address = parseAddress(match[1])
  return [formatAddress(address), parseValue(address, match[2])]
}

function afterWriting(written: Values, error: unknown): FerruleError {
  const { code, title, remedy } = toProblem(error)
  const done = Object.keys(written)
  return new FerruleError(
    code,
    done.length === 0 ? title : `${title} Already written: ${done.join(', ')}.`,
    remedy,
  )
}

function print(terminal: Terminal, values: Values): void {
  const lines = Object.entries(values).map(([address, value]) => `${address} = ${Number(value)}`)
  terminal.result(values, lines.join('\n'))
}
