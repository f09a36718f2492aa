import type { LoopReading } from '@shared/api/pid'
import { isBuiltIn, lawOf } from '@shared/pid/law/laws'
import { loopSheet } from '@shared/pid/settings/entry-sheet'
import type { ReactNode } from 'react'
import { call, useApp } from '../../../app/api'
import { EntrySheet } from '../../../app/EntrySheet'
import { useLive } from '../../../app/use-polled'
import { Panel } from '../../../ui/Panel'
import { Segments } from '../../../ui/Segments'
import { LiveTrend } from '../LiveTrend'
import { type LoopView, useWizard } from '../wizard-state'
import { Faceplate } from './Faceplate'
import { LoopChecks } from './LoopChecks'
import { LoopList } from './LoopList'
import { SettingsPanel } from './SettingsPanel'
import { ErrorCodes, StatePanel } from './StatePanel'
import { UnitsPanels } from './UnitsPanels'

const REFRESH_MS = 500
const VIEWS = { faceplate: 'Faceplate', settings: 'Settings', units: 'Name and units', sheet: 'Entry sheet' }

const pollLoops = (): Promise<LoopReading[]> => call('loops.poll')

export function LoopStep(): ReactNode {
  const { loop, controller, controllerLoops: loops } = useApp((app) => app.workspace)
  const readings = useLive(pollLoops, REFRESH_MS) ?? []
  // An untitled project's addresses are only a guess, so they come first.
  const usual = useApp(({ connection, workspace }) =>
    connection && (workspace.isExample || workspace.path) ? 'faceplate' : 'settings',
  )
  const options = isBuiltIn(loop) ? { ...VIEWS, errors: 'Error codes' } : VIEWS
  const view = useWizard(({ loopView }) => (loopView && loopView in options ? loopView : usual))

  const views: Record<LoopView, ReactNode> = {
    faceplate: (
      <>
        <div className={isBuiltIn(loop) ? 'faceplate-row' : 'fixed'}>
          <Faceplate key={loop.id} />
          {isBuiltIn(loop) && <StatePanel states={readings.find(({ id }) => id === loop.id)?.states ?? []} />}
        </div>
        <LiveTrend />
      </>
    ),
    settings: <SettingsPanel key={loop.id} />,
    units: <UnitsPanels key={loop.id} />,
    sheet: (
      <EntrySheet
        fileName={`${loop.name} entry sheet.txt`}
        note={`Only ${lawOf(loop).editor} can put these settings into the controller.`}
        write={() => loopSheet(loop, { controller, loops })}
      />
    ),
    errors: <ErrorCodes />,
  }
  return (
    <>
      <div className="stack">
        <LoopList readings={readings} />
        <Panel title="Checks" grow>
          <LoopChecks />
        </Panel>
      </div>
      <div className="stack">
        <Segments
          label="View of the loop"
          options={options as Record<LoopView, string>}
          value={view}
          onChange={(loopView) => useWizard.setState({ loopView })}
        />
        {views[view]}
      </div>
    </>
  )
}
