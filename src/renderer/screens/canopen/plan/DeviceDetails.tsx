import { hexDigits } from '@shared/canopen/dictionary'
import { type PlannedNode, resolveNode } from '@shared/canopen/plan/network'
import { count } from '@shared/format'
import { Plus, Trash2 } from 'lucide-react'
import { type ReactNode, useMemo, useState } from 'react'
import { Button } from '../../../ui/Button'
import { ConfirmButton } from '../../../ui/ConfirmButton'
import { Notice } from '../../../ui/Notice'
import { Empty, Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { Facts, Table } from '../../../ui/Table'
import { editNetwork, useDescriptions } from './canopen-state'
import { forgetDevice, useCatalogue } from './catalogue-state'
import { DictionaryBrowser } from './DictionaryBrowser'

type View = 'about' | 'dictionary' | 'warnings'

/** A device of the catalogue, as it would be at node id 1. */
export function DeviceDetails({ id }: { id: string }): ReactNode {
  const stored = useDescriptions((known) => known[id])
  const listed = useCatalogue((state) => state.entries?.find((entry) => entry.id === id))
  const encodingDoubt = useCatalogue((state) => state.encodingDoubts[id])
  const [view, setView] = useState<View>('about')
  const device = useMemo(
    () =>
      stored && resolveNode([stored], { id: 1, name: '', description: id, supervision: 'none', pdos: [] }),
    [stored, id],
  )
  const warnings = device?.description.warnings ?? []
  const views = { about: 'About', dictionary: 'Dictionary', warnings: count(warnings.length, 'warning') }
  return (
    <Panel
      title={listed?.productName ?? 'Device'}
      grow
      aside={<Segments label="Of the device" options={views} value={view} onChange={setView} />}
    >
      {!device && <Empty text="Its file is damaged. Remove it, and import it again." />}
      {device && view === 'about' && <Facts facts={factsOf(device)} />}
      {device && view === 'dictionary' && <DictionaryBrowser device={device} />}
      {view !== 'dictionary' && encodingDoubt && <Notice tone="info">{encodingDoubt}</Notice>}
      {device && view === 'warnings' && warnings.length === 0 && (
        <Empty text="The file was read without a doubt." />
      )}
      {view === 'warnings' && warnings.length > 0 && (
        <div className="canopen-scroll canopen-warnings">
          <Table
            label="Warnings"
            rows={warnings}
            columns={[
              { title: 'Line', numeric: true, width: 50, cell: ({ line }) => line },
              { title: 'What Ferrule made of it', cell: ({ message }) => message },
            ]}
          />
        </div>
      )}
      {view === 'about' && (
        <div className="row canopen-foot">
          <Button
            Icon={Plus}
            disabled={!device}
            onClick={() => editNetwork({ kind: 'add-node', description: id })}
          >
            Add to the network
          </Button>
          {!listed?.isUsed && (
            <ConfirmButton
              tone="quiet"
              Icon={Trash2}
              question={`Remove ${listed?.fileName} from the catalogue?`}
              effect="Projects that use it keep their own copy. Your original file is not touched."
              answer="Remove"
              onConfirm={() => forgetDevice(id)}
            >
              Remove from the catalogue
            </ConfirmButton>
          )}
        </div>
      )}
    </Panel>
  )
}

function factsOf({ description, dictionary, pdos }: PlannedNode): [string, ReactNode][] {
  const { device, fileName, indexes, moduleKinds } = description
  const named = (name: string | undefined, number: number | undefined): string =>
    [name, number !== undefined && `0x${hexDigits(number, 8)}`].filter(Boolean).join(', ')
  const sent = pdos.filter(({ direction }) => direction === 'tpdo').length
  return [
    ['Maker', named(device.vendorName, device.vendorNumber)],
    ['Product', named(device.productName, device.productNumber)],
    ['File', fileName],
    ['Dictionary', `${count(indexes.size, 'object')}, ${dictionary.entries.length} with their sub-indexes`],
    ['PDOs', `Sends ${sent}, receives ${pdos.length - sent}`],
    ['Bit rates', device.bitRatesKbit.length > 0 ? `${device.bitRatesKbit.join(', ')} kbit/s` : undefined],
    ['Modules', moduleKinds.length > 0 ? count(moduleKinds.length, 'kind') : undefined],
  ]
}
