import type { CatalogueEntry } from '@shared/api/canopen-catalogue'
import { MAX_EDS_BYTES } from '@shared/canopen/eds/description'
import { checkSize } from '@shared/file-size'
import { type Problem, toProblem } from '@shared/problem'
import { useEffect } from 'react'
import { create } from 'zustand'
import { act, call, showFailure } from '../../../app/api'
import { base64Of } from '../../../app/FilePicker'
import { fetchDescription, goToStep, useCanopen } from './canopen-state'

interface CatalogueState {
  entries?: CatalogueEntry[]
  /** The name of the file that is being read. */
  reading?: string
  /** Of the last import. */
  outcome?: { added: number; known: number; refused: Problem[] }
  /** By description: what its import had to say of its letters. */
  encodingDoubts: Record<string, string | undefined>
  isDroppingFiles: boolean
}

export const useCatalogue = create<CatalogueState>(() => ({ encodingDoubts: {}, isDroppingFiles: false }))

export async function refreshCatalogue(): Promise<void> {
  await call('catalogue.list').then((entries) => useCatalogue.setState({ entries }), showFailure)
}

export async function showDevice(device: string): Promise<void> {
  await fetchDescription(device)
  useCanopen.setState({ device })
}

export async function forgetDevice(id: string): Promise<void> {
  if (await act('catalogue.remove', id)) useCanopen.setState({ device: undefined })
  await refreshCatalogue()
}

/** A file that is refused does not hold the others up. */
export async function importFiles(files: readonly File[]): Promise<void> {
  const outcome = { added: 0, known: 0, refused: [] as Problem[] }
  let last: string | undefined
  for (const file of files) {
    useCatalogue.setState({ reading: file.name, outcome: undefined })
    try {
      checkSize(file.name, file.size, MAX_EDS_BYTES)
      const base64 = await base64Of(file)
      const { id, isNew, encodingDoubt } = await call('catalogue.import', { name: file.name, base64 })
      useCatalogue.setState(({ encodingDoubts }) => ({
        encodingDoubts: { ...encodingDoubts, [id]: encodingDoubt },
      }))
      outcome[isNew ? 'added' : 'known']++
      last = id
    } catch (error) {
      outcome.refused.push(error instanceof DOMException ? unreadable(file) : toProblem(error))
    }
  }
  await refreshCatalogue()
  useCatalogue.setState({ reading: undefined, outcome })
  if (last) await showDevice(last)
}

/** While the wizard is open, files may be dropped anywhere on the window. */
export function useFileDrop(): void {
  useEffect(() => {
    const follow = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return
      event.preventDefault()
      useCatalogue.setState({ isDroppingFiles: event.type === 'dragover' })
      if (event.type !== 'drop') return
      goToStep('network')
      void importFiles([...event.dataTransfer.files])
    }
    const types = ['dragover', 'dragleave', 'drop'] as const
    for (const type of types) window.addEventListener(type, follow)
    return () => {
      for (const type of types) window.removeEventListener(type, follow)
    }
  }, [])
}

function unreadable({ name }: File): Problem {
  return {
    code: 'unreadable-file',
    title: `Cannot read ${name}.`,
    remedy: 'If it is a folder, drop the files that are in it.',
  }
}
