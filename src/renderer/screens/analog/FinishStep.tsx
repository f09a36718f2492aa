import type { UsedChannel } from '@shared/analog/channels'
import { fedBy } from '@shared/analog/followers'
import { checkScaling, freeScalingWord, scalingListing, tryScaling } from '@shared/analog/scaling-words'
import { channelSchema } from '@shared/analog/settings'
import { analogSheet } from '@shared/analog/sheet'
import { DIALECTS, dialectFor } from '@shared/il/dialects'
import { takenWords } from '@shared/project/check-project'
import { symbolFinder } from '@shared/project/symbols'
import { Activity, Table2 } from 'lucide-react'
import { type ReactNode, useMemo } from 'react'
import { act, projectPartsOf, useApp } from '../../app/api'
import { EntrySheet } from '../../app/EntrySheet'
import { ListingPanel } from '../../app/ListingPanel'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { NumberField } from '../../ui/Field'
import { Findings } from '../../ui/Findings'
import { Empty, Panel } from '../../ui/Panel'
import { useProgram } from '../controller/use-program'
import { goToStep } from '../pid/wizard-state'
import { ToTrends } from '../trends/ToTrends'
import { addRows } from '../watch/watch-state'
import { editChannel } from './analog-state'

export function FinishStep({ channel }: { channel: UsedChannel }): ReactNode {
  const controller = useApp((app) => app.workspace.controller)
  const { profile } = controller
  const lines = scalingListing(controller)
  const sheet = <EntrySheet fileName="analog.txt" write={() => analogSheet(controller)} />
  return (
    <>
      <div className="stack">
        <ScalingPanel channel={channel} />
        <SendOn channel={channel} />
      </div>
      {lines.length === 0 ? (
        sheet
      ) : (
        <div className="stack halves">
          {sheet}
          <ListingPanel
            title="Scaling IL"
            lines={lines}
            fileName="scaling.il"
            tool={DIALECTS[dialectFor(profile)].tool}
          />
        </div>
      )}
    </>
  )
}

function ScalingPanel({ channel }: { channel: UsedChannel }): ReactNode {
  const workspace = useApp((app) => app.workspace)
  const { controller } = workspace
  const program = useProgram()
  const taken = useMemo(
    () => takenWords(projectPartsOf(workspace), workspace.controller, program),
    [workspace, program],
  )
  const { key, settings, isInput, conversion } = channel
  const setWord = (word: number | undefined): Promise<boolean> =>
    editChannel(key, (present) => ({ ...present, word }))
  if (controller.profile === 'td240' || conversion.isRaw)
    return (
      <Panel title="Scaling in the program" grow>
        <Empty
          text={
            conversion.isRaw
              ? 'No manual gives a scale for this word.'
              : 'A TD240 scales a linear input itself, to the range on the sheet.'
          }
        />
      </Panel>
    )

  const findings = checkScaling(controller, channel, taken)
  const { scaling } = tryScaling(controller, channel)
  return (
    <Panel title="Scaling in the program" grow>
      <p className="muted">
        IL that {isInput ? 'puts the value in a word' : 'drives the output from a value in a word'}, with any
        correction. It cannot overflow, and is right to one step.
      </p>
      {settings.word === undefined ? (
        <div className="row">
          <Button onClick={() => setWord(freeScalingWord(controller, taken))}>Write the scaling IL</Button>
        </div>
      ) : (
        <div className="row with-field">
          <NumberField
            label="First of its four words, %MW"
            value={settings.word}
            check={(word) =>
              channelSchema.shape.word.safeParse(word).success ? undefined : 'Give a word’s number.'
            }
            onCommit={setWord}
          />
          <Button onClick={() => setWord(undefined)}>Leave it out</Button>
        </div>
      )}
      {scaling && (
        <p>
          {scaling.word} holds the value in steps of {scaling.scale.perCount} {scaling.scale.unit}. Paste the
          IL {isInput ? 'at the start of the program' : 'at the end of the program, before the agent'}.
        </p>
      )}
      <Findings findings={findings} />
    </Panel>
  )
}

function SendOn({ channel }: { channel: UsedChannel }): ReactNode {
  const { name, isInput, conversion } = channel
  const { controller, loop } = useApp((app) => app.workspace)
  const { scale } = conversion
  const { symbol, comment } = symbolFinder(controller.symbols)(name) ?? {}
  const toWatch = async (): Promise<void> => {
    const row = {
      address: name,
      symbol: symbol || undefined,
      comment: comment?.slice(0, 500) || undefined,
      scale,
    }
    if (await addRows([row])) goTo('watch')
  }
  const toLoop = async (): Promise<void> => {
    if (!(await act('loop.save', fedBy(loop, channel)))) return
    goToStep('loop')
    goTo('pid')
  }
  const suitsLoop = isInput && controller.profile !== 'td240' && loop.controller === controller.id
  return (
    <Panel title="Send it on, with its units" fixed>
      <div className="row wrap">
        <Button Icon={Table2} onClick={toWatch}>
          To Watch
        </Button>
        <ToTrends small={false} rows={[{ address: name, scale }]} />
        {suitsLoop && (
          <Button Icon={Activity} disabled={scale.perCount < 0} onClick={toLoop}>
            To {loop.name}, as its measurement
          </Button>
        )}
      </div>
      {suitsLoop && scale.perCount < 0 && (
        <p className="muted">A loop needs counts that rise with the value.</p>
      )}
    </Panel>
  )
}
