import type { RunId, TrendState } from '@shared/api/trend'
import { type RecordedPen, scaleOf } from '@shared/trend/pens'
import { useMemo } from 'react'
import { useApp } from '../../app/api'

/** A pen of either run, as the chart and the lists show it. */
export interface ShownPen extends RecordedPen {
  run: RunId
  /** Its place among its run's pens. */
  index: number
  /** Its number, with a star in the overlay. */
  tag: string
  /** An overlay's pen that has a namesake in the main run takes its place, colour and number. */
  hasTwin: boolean
}

/** Keeps the overlay's own lanes apart from the main run's. */
const FIRST_OVERLAY_LANE = 1e6

export function mainRunOf({ opened }: TrendState): RunId {
  return opened ? 'opened' : 'live'
}

export function keyOf({ run, index }: ShownPen): string {
  return `${run} ${index}`
}

export function useShownPens(): ShownPen[] {
  const trend = useApp((app) => app.trend)
  return useMemo(() => shownPensOf(trend), [trend])
}

function shownPensOf(trend: TrendState): ShownPen[] {
  const run = mainRunOf(trend)
  const main = (trend.opened ?? trend).pens.map(
    (pen, index): ShownPen => ({ ...pen, run, index, tag: String(index + 1), hasTwin: false }),
  )
  let lastNumber = main.length
  const free = new Set(main)
  const overlay = (trend.overlay?.pens ?? []).map((pen, index): ShownPen => {
    const own = { ...pen, run: 'overlay', index } as const
    const twin = twinOf(pen, [...free])
    if (!twin) return { ...own, lane: FIRST_OVERLAY_LANE + pen.lane, tag: `${++lastNumber}*`, hasTwin: false }
    free.delete(twin)
    // The same address holds the same counts, and a log by `record` has no scale of its own.
    const isSameCounts = twin.address !== '' && [pen.address, pen.name].includes(twin.address)
    const { lane, ink, isBit, tag, isHidden } = twin
    const scale = isSameCounts ? twin.scale : pen.scale
    return {
      ...own,
      lane,
      ink,
      isBit,
      scale,
      tag: `${tag}*`,
      isHidden: pen.isHidden || isHidden,
      hasTwin: true,
    }
  })
  return [...main, ...overlay]
}

/** Asks each run about its own pens, and gives the answers in the order of `pens`. */
export async function askByRun<Answer>(
  pens: readonly ShownPen[],
  ask: (run: RunId, channels: number[]) => Promise<Answer[]>,
): Promise<Answer[]> {
  const answers: Answer[] = []
  const askRun = async (run: RunId): Promise<void> => {
    const own = pens.filter((pen) => pen.run === run)
    const given = await ask(
      run,
      own.map(({ channel }) => channel),
    )
    for (const [at, pen] of own.entries()) answers[pens.indexOf(pen)] = given[at]
  }
  await Promise.all([...new Set(pens.map(({ run }) => run))].map(askRun))
  return answers
}

/** Namesakes in two units do not share an axis. */
function twinOf(pen: RecordedPen, all: ShownPen[]): ShownPen | undefined {
  const { unit } = scaleOf(pen)
  const others = all.filter((other) => unit === '' || ['', unit].includes(scaleOf(other).unit))
  const isSame = (one: string, other: string): boolean =>
    one !== '' && one.toLowerCase() === other.toLowerCase()
  return (
    others.find(({ address, source }) => isSame(address, pen.address) && source === pen.source) ??
    others.find(({ address, name }) => isSame(address, pen.address) || isSame(name, pen.name)) ??
    others.find(({ address, name }) => isSame(address, pen.name) || isSame(pen.address, name))
  )
}
