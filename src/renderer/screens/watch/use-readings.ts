import { MAX_WATCHED_ADDRESSES } from '@shared/api/contract'
import type { Problem } from '@shared/problem'
import { useEffect, useRef, useState } from 'react'
import { call } from '../../app/api'

export interface LiveReading {
  /** The last cells that were read, if any ever were. */
  cells?: number[]
  ageMs: number
  /** Why the last read failed. */
  problem?: Problem
  isLive: boolean
}

interface Kept {
  cells?: number[]
  atMs: number
  problem?: Problem
}

const PAUSE_MS = 150
const TICK_MS = 250
/** Older than this a value is shown as old, even if no read has failed yet. */
const LIVE_MS = 2500
/** After these, what was read before is not this row's value at all. */
const VOIDS_THE_VALUE = ['exception', 'other-layout']

/** Polls these addresses over and over. Only the rows in view are asked for, so a long table is no slower. */
export function useReadings(
  namesNow: () => string[],
  link: string | undefined,
): (name: string) => LiveReading | undefined {
  const wanted = useRef(namesNow)
  const [kept, setKept] = useState({ link, readings: new Map<string, Kept>() })
  const [, setTick] = useState(0)
  useEffect(() => {
    wanted.current = namesNow
  })

  useEffect(() => {
    if (link === undefined) return
    const readings = new Map<string, Kept>()
    let isActive = true
    const poll = async (): Promise<void> => {
      while (isActive) {
        const asked = [...new Set(wanted.current())].slice(0, MAX_WATCHED_ADDRESSES)
        const answers = await call('watch.poll', asked).catch(() => [])
        answers.forEach((answer, at) => {
          const isRefused = 'problem' in answer && VOIDS_THE_VALUE.includes(answer.problem.code)
          const earlier = (!isRefused && readings.get(asked[at])) || { atMs: 0 }
          readings.set(
            asked[at],
            'problem' in answer
              ? { ...earlier, ...answer }
              : { cells: answer.cells, atMs: performance.now() - answer.ageMs },
          )
        })
        if (isActive) setKept({ link, readings })
        await new Promise((resume) => setTimeout(resume, PAUSE_MS))
      }
    }
    void poll()
    // Ages must go on rising while a request hangs.
    const ticker = setInterval(() => setTick((tick) => tick + 1), TICK_MS)
    return () => {
      isActive = false
      clearInterval(ticker)
    }
  }, [link])

  return (name) => {
    const reading = link !== undefined && kept.link === link ? kept.readings.get(name) : undefined
    if (!reading) return undefined
    const ageMs = performance.now() - reading.atMs
    return { ...reading, ageMs, isLive: !reading.problem && ageMs < LIVE_MS }
  }
}
