import type { FitChoices } from '@shared/pid/fit/trim'
import type { ReactNode } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { mustBePositive, NumberField } from '../../../ui/Field'

/** Which rows are fitted. */
export function FitChoicesForm(): ReactNode {
  const choices = useApp((app) => app.fitChoices)
  const outliers = useApp((app) => app.model?.analysis.outliers ?? 0)
  const { fromSeconds, toSeconds } = choices
  const refit = (changed: FitChoices): void => void act('model.refit', { ...choices, ...changed })
  return (
    <div className="row toolbar fit-choices">
      <span className="muted" title="Or drag across the chart">
        Fit from
      </span>
      <NumberField
        bare
        label="Fit from (s)"
        value={fromSeconds}
        placeholder="start"
        check={(seconds = 0) => (seconds < 0 ? 'Give 0 or more.' : undefined)}
        onCommit={(seconds) => refit({ fromSeconds: seconds })}
      />
      <span className="muted">to</span>
      <NumberField
        bare
        label="Fit to (s)"
        value={toSeconds}
        placeholder="end"
        check={mustBePositive}
        onCommit={(seconds) => refit({ toSeconds: seconds })}
      />
      {fromSeconds || toSeconds ? (
        <Button small onClick={() => refit({ fromSeconds: undefined, toSeconds: undefined })}>
          Use it all
        </Button>
      ) : (
        <span className="muted">s, or drag</span>
      )}
      <span className="spacer" />
      <Check
        label={outliers > 0 ? `Drop outliers (${outliers})` : 'Drop outliers'}
        checked={choices.dropsOutliers ?? false}
        onChange={(dropsOutliers) => refit({ dropsOutliers })}
      />
      <Check
        label="May not start at rest"
        checked={choices.unsettled ?? false}
        onChange={(unsettled) => refit({ unsettled })}
      />
    </div>
  )
}
