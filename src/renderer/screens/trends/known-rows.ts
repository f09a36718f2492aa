import { usedChannelsOf } from '@shared/analog/channels'
import { conversionIn } from '@shared/pid/loop-values'
import { isUntouched } from '@shared/pid/settings/new-loop'
import { symbolFinder, symbolKey } from '@shared/project/symbols'
import { loopRows } from '@shared/trend/loop-pens'
import type { WatchRow } from '@shared/watch/watch-table'
import { useApp, useLoopConversion } from '../../app/api'

/** The signals of the loop that the PID screen shows. */
export function useLoopRows(): WatchRow[] {
  const loop = useApp((app) => app.workspace.loop)
  return loopRows(loop, useLoopConversion())
}

/** The values that the project has a name or a unit for, the user's own tables first. */
export function knownRows(): WatchRow[] {
  const { watchTables, controller, controllerLoops } = useApp.getState().workspace
  const ownLoops = controllerLoops.filter((loop) => !isUntouched(loop))
  return [
    ...watchTables.flatMap(({ rows }) => rows),
    ...usedChannelsOf(controller).map(({ name, conversion }) => ({ address: name, scale: conversion.scale })),
    ...ownLoops.flatMap((loop) => loopRows(loop, conversionIn(loop.constants))),
  ]
}

/** Gives each row that lacks them the symbol and the unit that the project has for its address. */
export function withKnownUnits(rows: readonly WatchRow[]): WatchRow[] {
  const symbolOf = symbolFinder(useApp.getState().workspace.controller.symbols)
  const known = knownRows()
  return rows.map((row) => {
    const same = known.filter(({ address }) => symbolKey(address) === symbolKey(row.address))
    const scaled = row.scale || row.format ? row : same.find(({ scale, format }) => scale ?? format)
    const symbol = row.symbol || symbolOf(row.address)?.symbol || same.find((each) => each.symbol)?.symbol
    return { address: row.address, symbol, scale: scaled?.scale, format: scaled?.format }
  })
}
