import type { LiveBus } from '@shared/api/asi'
import type { SlaveAddress } from '@shared/asi/address'
import { channelsOf, type PlannedBus } from '@shared/asi/buses'
import { isInput } from '@shared/il/variable'
import { type ReactNode, useEffect, useMemo, useRef } from 'react'
import { useApp } from '../../../app/api'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { MirrorOffer } from '../../controller/AgentOffers'
import { describeResults, type Marks, PointTable, pass, useToggled } from '../../controller/io/PointTable'
import type { Point } from '../../controller/io/points'
import { useValues, type ValueOf } from '../../controller/use-values'
import { select, slaveAt, titleAt, useAsi, useLiveBus } from '../asi-state'
import { extendForBus, NotRead } from './NotRead'

interface SlavePoint extends Point {
  address: SlaveAddress
}

/** A drop-out too short for the lists is counted two sweeps after the one that was under way. */
const SWEEPS_TO_CONFIRM = 3
/** Read beside the channels, to tell an agent that lacks them from one that has not answered yet. */
const ALWAYS_MIRRORED = '%S12'

export function IoStep({ bus }: { bus: PlannedBus }): ReactNode {
  const live = useLiveBus(bus.position)
  const checks: Marks = useApp((app) => app.workspace.controller.ioChecks) ?? {}
  const selected = useAsi((state) => state.selected)
  const points = useMemo(() => pointsOf(bus), [bus])
  const mirrored = useValues(() => [ALWAYS_MIRRORED, ...points.map(({ variable }) => variable.name)])
  // The image of a slave that is not being read holds zeros or old values, which must not look live.
  const exchanging = live?.reading?.flags.dataExchange ? live.reading.active : []
  const readable = new Set(
    points.filter(({ address }) => exchanging.includes(address)).map(({ variable }) => variable.name),
  )
  const liveValue: ValueOf = (name) => (readable.has(name) ? mirrored(name) : undefined)
  useConfirmedToggles(points, checks, liveValue, live)

  const slave = slaveAt(bus, selected) ?? bus.slaves.at(0)
  const pointsAt = (address: SlaveAddress): Point[] => points.filter((point) => point.address === address)
  const own = slave ? pointsAt(slave.address) : []
  const lacksChannels =
    mirrored(ALWAYS_MIRRORED) !== undefined &&
    own.some(({ variable }) => mirrored(variable.name) === undefined)
  return (
    <>
      <Panel title="Slaves" aside={<span className="muted">{describeResults(points, checks)}</span>}>
        {!slave && <Empty text="Plan the slaves first: their channels come from their profiles." />}
        <ul>
          {bus.slaves.map(({ address }) => (
            <li key={address}>
              <button
                type="button"
                className="asi-row"
                ref={address === slave?.address ? reveal : undefined}
                aria-current={address === slave?.address}
                onClick={() => select(address)}
              >
                <span>{titleAt(bus, address)}</span>
                <Lamps points={pointsAt(address)} checks={checks} liveValue={liveValue} />
              </button>
            </li>
          ))}
        </ul>
      </Panel>
      <Panel
        title={slave ? `Slave ${titleAt(bus, slave.address)}` : 'Channels'}
        aside={<span className="muted">An input of any slave passes when it is seen to change.</span>}
      >
        {!live?.reading && <NotRead problem={live?.problem} />}
        {live?.reading && slave && !exchanging.includes(slave.address) && (
          <Notice tone="warning">
            The master exchanges no data with this slave. The Bring up step says why.
          </Notice>
        )}
        {live?.reading && lacksChannels && (
          <MirrorOffer onExtend={extendForBus}>
            The agent does not mirror all of this slave’s channels.
          </MirrorOffer>
        )}
        {slave && <PointTable points={own} checks={checks} liveValue={liveValue} noteWidth={150} />}
      </Panel>
    </>
  )
}

function reveal(row: HTMLElement | null): void {
  row?.scrollIntoView({ block: 'nearest' })
}

function pointsOf({ position, slaves }: PlannedBus): SlavePoint[] {
  return slaves.flatMap((slave) =>
    channelsOf(position, slave).map((variable) => ({
      variable,
      address: slave.address,
      isInput: isInput(variable),
      isReserved: false,
    })),
  )
}

/** An input also falls when its slave drops out, so a change passes only once the sweeps have ruled that out. */
function useConfirmedToggles(
  points: SlavePoint[],
  checks: Marks,
  liveValue: ValueOf,
  live: LiveBus | null,
): void {
  const waiting = useRef(new Map<SlavePoint, { sweeps: number; dropOuts: number }>())
  const dropOutsOf = ({ address }: SlavePoint): number => {
    const counts = live?.timeline.counts ?? {}
    return (counts[address] ?? 0) + (counts.supply ?? 0) + (counts.unnamed ?? 0)
  }
  useToggled(points, checks, liveValue, (toggled) => {
    for (const point of toggled)
      if (live && !waiting.current.has(point))
        waiting.current.set(point, { sweeps: live.sweeps, dropOuts: dropOutsOf(point) })
  })
  useEffect(() => {
    const due = [...waiting.current].filter(
      ([, { sweeps }]) => !live?.reading || live.sweeps >= sweeps + SWEEPS_TO_CONFIRM,
    )
    for (const [point] of due) waiting.current.delete(point)
    const confirmed = due
      .filter(
        ([point, { dropOuts }]) =>
          dropOuts === dropOutsOf(point) && liveValue(point.variable.name) !== undefined,
      )
      .map(([point]) => point)
      .filter(({ variable }) => !checks[variable.key]?.result)
    if (confirmed.length > 0) pass(confirmed)
  })
}

function Lamps({
  points,
  checks,
  liveValue,
}: {
  points: Point[]
  checks: Marks
  liveValue: ValueOf
}): ReactNode {
  const results = points.map(({ variable }) => checks[variable.key]?.result)
  return (
    <span className="row">
      <span className="asi-lamps" aria-hidden>
        {points.map(({ variable: { name, type }, isInput }) => {
          const value = liveValue(name)
          if (type !== 'bit') return <span key={name}>{value ?? '–'}</span>
          return (
            <i
              key={name}
              className={`${isInput ? 'input' : ''} ${value === undefined ? 'unknown' : value ? 'on' : ''}`}
            />
          )
        })}
      </span>
      <span className={results.includes('fail') ? 'flag alarm' : 'muted'}>
        {results.includes('fail')
          ? 'Fail'
          : `${results.filter((result) => result === 'pass').length}/${points.length}`}
      </span>
    </span>
  )
}
