import type { Way } from '@shared/api/canopen-live'
import type { DownloadOptions } from '@shared/canopen/bring-up'
import { FerruleError, toProblem } from '@shared/problem'
import { call, showFailure } from '../../../app/api'
import { requestArming } from '../../../app/arming'
import { useShell } from '../../../app/shell-state'
import { useCanopen } from '../plan/canopen-state'
import { type DownloadState, noteChange, useBringUp } from './live-state'

/** Its outcome is kept with the node, so that leaving the step loses nothing. */
export async function download(way: Way, nodeId: number, options: DownloadOptions): Promise<void> {
  if (!(await requestArming(`change node ${nodeId}’s mapping`))) return
  useShell.setState({ problem: null })
  setDownload(nodeId, { phase: 'running' })
  const ending = await call('canopen.download', { way, nodeId, options }).then(
    (result) => ({ phase: 'ended' as const, result, options }),
    (error) => ({ phase: 'refused' as const, problem: toProblem(error), options }),
  )
  setDownload(nodeId, ending)
  noteChange()

  const problem = ending.phase === 'ended' ? ending.result.problem : ending.problem
  const { step, node = nodeId } = useCanopen.getState()
  const isInView = useShell.getState().screen === 'canopen' && step === 'node' && node === nodeId
  if (problem && !isInView) showFailure(FerruleError.from(problem))
}

export function setDownload(nodeId: number, state: DownloadState | undefined): void {
  useBringUp.setState(({ downloads }) => ({ downloads: { ...downloads, [nodeId]: state } }))
}
