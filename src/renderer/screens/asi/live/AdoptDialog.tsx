import { partnerOf, type SlaveAddress } from '@shared/asi/address'
import type { PlannedBus } from '@shared/asi/buses'
import { isExtended } from '@shared/asi/profile'
import { refusalOf } from '@shared/asi/rules'
import { type ReactNode, useState } from 'react'
import { Button } from '../../../ui/Button'
import { place, useCatalogue } from '../asi-state'
import { ProfileDialog } from '../ProfileChoice'

interface AdoptDialogProps {
  bus: PlannedBus
  addresses: SlaveAddress[]
  detected: SlaveAddress[]
  onClose(): void
}

/** Puts found slaves into the plan, one at a time. Each starts from the profile of the one before. */
export function AdoptDialog({ bus, addresses, detected, onClose }: AdoptDialogProps): ReactNode {
  const catalogue = useCatalogue()
  const [at, setAt] = useState(0)
  const address = addresses[at]
  const goOn = (): void => (at + 1 < addresses.length ? setAt(at + 1) : onClose())
  const adopt = async (profile: string): Promise<void> => {
    const name = catalogue.find((entry) => entry.profile === profile)?.name ?? 'SLAVE'
    if (await place(bus, address, { name, profile })) goOn()
  }
  const refusalFor = (profile: string): string | undefined => {
    const partner = partnerOf(address)
    if (detected.includes(partner) && !isExtended(profile))
      return `${partner} answers too, so this is an extended slave, with ID code A.`
    return refusalOf(
      { address, profile },
      bus.slaves.filter((slave) => slave.address !== address),
    )
  }
  return (
    <ProfileDialog
      title={`Adopt slave ${address}${addresses.length > 1 ? ` (${at + 1} of ${addresses.length})` : ''}`}
      description="ASI_CMD cannot read a profile. Take it from the slave’s label, or from the hand-held programmer."
      answer="Adopt it"
      alternative={addresses.length > 1 && <Button onClick={goOn}>Skip</Button>}
      refusalOf={refusalFor}
      onSubmit={adopt}
      onCancel={onClose}
    />
  )
}
