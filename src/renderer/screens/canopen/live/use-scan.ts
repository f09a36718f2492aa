import type { Way } from '@shared/api/canopen-live'
import { hasCode } from '@shared/problem'
import { useCallback, useEffect, useState } from 'react'
import { call, showFailure } from '../../../app/api'
import { useBringUp } from './live-state'

/** A scan ends when its step is left. An adapter stays silent until it is told to scan; the controller need not. */
export function useScan(way: Way): { isScanning: boolean; runScan(): Promise<void> } {
  const [isScanning, setScanning] = useState(false)
  const runScan = useCallback(async (): Promise<void> => {
    setScanning(true)
    try {
      const scan = await call('canopen.scan', way)
      if (useBringUp.getState().way === way) useBringUp.setState({ scan: { ...scan, atMs: Date.now() } })
    } catch (error) {
      if (!hasCode(error, 'cancelled')) showFailure(error)
    }
    setScanning(false)
  }, [way])
  useEffect(() => {
    if (way === 'agent' && !useBringUp.getState().scan) void runScan()
    return () => void call('canopen.stop', 'scan')
  }, [way, runScan])
  return { isScanning, runScan }
}
