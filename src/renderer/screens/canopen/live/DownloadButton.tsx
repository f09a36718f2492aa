import type { BusLook } from '@shared/api/canopen-live'
import type { MappingCheck } from '@shared/canopen/bring-up'
import { pdoName } from '@shared/canopen/pdo'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { ArrowDownToLine } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { Dialog } from '../../../ui/Dialog'
import { Notice } from '../../../ui/Notice'
import { download } from './download'
import { hasMaster } from './live-state'
import { canStore } from './StoreButton'

interface DownloadProps {
  look: BusLook
  node: PlannedNode
}

export function DownloadButton({ check, ...props }: DownloadProps & { check?: MappingCheck }): ReactNode {
  const isBusy = useApp((app) => app.job !== null)
  const [pdos, setPdos] = useState<string[]>()
  return (
    <>
      <Button
        tone="primary"
        Icon={ArrowDownToLine}
        disabled={isBusy || !check?.differences.length}
        onClick={() => setPdos([...new Set(check?.differences.map(pdoName))])}
      >
        Download the mapping…
      </Button>
      {pdos && <DownloadDialog {...props} pdos={pdos} onClose={() => setPdos(undefined)} />}
    </>
  )
}

function DownloadDialog({
  look,
  node,
  pdos,
  onClose,
}: DownloadProps & { pdos: string[]; onClose(): void }): ReactNode {
  const isMastered = hasMaster(look)
  const [store, setStore] = useState(false)
  const [restart, setRestart] = useState(!isMastered)
  const submit = (): void => {
    onClose()
    void download(look.way, node.id, { store, restart })
  }
  return (
    <Dialog
      title={`Download the mapping to node ${node.id}?`}
      description={`This changes ${pdos.join(', ')} of ${node.name}. The node is pre-operational meanwhile, so its outputs drop or freeze. Each write is read back, and if one fails the old mapping is put back.`}
      onCancel={onClose}
      onSubmit={submit}
      submit={
        <Button type="submit" tone="primary">
          Download it
        </Button>
      }
    >
      {canStore(node) && (
        <Check label="Store it in the node, to outlast a power cut" checked={store} onChange={setStore} />
      )}
      <Check label="Start the node again afterwards" checked={restart} onChange={setRestart} />
      {isMastered && (
        <Notice tone={restart ? 'warning' : 'info'}>
          {restart
            ? 'The master still uses its own layout of these PDOs, so values may land in the wrong objects. Start the node only if the two agree.'
            : 'The master applies its own stored mapping when it restarts. To last, the change must also go into the controller’s configuration.'}
        </Notice>
      )}
    </Dialog>
  )
}
