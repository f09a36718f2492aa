import { type Range, rangeOf } from '@shared/numbers'
import { around } from '@shared/trend/view'
import { type ReactNode, useState } from 'react'
import { SelectField } from '../../ui/Field'
import { mainExtentOf, useView, viewOf } from './view-state'

/** A choice of the time that a dialog acts on, as things stood when it opened. */
export function useStretch(): { time: Range | undefined; field: ReactNode } {
  const [offered] = useState(stretchesNow)
  const [chosen, choose] = useState(0)
  const field = (
    <SelectField
      wide
      label="Time"
      value={String(chosen)}
      options={offered.map(({ name }, at) => [String(at), name])}
      onChange={(at) => choose(Number(at))}
    />
  )
  return { time: offered.at(chosen)?.time, field }
}

/** The likeliest first. */
function stretchesNow(): { name: string; time: Range }[] {
  const state = useView.getState()
  const { cursors } = state
  const extent = mainExtentOf(state)
  return [
    { name: 'Between the cursors', time: cursors && cursors[0] !== cursors[1] ? rangeOf(cursors) : null },
    { name: 'What is shown', time: viewOf(state) },
    { name: 'All of it', time: extent && around(extent) },
  ].flatMap(({ name, time }) => (time ? { name, time } : []))
}
