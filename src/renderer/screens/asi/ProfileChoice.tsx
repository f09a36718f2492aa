import { describeChannels, parseProfile, type SlaveProfile } from '@shared/asi/profile'
import { type ReactNode, useState } from 'react'
import { Button } from '../../ui/Button'
import { Dialog } from '../../ui/Dialog'
import { InputField, SelectField } from '../../ui/Field'
import { useCatalogue } from './asi-state'

export const PROFILE_HELP = 'Give the IO, ID, ID1 and ID2 codes, as 7.F.F.F or S-7.A.E.'

interface KindFieldProps {
  profile: SlaveProfile | undefined
  onChange(profile: SlaveProfile): void
}

/** A profile by its name in the catalogue. */
export function KindField({ profile, onChange }: KindFieldProps): ReactNode {
  const kinds = new Map(useCatalogue().map((entry) => [entry.profile, entry.title]))
  const other: [string, string] = [
    profile ?? '',
    profile ? `Other: ${describeChannels(profile)}` : 'Choose one',
  ]
  return (
    <SelectField
      label="Kind"
      value={profile ?? ''}
      options={profile && kinds.has(profile) ? [...kinds] : [other, ...kinds]}
      onChange={onChange}
    />
  )
}

interface ProfileDialogProps {
  title: string
  description: string
  answer: string
  initial?: SlaveProfile
  /** Further fields. */
  children?: ReactNode
  /** A further button. */
  alternative?: ReactNode
  refusalOf(profile: SlaveProfile): string | undefined
  onSubmit(profile: SlaveProfile): void
  onCancel(): void
}

/** Asks for a profile, from the catalogue or by its codes. */
export function ProfileDialog({
  answer,
  initial = '',
  children,
  alternative,
  refusalOf,
  onSubmit,
  ...dialog
}: ProfileDialogProps): ReactNode {
  const [typed, setTyped] = useState(initial)
  const profile = parseProfile(typed)
  const refusal = profile && refusalOf(profile)
  return (
    <Dialog
      {...dialog}
      onSubmit={() => profile && !refusal && onSubmit(profile)}
      submit={
        <>
          {alternative}
          <Button type="submit" tone="primary" disabled={!profile || refusal !== undefined}>
            {answer}
          </Button>
        </>
      }
    >
      <div className="fields three">
        <div className="field wide">
          <KindField profile={profile} onChange={setTyped} />
        </div>
        <InputField label="Profile" placeholder="7.F.F.F" value={typed} onChange={setTyped} />
        {children}
      </div>
      <p className={refusal ? 'field-error' : 'muted fine'}>
        {refusal ?? (profile ? `${profile}: ${describeChannels(profile)}.` : PROFILE_HELP)}
      </p>
    </Dialog>
  )
}
