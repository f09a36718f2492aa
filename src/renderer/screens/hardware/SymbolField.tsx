import { checkSymbols, type SymbolEntry, symbolKey, symbolSchema } from '@shared/project/symbols'
import type { ReactNode } from 'react'
import { act, useApp } from '../../app/api'
import { announce } from '../../app/shell-state'
import { TextField } from '../../ui/Field'

interface SymbolFieldProps {
  address: string
  entry: SymbolEntry | undefined
  field: 'symbol' | 'comment'
  /** Left out, it is a table's cell. */
  label?: string
}

export function SymbolField({ address, entry, field, label }: SymbolFieldProps): ReactNode {
  const present = entry ?? { address, symbol: '', comment: '' }
  const commit = async (text: string): Promise<void> => {
    const changed = { ...present, [field]: text.trim() }
    if ((await act('symbols.set', changed)) && field === 'symbol') tellOfFault(changed)
  }
  return (
    <TextField
      bare={!label}
      label={label ?? `${field === 'symbol' ? 'Symbol' : 'Comment'} of ${address}`}
      value={present[field]}
      check={(text) => symbolSchema.shape[field].safeParse(text).error?.issues[0].message}
      onCommit={commit}
    />
  )
}

/** It is checked last, so that a name that is already taken counts against it. */
function tellOfFault(changed: SymbolEntry): void {
  const { symbols = [] } = useApp.getState().workspace.controller
  const others = symbols.filter(({ address }) => symbolKey(address) !== symbolKey(changed.address))
  const fault = checkSymbols([...others, changed]).find(({ where }) => where === changed.address)
  if (fault) announce('The symbol is kept, but needs changing.', fault.message)
}
