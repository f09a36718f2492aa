import { errorOf } from '@shared/problem'
import { Download, Printer } from 'lucide-react'
import type { ReactNode } from 'react'
import { Button } from '../ui/Button'
import { Empty, Panel } from '../ui/Panel'
import { printText } from './print'
import { saveFile } from './save-file'

interface EntrySheetProps {
  fileName: string
  title?: string
  note?: string
  /** Throws while the sheet cannot be made. */
  write(): string
}

/** What to type into the vendor's tool, which alone can configure the controller. */
export function EntrySheet({
  fileName,
  title = 'Entry sheet',
  note = 'Only the vendor’s tool can put these settings into the controller.',
  write,
}: EntrySheetProps): ReactNode {
  const text = errorOf(write) === undefined ? write() : undefined
  const tools = (
    <div className="row">
      <Button small Icon={Printer} disabled={!text} onClick={() => text && printText(text)}>
        Print
      </Button>
      <Button small Icon={Download} disabled={!text} onClick={() => text && saveFile(fileName, text)}>
        Save the sheet
      </Button>
    </div>
  )
  return (
    <Panel title={title} aside={tools}>
      <p className="muted">{note}</p>
      {text ? (
        <pre className="mono sheet">{text}</pre>
      ) : (
        <Empty text="The sheet appears once the settings pass their checks." />
      )}
    </Panel>
  )
}
