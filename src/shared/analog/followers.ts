import { WORD_RANGE } from '../address/values'
import { RAW_COUNTS, type Scale, toCounts, toUnits } from '../format'
import { parseVariable } from '../il/variable'
import { clamp } from '../numbers'
import { type Finding, warning } from '../project/finding'
import type { Loop } from '../project/loop'
import type { Controller, Project } from '../project/project'
import { type Addressed, followRows, type RowSections } from '../project/rows'
import { type UsedChannel, usedChannelsOf } from './channels'
import { along, shareIn } from './conversion'

/** A loop that measures this channel. One that did already keeps its abort limits. */
export function fedBy(loop: Loop, channel: UsedChannel): Loop {
  const { name, conversion } = channel
  const { scale, counts, used } = conversion
  const countsOf = (signal: number): number =>
    clamp(Math.round(conversion.countsFor(signal)), WORD_RANGE.min, WORD_RANGE.max)
  return {
    ...loop,
    addresses: { ...loop.addresses, pv: name },
    measurement: { ...scale, ...counts },
    limits: names(loop.addresses.pv, channel)
      ? loop.limits
      : { min: countsOf(used.min), max: countsOf(used.max) },
  }
}

/** The loops, watch rows and pens that had a channel's scale take its new one. Gives only the sections that change. */
export function followChannels(
  project: Project,
  before: Controller,
  after: Controller,
): RowSections & { loops?: Loop[] } {
  const present = usedChannelsOf(after)
  const changes = usedChannelsOf(before).flatMap((old) => {
    const now = present.find(({ key }) => key === old.key)
    return now && !isSameScale(old.conversion.scale, now.conversion.scale) ? [{ old, now }] : []
  })
  const changeOf = (address: string, scale: Scale | undefined): (typeof changes)[number] | undefined =>
    changes.find(({ old }) => names(address, old) && isSameScale(scale, old.conversion.scale))
  const followLoop = (loop: Loop): Loop => {
    const change = loop.controller === before.id && changeOf(loop.addresses.pv, loop.measurement)
    return change && change.now.conversion.scale.perCount > 0 ? rescaled(loop, change.old, change.now) : loop
  }
  const followRow = <Row extends Addressed>(row: Row): Row => {
    const change = changeOf(row.address, row.scale)
    return change ? { ...row, scale: change.now.conversion.scale } : row
  }
  const loops = project.loops.map(followLoop)
  return {
    ...(loops.some((loop, at) => loop !== project.loops[at]) && { loops }),
    ...followRows(project, before.id, (rows) => rows.map(followRow)),
  }
}

/** Loops that show a channel's counts as another value than the channel does. */
export function checkFollowers(loops: readonly Loop[], controller: Controller): Finding[] {
  const channels = usedChannelsOf(controller)
  return loops.flatMap(({ name, controller: id, addresses, measurement }) => {
    const channel = id === controller.id && channels.find((each) => names(addresses.pv, each))
    if (!channel || channel.conversion.isRaw) return []
    if ([RAW_COUNTS, channel.conversion.scale].some((scale) => isSameScale(measurement, scale))) return []
    return warning(channel.name, `${name} scales it another way. Send it there from the wizard’s last step.`)
  })
}

/** An abort limit keeps its value while the unit stays and the range holds it, and otherwise its place in the range. */
function rescaled(loop: Loop, { conversion: old }: UsedChannel, channel: UsedChannel): Loop {
  const { scale, counts } = channel.conversion
  const carried = (convert: (limit: number) => number): Loop['limits'] => ({
    min: clamp(convert(loop.limits.min), counts.min, counts.max),
    max: clamp(convert(loop.limits.max), counts.min, counts.max),
  })
  const byValue = carried((limit) => toCounts(toUnits(limit, old.scale), scale))
  const byPlace = carried((limit) => Math.round(along(counts, shareIn(old.counts, limit))))
  const candidates = scale.unit === old.scale.unit ? [byValue, byPlace] : [byPlace]
  return { ...fedBy(loop, channel), limits: candidates.find(({ min, max }) => min < max) ?? counts }
}

function names(address: string, { key }: UsedChannel): boolean {
  return (parseVariable(address)?.key ?? address.toUpperCase()) === key
}

function isSameScale(one: Scale | undefined, other: Scale): boolean {
  return one?.unit === other.unit && one.perCount === other.perCount && one.offset === other.offset
}
