import { LAW_IDS, LAWS, type LawId, lawOf } from '@shared/pid/law/laws'
import { withLaw } from '@shared/pid/settings/new-loop'
import { roleName, rolesOf } from '@shared/pid/settings/roles'
import { settingText } from '@shared/pid/settings/setting-text'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Dialog } from '../../../ui/Dialog'
import { SelectField } from '../../../ui/Field'

/** Asks first where the other law would lose some of the settings. */
export function LawChoice(): ReactNode {
  const loop = useApp((app) => app.workspace.loop)
  const isBusy = useApp((app) => app.job !== null)
  const [wanted, setWanted] = useState<LawId | null>(null)
  const lostWith = (law: LawId): string[] =>
    rolesOf(loop)
      .filter((role) => !['', settingText(withLaw(loop, law), role)].includes(settingText(loop, role)))
      .map((role) => roleName(loop, role))
  const change = (law: LawId): void => {
    setWanted(null)
    void act('loop.save', withLaw(loop, law))
  }
  return (
    <div className="row">
      <span className="muted fixed">{lawOf(loop).formula}</span>
      <SelectField
        bare
        label="Law"
        value={loop.law ?? 'twido'}
        disabled={isBusy}
        options={LAW_IDS.map((id) => [id, LAWS[id].title])}
        onChange={(law) => (lostWith(law as LawId).length > 0 ? setWanted : change)(law as LawId)}
      />
      {wanted && (
        <Dialog
          title={`Change the law to ${LAWS[wanted].title}?`}
          description={`These settings do not carry over: ${lostWith(wanted).join(', ')}. Undo brings them back.`}
          onCancel={() => setWanted(null)}
          onSubmit={() => change(wanted)}
          submit={
            <Button type="submit" tone="primary">
              Change the law
            </Button>
          }
        />
      )}
    </div>
  )
}
