import { budgetOf, MAX_DROP_VOLTS, USUAL_MILLIAMPS } from '@shared/asi/budget'
import type { PlannedBus } from '@shared/asi/buses'
import { checkBus } from '@shared/asi/rules'
import { type BusPlan, busSchema, CROSS_SECTIONS } from '@shared/asi/settings'
import { addressingList, entrySheet } from '@shared/asi/sheets'
import { formatFigure } from '@shared/format'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { EntrySheet } from '../../../app/EntrySheet'
import { Check } from '../../../ui/Check'
import { NumberField, SelectField } from '../../../ui/Field'
import { Findings } from '../../../ui/Findings'
import { Panel } from '../../../ui/Panel'
import { Facts } from '../../../ui/Table'
import { editBus } from '../asi-state'

export function SheetsStep({ bus }: { bus: PlannedBus }): ReactNode {
  const controller = useApp((app) => app.workspace.controller)
  const { cycleMs, longestMs, amps, assumed, maxMetres, dropVolts } = budgetOf(bus)
  const set = (changes: Partial<Omit<BusPlan, 'slaves'>>): Promise<boolean> =>
    editBus(bus, { kind: 'options', changes })
  const numberField = (label: string, key: 'supplyAmps' | 'cableMetres', help: string): ReactNode => (
    <NumberField
      label={label}
      value={bus[key]}
      check={(typed) => (busSchema.shape[key].safeParse(typed).success ? undefined : help)}
      onCommit={(typed) => set({ [key]: typed })}
    />
  )
  return (
    <>
      <div className="stack">
        <Panel title="Master mode" fixed>
          <Check
            label="Automatic addressing"
            checked={bus.autoAddressing}
            onChange={(autoAddressing) => set({ autoAddressing })}
          />
          <p className="muted fine">A blank slave takes the address of the one that is missing.</p>
          <Check
            label="Network down"
            checked={bus.startsOffline}
            onChange={(startsOffline) => set({ startsOffline })}
          />
          <p className="muted fine">
            The master starts Offline. TwidoSuite’s third option, “Data exchange activation”, is not
            available.
          </p>
        </Panel>
        <Panel title="Supply and cable" grow>
          <div className="fields">
            {numberField('Supply, A', 'supplyAmps', 'Give its rated current.')}
            {numberField('Cable, all branches, m', 'cableMetres', 'Give its length.')}
            <SelectField
              label="Cross-section"
              value={String(bus.crossSectionMm2)}
              options={CROSS_SECTIONS.map((each) => [String(each), `${each} mm²`])}
              onChange={(chosen) =>
                set({ crossSectionMm2: CROSS_SECTIONS.find((each) => String(each) === chosen) })
              }
            />
            <SelectField
              label="Repeaters"
              value={String(bus.repeaters)}
              options={['None', 'One', 'Two'].map((text, count) => [String(count), text])}
              onChange={(chosen) => set({ repeaters: Number(chosen) })}
            />
          </div>
          <Facts
            facts={[
              [
                'Current',
                `${amps.toFixed(2)} A${assumed > 0 ? `, taking ${USUAL_MILLIAMPS} mA for ${assumed} of the slaves` : ''}`,
              ],
              ['Length', `${bus.cableMetres} m of ${maxMetres} m`],
              ['Drop', `${dropVolts.toFixed(1)} V of ${MAX_DROP_VOLTS} V, with the load spread evenly`],
              [
                'Cycle',
                `${formatFigure(cycleMs)} ms${longestMs > cycleMs ? `, and ${formatFigure(longestMs)} ms for an A/B pair` : ''}`,
              ],
            ]}
          />
          <Findings findings={checkBus(bus)} />
        </Panel>
      </div>
      <div className="stack asi-sheets">
        <EntrySheet
          fileName={`asi-${bus.position}-entry-sheet.txt`}
          write={() => entrySheet(controller, bus)}
        />
        <EntrySheet
          title="Addressing list"
          note="Ferrule cannot give a slave its address. Take this along with the hand-held programmer."
          fileName={`asi-${bus.position}-addressing-list.txt`}
          write={() => addressingList(controller, bus)}
        />
      </div>
    </>
  )
}
