import type { Way } from '@shared/api/canopen-live'
import type { ObjectReading } from '@shared/canopen/bring-up'
import {
  DATA_TYPES,
  DOMAIN,
  dataTypeOf,
  formatValue,
  parseOctets,
  parseValue,
} from '@shared/canopen/data-types'
import {
  type Entry,
  formatObject,
  isReadable,
  isWritable,
  type ObjectAddress,
  titleOf,
} from '@shared/canopen/dictionary'
import { pdoAt } from '@shared/canopen/pdo'
import { isProfileOutput } from '@shared/canopen/plan/mapping-rules'
import type { PlannedNode } from '@shared/canopen/plan/network'
import { parseObjectAddress } from '@shared/canopen/protocol/object-text'
import { errorOf, type Problem, toProblem } from '@shared/problem'
import { type FormEvent, type ReactNode, useCallback, useState } from 'react'
import { call, useApp } from '../../../app/api'
import { requestArming } from '../../../app/arming'
import { Button } from '../../../ui/Button'
import { Dialog } from '../../../ui/Dialog'
import { InputField, SelectField, TextField } from '../../../ui/Field'
import { Empty } from '../../../ui/Panel'
import { DictionaryBrowser } from '../plan/DictionaryBrowser'
import { noteChange } from './live-state'
import { ProblemNotice, ReadAgain } from './parts'
import { useAnswer } from './use-answer'

interface NodeProps {
  way: Way
  nodeId: number
}

const AS_DESCRIBED = ''

/** Reads and edits any object: one of the dictionary's, or one that is typed. */
export function ObjectsView({ way, nodeId, node }: NodeProps & { node: PlannedNode | undefined }): ReactNode {
  const [chosen, setChosen] = useState<ObjectAddress & { dataType?: number }>()
  const choose = useCallback(({ index, subIndex }: ObjectAddress) => setChosen({ index, subIndex }), [])
  const entry = chosen && node?.dictionary.find(chosen.index, chosen.subIndex)
  const types = DATA_TYPES.map(({ code, name }): [string, string] => [String(code), name])
  return (
    <>
      {node ? (
        <DictionaryBrowser device={node} onSelect={choose} />
      ) : (
        <Empty text="This node is not in the plan, so there is no dictionary to browse. Type an object below." />
      )}
      <section className="canopen-object" aria-label="Object">
        <div className="canopen-object-fields">
          <TextField
            label="Object"
            placeholder="1018:01"
            value={chosen ? formatObject(chosen) : ''}
            check={(text) => (text === '' ? undefined : errorOf(() => parseObjectAddress(text)))}
            onCommit={(text) => setChosen(text === '' ? undefined : parseObjectAddress(text))}
          />
          <SelectField
            label="Type"
            disabled={!chosen}
            value={String(chosen?.dataType ?? AS_DESCRIBED)}
            options={[
              [AS_DESCRIBED, entry ? `${dataTypeOf(entry.dataType).name} (file)` : 'By its length'],
              ...types,
            ]}
            onChange={(code) => chosen && setChosen({ ...chosen, dataType: Number(code) || undefined })}
          />
        </div>
        {chosen ? (
          <ObjectEditor key={JSON.stringify(chosen)} way={way} nodeId={nodeId} entry={entry} {...chosen} />
        ) : (
          <p className="muted">Choose an object to read it from the node. Reading changes nothing.</p>
        )}
      </section>
    </>
  )
}

type EditorProps = NodeProps & ObjectAddress & { dataType?: number; entry: Entry | undefined }

function ObjectEditor({ way, nodeId, index, subIndex, dataType, entry }: EditorProps): ReactNode {
  const isBusy = useApp((app) => app.job !== null)
  // A domain can be megabytes long.
  const [isWanted, setWanted] = useState(!entry || (isReadable(entry) && entry.dataType !== DOMAIN))
  const [isAsking, setAsking] = useState(false)
  const [text, setText] = useState('')
  const [written, setWritten] = useState<ObjectReading | Problem>()
  const read = useCallback(
    () => call('canopen.readObject', { way, nodeId, index, subIndex, dataType }),
    [way, nodeId, index, subIndex, dataType],
  )
  const answer = useAnswer(isWanted ? read : undefined)
  const type = dataType ?? entry?.dataType
  const mistake = text === '' || type === undefined ? undefined : errorOf(() => parseValue(type, text))
  const isReadOnly = entry !== undefined && !isWritable(entry)
  const problem = written && 'code' in written ? written : answer.problem

  const submit = (event: FormEvent): void => {
    event.preventDefault()
    if (isProfileOutput({ index })) setAsking(true)
    else void write()
  }
  const write = async (): Promise<void> => {
    setAsking(false)
    if (!(await requestArming(`change ${formatObject({ index, subIndex })} of node ${nodeId}`))) return
    const request = { way, nodeId, index, subIndex, dataType, text }
    const outcome = await call('canopen.writeObject', request).catch(toProblem)
    setWritten(outcome)
    if (!('code' in outcome)) setText('')
    if (pdoAt(index)) noteChange()
    answer.askAgain()
  }
  return (
    <>
      <form className="canopen-object-value" onSubmit={submit}>
        <div className="row">
          <h3>{entry ? titleOf(entry) : 'Not in the node’s file'}</h3>
          <span className="spacer" />
          {isWanted ? (
            <ReadAgain answer={answer} what="the object" />
          ) : (
            <Button small onClick={() => setWanted(true)}>
              Read it
            </Button>
          )}
        </div>
        <output aria-label="Value">
          {answer.value ? (
            <Value reading={answer.value} />
          ) : (
            <span className="muted">{isWanted && !answer.problem ? 'Reading…' : 'Not read'}</span>
          )}
        </output>
        <div className="row">
          {isReadOnly ? (
            <span className="muted">Read-only.</span>
          ) : (
            <>
              <InputField bare label="New value" placeholder="New value" value={text} onChange={setText} />
              <Button type="submit" small disabled={isBusy || text === '' || mistake !== undefined}>
                Write
              </Button>
              {mistake && <span className="field-error">{mistake}</span>}
              {text === '' && written && 'text' in written && (
                <span role="status">Wrote {written.text}. Not stored yet.</span>
              )}
            </>
          )}
        </div>
        {problem && <ProblemNotice problem={problem} />}
      </form>
      {isAsking && (
        <Dialog
          title={`Write ${text} to ${entry ? titleOf(entry) : formatObject({ index, subIndex })}?`}
          description="It is a command or an output of the device, so the machine may move at once."
          onCancel={() => setAsking(false)}
          onSubmit={write}
          submit={
            <Button type="submit" tone="danger">
              Write it
            </Button>
          }
        />
      )}
    </>
  )
}

function Value({ reading: { text, bytes, dataType, meaning } }: { reading: ObjectReading }): ReactNode {
  const { kind, name } = dataTypeOf(dataType)
  const isWhole = kind === 'signed' || kind === 'unsigned'
  const hex = isWhole && formatValue(dataType, parseOctets(bytes) ?? new Uint8Array(), 'hex')
  return (
    <>
      <strong>{text === '' ? '(empty)' : text}</strong> {meaning}{' '}
      <span className="muted">{[hex, name].filter(Boolean).join(' · ')}</span>
    </>
  )
}
