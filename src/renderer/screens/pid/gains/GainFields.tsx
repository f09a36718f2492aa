import { isFragile, UNSTABLE_GAINS } from '@shared/pid/gains/compare'
import { skipsSamples } from '@shared/pid/gains/optimise'
import { MS_RANGE } from '@shared/pid/gains/propose'
import { readTypedGains } from '@shared/pid/gains/typed-gains'
import type { GainFormat } from '@shared/pid/law/gain-format'
import { TERMS, type Term } from '@shared/pid/law/tuning'
import { shownGain } from '@shared/pid/settings/describe'
import type { ReactNode } from 'react'
import { InputField } from '../../../ui/Field'
import { Notice } from '../../../ui/Notice'
import { gainTitle } from '../units'
import { useWizard } from '../wizard-state'
import { useChosen } from './chosen'

/** The chosen gains. Typing over them makes a row of the user's own. */
export function GainFields({ format }: { format: GainFormat }): ReactNode {
  const chosen = useChosen()
  const typed = useWizard((wizard) => (wizard.chosenId === 'typed' ? wizard.typed : null))
  const textOf = (term: Term): string => (chosen ? String(shownGain(format, term, chosen.words[term])) : '')
  const texts = typed ?? { kp: textOf('kp'), ti: textOf('ti'), td: textOf('td') }
  const errors = typed ? readTypedGains(format, typed).errors : {}
  return (
    <>
      <h3>
        {chosen?.name ?? 'By hand'} <span className="muted fine">type to try your own</span>
      </h3>
      <div className="fields three gain-fields">
        {TERMS.map((term) => (
          <InputField
            key={term}
            label={gainTitle(format, term)}
            value={texts[term]}
            error={errors[term]}
            onChange={(text) => useWizard.setState({ chosenId: 'typed', typed: { ...texts, [term]: text } })}
          />
        ))}
      </div>
      {chosen && !chosen.prediction.stable && (
        <Notice tone="alarm">{UNSTABLE_GAINS.title} Ferrule will not write them.</Notice>
      )}
      {chosen?.prediction.stable && isFragile(chosen.prediction.ms) && (
        <Notice tone="warning">
          With Ms above {MS_RANGE.max}, a small change in the process can make this loop oscillate.
        </Notice>
      )}
      {chosen && chosen.words.td > 0 && skipsSamples(format, chosen.prediction.tuning.ts) && (
        <Notice tone="warning">
          The PWM’s pulses turn this derivative’s noise into wander, which the prediction does not show.
        </Notice>
      )}
      {chosen?.isAltered && (
        <Notice tone="info">
          The rule’s own gains do not fit this law’s words. These are the nearest that do.
        </Notice>
      )}
    </>
  )
}
