import { Cable, Unplug } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'

/** The CAN adapter's part of the status bar. */
export function AdapterStatus(): ReactNode {
  const adapter = useApp((app) => app.canAdapter)
  if (!adapter) return null
  const { path, bitRate, isOpen, isPassive, isSimulated } = adapter
  if (!isOpen)
    return (
      <span className="status alarm" title={path}>
        <Unplug size={15} /> CAN adapter lost
      </span>
    )
  return (
    <span className="status" title={path}>
      <Cable size={15} /> CAN {bitRate / 1000} kbit/s
      {isPassive && ', listening'}
      {!isSimulated && <span className="link-name">{path}</span>}
    </span>
  )
}
