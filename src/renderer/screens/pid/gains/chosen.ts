import type { GainChoice } from '@shared/api/pid'
import { type Contender, chooseContender } from '@shared/pid/gains/compare'
import type { Proposal } from '@shared/pid/gains/propose'
import { readTypedGains } from '@shared/pid/gains/typed-gains'
import type { Term } from '@shared/pid/law/tuning'
import { useMemo } from 'react'
import { useApp } from '../../../app/api'
import { useWizard } from '../wizard-state'

type Typed = Record<Term, string> | null

/** Judging gains takes a simulation, and several parts of the screen ask for the same ones. */
let judged: { proposal: Proposal; typed: Typed; contender: Contender | null } | undefined

/** The gains typed by hand, judged on the model. Null if there are none, or they are not valid. */
export function useTypedContender(): Contender | null {
  const proposal = useApp((app) => app.proposal)
  const typed = useWizard((wizard) => wizard.typed)
  if (!proposal || !typed) return null
  if (judged?.proposal !== proposal || judged.typed !== typed) {
    const { words } = readTypedGains(proposal.ground.format, typed)
    judged = { proposal, typed, contender: words ? chooseContender(proposal, { id: 'typed', words }) : null }
  }
  return judged.contender
}

/** Once other gains have been written, those that the loop was found with are no longer the present ones. */
export function useContenders(): Contender[] {
  const contenders = useApp((app) => app.proposal?.contenders)
  const isApplied = useApp((app) => app.applied !== null)
  return useMemo(
    () =>
      (contenders ?? []).map((each) =>
        isApplied && each.id === 'present' ? { ...each, name: 'Original' } : each,
      ),
    [contenders, isApplied],
  )
}

/** The row of the comparison that Apply would write. */
export function useChosen(): Contender | null {
  const contenders = useContenders()
  const id = useWizard((wizard) => wizard.chosenId)
  const typed = useTypedContender()
  return id === 'typed' ? typed : (contenders.find((contender) => contender.id === id) ?? null)
}

export function choiceOf({ id, words }: Contender): GainChoice {
  return id === 'typed' ? { id, words } : { id }
}
