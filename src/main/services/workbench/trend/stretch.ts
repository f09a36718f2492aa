import type { LogChoices } from '@shared/log/log-choices'
import type { Range } from '@shared/numbers'
import { toWorking } from '@shared/pid/settings/scales'
import { UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { Recording } from '@shared/trend/file/recording'
import { summarise } from '@shared/trend/measure'
import { formatMoment } from '@shared/trend/moments'
import type { RecordedPen } from '@shared/trend/pens'
import { rowsWithin, sampleBeside } from '@shared/trend/walk'
import type { LogSource } from '../model-service'

const MAX_SAMPLES = 200_000

/**
 * Two pens over a stretch of time, as a log for the tuner. Where they are the loop's own addresses, it is in the
 * loop's counts. Otherwise it is in raw values, and the wizard asks how they convert.
 */
export function stretchAsLog(
  recording: Recording,
  { output, pv }: { output: RecordedPen; pv: RecordedPen },
  time: Range,
  { loop, isOwnSource }: { loop: Loop; isOwnSource(source: string): boolean },
): { source: LogSource; choices: LogChoices } {
  if (output.channel === pv.channel)
    throw new UsageError('The output and the measurement are the same pen.', 'Choose two pens.')
  const { count } = summarise(recording, time).of(pv.channel)
  if (count < 2) throw new UsageError(`${pv.name} has no samples in that time.`, 'Choose a longer time.')
  if (count > MAX_SAMPLES)
    throw new UsageError(
      `That time holds ${count} samples, and the tuner takes ${MAX_SAMPLES}.`,
      'Put the cursors around one change of the output and its response.',
    )

  const isLoops = ({ address, source }: RecordedPen, role: 'output' | 'pv'): boolean =>
    address === loop.addresses[role] && isOwnSource(source)
  const isInCounts = isLoops(output, 'output') && isLoops(pv, 'pv')
  const cell = (role: 'output' | 'pv', raw: number): string => {
    if (Number.isNaN(raw)) return ''
    return String(isInCounts ? toWorking(loop, null, role, raw) : raw)
  }
  const lines = ['time [s],output,measurement']
  let held = sampleBeside(recording, output.channel, time.min, 'before')?.value ?? Number.NaN
  for (const { seconds, channels, values } of rowsWithin(recording, time)) {
    held = values[channels.indexOf(output.channel)] ?? held
    const measured: number | undefined = values[channels.indexOf(pv.channel)]
    if (measured !== undefined)
      lines.push(`${(seconds - time.min).toFixed(6)},${cell('output', held)},${cell('pv', measured)}`)
  }
  const name = `${pv.name} from ${formatMoment(time.min)}`
  return {
    source: { name, text: lines.join('\n'), isSimulated: pv.isSimulated, isInCounts },
    choices: {
      time: '1',
      output: '2',
      pv: '3',
      decimalMark: '.',
      ...(isInCounts && { outputCounts: 1, pvCounts: 1 }),
    },
  }
}
