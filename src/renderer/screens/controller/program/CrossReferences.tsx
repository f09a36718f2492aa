import { parseAddress } from '@shared/address/address'
import type { Use } from '@shared/il/view/rungs'
import { errorOf } from '@shared/problem'
import { type ReactNode, useState } from 'react'
import { Button } from '../../../ui/Button'
import { SearchField } from '../../../ui/Field'
import { Empty, Panel } from '../../../ui/Panel'
import { TrendIcon } from '../../trends/ToTrends'
import type { SymbolOf } from '../use-program'

interface CrossReferencesProps {
  uses: ReadonlyMap<string, Use[]>
  symbolOf: SymbolOf
  subject?: string
  onPick(subject: string | undefined): void
  onGo(rung: number): void
}

const MAX_LISTED = 300

/** The program's objects, and for the one that is picked, every place that reads or writes it. */
export function CrossReferences({ uses, symbolOf, subject, onPick, onGo }: CrossReferencesProps): ReactNode {
  const [search, setSearch] = useState('')
  const nameOf = (key: string): string => symbolOf({ key })?.symbol || symbolOf({ key })?.comment || ''
  if (subject !== undefined) {
    const found = uses.get(subject) ?? []
    const back = (
      <div className="row">
        {errorOf(() => parseAddress(subject)) === undefined && <TrendIcon row={{ address: subject }} />}
        <Button small onClick={() => onPick(undefined)}>
          All objects
        </Button>
      </div>
    )
    return (
      <Panel title={`${subject} ${symbolOf({ key: subject })?.symbol ?? ''}`.trim()} aside={back}>
        <p className="muted">{symbolOf({ key: subject })?.comment}</p>
        <Choices
          label="Uses"
          choices={found.map(({ rung, line, text, writes }) => ({
            key: `${line} ${text}`,
            cells: [`Rung ${rung}`, text, writes ? 'writes' : 'reads'],
            choose: () => onGo(rung),
          }))}
        />
      </Panel>
    )
  }
  // A Twido's editor writes %I0.0.3 where the list has %I0.3.
  const wanted = search
    .trim()
    .toLowerCase()
    .replace(/^(%[iq]w?)0\.(?=\d+\.)/, '$1')
  const subjects = [...uses.keys()].filter((key) => `${key} ${nameOf(key)}`.toLowerCase().includes(wanted))
  subjects.sort(BY_ADDRESS.compare)
  return (
    <Panel title="Cross-references">
      <SearchField
        label="Find an object"
        placeholder="Address or symbol"
        value={search}
        onChange={setSearch}
      />
      {subjects.length === 0 && <Empty text="The program uses nothing of that name." />}
      <Choices
        label="Objects"
        choices={subjects.map((key) => ({
          key,
          cells: [key, nameOf(key), `${uses.get(key)?.length}×`],
          choose: () => onPick(key),
        }))}
      />
    </Panel>
  )
}

const BY_ADDRESS = new Intl.Collator('en', { numeric: true })

function Choices({
  label,
  choices,
}: {
  label: string
  choices: { key: string; cells: string[]; choose(): void }[]
}): ReactNode {
  return (
    <ul className="uses" aria-label={label}>
      {choices.slice(0, MAX_LISTED).map(({ key, cells: [first, second, third], choose }) => (
        <li key={key}>
          <button type="button" title={second} onClick={choose}>
            <span>{first}</span>
            <span>{second}</span>
            <span className="muted">{third}</span>
          </button>
        </li>
      ))}
      {choices.length > MAX_LISTED && <li className="muted">and {choices.length - MAX_LISTED} more</li>}
    </ul>
  )
}
