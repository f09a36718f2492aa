import { withAnalogWords, withProgramObjects, withRackTerminals } from '@shared/agent/for-program'
import { DEFAULT_START, PART_NAMES, PARTS } from '@shared/agent/layout'
import { countInstructions, describeBlock } from '@shared/agent/listing'
import { possibleParts } from '@shared/agent/plan'
import { MAX_MIRRORED, mirrorProblem } from '@shared/agent/settings'
import { BASE_REFERENCES, baseOf, terminalName } from '@shared/controllers/bases'
import { withoutFlags } from '@shared/problem'
import { X } from 'lucide-react'
import type { ReactNode } from 'react'
import { useApp } from '../../../app/api'
import { Button } from '../../../ui/Button'
import { Check } from '../../../ui/Check'
import { NumberField, SelectField, TextField } from '../../../ui/Field'
import { Figures } from '../../../ui/Figures'
import { Notice } from '../../../ui/Notice'
import { Panel } from '../../../ui/Panel'
import { ProgramPicker } from '../program/ProgramPicker'
import type { AgentDraft } from './use-agent-draft'
import { WordMap } from './WordMap'

const REFERENCES = [...BASE_REFERENCES.twido, ...BASE_REFERENCES.m221]

const wordsOf = (text: string): string[] => text.split(/[\s,;]+/).filter(Boolean)

export function ChooseStep({ draft }: { draft: AgentDraft }): ReactNode {
  const { plan, listing, findings, freeStart, program, save } = draft
  return (
    <>
      <Choices draft={draft} />
      <div className="stack">
        <Panel
          title="What it costs, and where it goes"
          aside={!program && <ProgramPicker small>Open the program…</ProgramPicker>}
          fixed
        >
          <Figures
            figures={{
              Words: String(plan.size),
              Instructions: String(countInstructions(listing)),
              Block: describeBlock(plan),
            }}
          />
          <WordMap plan={plan} claims={draft.claims} />
          {findings.length === 0 && <Notice tone="ok">The program names none of these words.</Notice>}
          {findings.map(({ level, title, remedy }) => (
            <Notice
              key={title}
              tone={level === 'blocker' ? 'alarm' : 'warning'}
              actions={
                level === 'blocker' &&
                freeStart !== undefined && (
                  <Button small onClick={() => save({ start: freeStart })}>
                    Move it there
                  </Button>
                )
              }
            >
              {title} {withoutFlags(remedy)}
            </Notice>
          ))}
          {plan.start !== DEFAULT_START && (
            <p className="muted">
              Away from %MW{DEFAULT_START}, Ferrule finds the agent only while this project is open.
            </p>
          )}
        </Panel>
        <Mirror draft={draft} />
      </div>
    </>
  )
}

function Choices({ draft: { settings, reference, plan, save } }: { draft: AgentDraft }): ReactNode {
  const { parts, start, reservedOutputs } = settings
  const controller = useApp((app) => app.workspace.controller)
  const describe = (each: string): [string, string] => [
    each,
    `${each}: ${baseOf(each)?.inputs} in, ${baseOf(each)?.outputs} out`,
  ]
  const known = reference !== undefined && baseOf(reference) ? reference : undefined
  const options = [...new Set([...(known ? [known] : []), ...REFERENCES])].map(describe)
  const isChannel = (text: string): boolean => /^\d+$/.test(text) && Number(text) < plan.base.outputs
  const ofProgram = plan.reservedOutputs.filter((channel) => !reservedOutputs.includes(channel))
  return (
    <Panel title="A few rungs that let Ferrule see inside">
      <p className="muted">
        They copy terminals and system words into a block of %MW, and run Ferrule’s requests. They use no
        timer, label or %M.
      </p>
      <SelectField
        label="Base"
        value={known ?? ''}
        options={known ? options : [['', 'Not known'], ...options]}
        onChange={(chosen) => save({}, chosen)}
      />
      <div className="fields">
        <NumberField
          label="First word, %MW"
          value={start}
          check={(typed = -1) =>
            Number.isInteger(typed) && typed >= 0 && typed < 8000 ? undefined : 'Give a word’s number.'
          }
          onCommit={(typed) => save({ start: typed })}
        />
        <TextField
          label="Outputs of %PWM or %PLS"
          placeholder="None, or as 0, 1"
          value={reservedOutputs.join(', ')}
          check={(typed) =>
            wordsOf(typed).every(isChannel) ? undefined : `Give channels from 0 to ${plan.base.outputs - 1}.`
          }
          onCommit={(typed) => save({ reservedOutputs: [...new Set(wordsOf(typed).map(Number))] })}
        />
      </div>
      {ofProgram.length > 0 && (
        <p className="muted">
          The program gives {ofProgram.map((channel) => terminalName(plan.base, 'Q', channel)).join(' and ')}{' '}
          to a pulse block.
        </p>
      )}
      <h3>Parts</h3>
      <p className="muted">The state, scan times, faults and the base’s terminals are always there.</p>
      {possibleParts(controller).map((part) => (
        <Check
          key={part}
          label={PARTS[part]}
          checked={parts.includes(part)}
          onChange={(on) =>
            save({ parts: PART_NAMES.filter((each) => (each === part ? on : parts.includes(each))) })
          }
        />
      ))}
    </Panel>
  )
}

function Mirror({ draft: { settings, plan, program, save } }: { draft: AgentDraft }): ReactNode {
  const { mirror } = settings
  const controller = useApp((app) => app.workspace.controller)
  const withProgram = program ? withProgramObjects(mirror, program, plan) : mirror
  const withRack = withRackTerminals(withAnalogWords(mirror, controller), controller)
  const added = (typed: string): string[] => [...new Set([...mirror, ...wordsOf(typed.toUpperCase())])]
  const check = (typed: string): string | undefined =>
    added(typed).length > MAX_MIRRORED
      ? `The agent mirrors up to ${MAX_MIRRORED} addresses.`
      : wordsOf(typed).map(mirrorProblem).find(Boolean)
  const adder = (longer: string[], text: string): ReactNode => (
    <Button small disabled={longer.length <= mirror.length} onClick={() => save({ mirror: longer })}>
      {text}
    </Button>
  )
  const adders = (
    <div className="row">
      {adder(withRack, 'Add the rack’s terminals')}
      {program && adder(withProgram, 'Add what the program uses')}
    </div>
  )
  return (
    <Panel title="Further addresses" aside={adders} grow>
      <TextField
        label="Modules’ terminals, block values, and system words that you want to write"
        placeholder="%I1.0 %IW2.0 %TM3.V %SW0, then Enter"
        value=""
        check={check}
        onCommit={(typed) => save({ mirror: added(typed) })}
      />
      <ul className="row wrap" aria-label="Mirrored addresses">
        {mirror.map((name) => (
          <li key={name} className="chip">
            {name}
            <button
              type="button"
              aria-label={`Remove ${name}`}
              onClick={() => save({ mirror: mirror.filter((other) => other !== name) })}
            >
              <X size={13} />
            </button>
          </li>
        ))}
      </ul>
    </Panel>
  )
}
