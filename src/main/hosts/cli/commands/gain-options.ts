import { GOALS } from '@shared/pid/gains/optimise'
import { MS_RANGE, type Preference } from '@shared/pid/gains/propose'
import { LAW_IDS, type LawId } from '@shared/pid/law/laws'
import type { Structure } from '@shared/pid/law/tuning'
import { type Command, Option } from 'commander'
import { numberFrom } from '../options'

export interface GainOptions extends Pick<Preference, 'ms' | 'goal'> {
  pi?: boolean
  pOnly?: boolean
  law?: LawId
}

export function withGainOptions(command: Command): Command {
  return command
    .option(
      '--ms <peak>',
      'from gentle (1.2) to fast (2)',
      numberFrom(MS_RANGE.min, MS_RANGE.max),
      MS_RANGE.usual,
    )
    .option('--pi', 'use no derivative action')
    .addOption(new Option('--p-only', 'use proportional action alone').conflicts('pi'))
    .addOption(
      new Option('--goal <goal>', 'reject loads, or follow the setpoint without overshoot')
        .choices(GOALS)
        .default('load'),
    )
    .addOption(
      new Option('--law <law>', 'the PID’s law, whose words the gains are given in').choices(LAW_IDS),
    )
}

export function preferenceFrom({ ms, goal, pi, pOnly }: GainOptions, usual: Structure = 'PID'): Preference {
  return { ms, goal, structure: pOnly ? 'P' : pi ? 'PI' : usual }
}
