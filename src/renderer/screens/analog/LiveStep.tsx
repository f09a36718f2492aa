import { type Channel, inUse, type UsedChannel } from '@shared/analog/channels'
import { CONDITIONS } from '@shared/analog/status'
import { formatFigure, formatInUnits } from '@shared/format'
import { type ChannelReading, type RackReading, troubleOf } from '@shared/hardware/reading'
import { differences, significant, variance } from '@shared/numbers'
import type { Curve } from '@shared/trend/curve'
import { hexadecimal } from '@shared/watch/display'
import type { WatchRow } from '@shared/watch/watch-table'
import { TriangleAlert } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import { Chart } from '../../ui/chart/Chart'
import { Figures } from '../../ui/Figures'
import { Notice } from '../../ui/Notice'
import { Panel } from '../../ui/Panel'
import { Facts } from '../../ui/Table'
import { ToTrends, trendColumn } from '../trends/ToTrends'
import { ChannelTable } from './ChannelTable'
import { NotRead } from './NotRead'
import { useRackReading } from './use-rack-reading'

type Read = Exclude<ChannelReading, { problem: unknown }>

const TREND_SECONDS = 60
const NOISE_SAMPLES = { least: 8, most: 30 }
const MIN_SPAN_STEPS = 20
const BEYOND: Partial<Record<string, string>> = { under: 'Below ', over: 'Above ', 'out-of-range': 'Beyond ' }

export function LiveStep({ channel, channels }: { channel: UsedChannel; channels: Channel[] }): ReactNode {
  const rack = useRackReading()
  const readOf = ({ key }: Channel): Read | undefined => {
    const reading = rack?.channels[key]
    return reading && 'counts' in reading ? reading : undefined
  }
  const describeValue = (each: UsedChannel): string => {
    const read = readOf(each)
    return read ? formatInUnits(read.counts, each.conversion.scale) : '–'
  }
  const [own, reading] = [readOf(channel), rack?.channels[channel.key]]
  const curve = useHistory(rack, channel.key)
  const { scale, countsPerStep } = channel.conversion
  const end = Math.max(TREND_SECONDS, curve.at(-1)?.[0] ?? 0)
  return (
    <>
      <Panel title={`${channel.name} now`}>
        {own ? (
          <Now channel={channel} read={own} curve={curve} />
        ) : (
          <NotRead problem={reading && 'problem' in reading ? reading.problem : undefined} />
        )}
      </Panel>
      <div className="stack">
        <Panel title="The last minute" aside={<ToTrends rows={[rowOf(channel)]} />} grow>
          <Chart
            label="Trend"
            pens={[{ name: channel.name, curve, ink: 'measurement' }]}
            time={{ min: end - TREND_SECONDS, max: end }}
            scale={scale}
            minSpan={MIN_SPAN_STEPS * countsPerStep}
            live
          />
        </Panel>
        <Panel title="Channels in use" grow>
          <ChannelTable
            channels={channels.flatMap((each) => inUse(each) ?? [])}
            selected={channel}
            columns={[
              { title: 'Counts', width: 80, numeric: true, cell: (each) => readOf(each)?.counts ?? '–' },
              { title: 'Value', width: 130, numeric: true, cell: describeValue },
              { title: 'Status', width: 200, cell: (each) => <Status reading={rack?.channels[each.key]} /> },
              trendColumn(rowOf),
            ]}
          />
        </Panel>
      </div>
    </>
  )
}

function rowOf({ name, conversion }: UsedChannel): WatchRow {
  return { address: name, scale: conversion.scale }
}

function Now({ channel, read, curve }: { channel: UsedChannel; read: Read; curve: Curve }): ReactNode {
  const { conversion, statusWord, settings } = channel
  const { counts, condition, statusValue } = read
  const trouble = troubleOf(read)
  const noise = noiseOf(curve)
  const { scale, unit, isRaw } = conversion
  return (
    <>
      <Figures figures={{ Value: formatInUnits(counts, scale), Counts: `${counts}` }} />
      {trouble && <Notice tone="warning">{trouble.long}</Notice>}
      <Facts
        facts={[
          [
            'Signal',
            !isRaw && unit !== scale.unit
              ? `${BEYOND[condition] ?? ''}${significant(conversion.signalAt(counts), 4)} ${unit}`
              : null,
          ],
          [
            'Noise',
            noise === undefined
              ? 'Measuring…'
              : `±${formatFigure(noise * Math.abs(scale.perCount))} ${scale.unit} (${formatFigure(noise)} counts)`,
          ],
          ['Status', CONDITIONS[condition]],
          ['Status word', statusValue === undefined ? null : `${statusWord} = ${hexadecimal(statusValue)}`],
          ['Correction', settings.correction && 'Included in the value'],
        ]}
      />
      {!isRaw && (
        <p className="muted">
          The signal and the value are worked out from these settings. They are right only if the controller
          has the same ones, which the loop check proves.
        </p>
      )}
    </>
  )
}

function Status({ reading }: { reading: ChannelReading | undefined }): ReactNode {
  const trouble = troubleOf(reading)
  if (trouble)
    return (
      <span className="flag warning">
        <TriangleAlert size={13} /> {trouble.short}
      </span>
    )
  return (
    <span className="muted">
      {reading && ('problem' in reading ? 'Not read' : CONDITIONS[reading.condition])}
    </span>
  )
}

/** One channel's readings since it was picked. A failed one is a gap. */
function useHistory(rack: RackReading | null, key: string): Curve {
  const [history, setHistory] = useState<{ key: string; startMs: number; curve: Curve }>()
  useEffect(() => {
    const reading = rack?.channels[key]
    const nowMs = performance.now()
    setHistory((before) => {
      const { startMs, curve } = before?.key === key ? before : { startMs: nowMs, curve: [] }
      const seconds = (nowMs - startMs) / 1000
      const kept = curve.filter(([time]) => time >= seconds - TREND_SECONDS)
      return {
        key,
        startMs,
        curve: [...kept, [seconds, reading && 'counts' in reading ? reading.counts : null]],
      }
    })
  }, [rack, key])
  return history?.key === key ? history.curve : []
}

/** A standard deviation in counts, from one reading to the next, so that a slow change is not taken for noise. */
function noiseOf(curve: Curve): number | undefined {
  const counts = curve.slice(-NOISE_SAMPLES.most).flatMap(([, value]) => value ?? [])
  return counts.length < NOISE_SAMPLES.least ? undefined : Math.sqrt(variance(differences(counts)) / 2)
}
