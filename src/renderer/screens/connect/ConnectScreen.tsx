import { FileChartLine, FlaskConical, Trash2 } from 'lucide-react'
import { type ReactNode, useState } from 'react'
import { act, useApp } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { Empty, Panel } from '../../ui/Panel'
import { Table } from '../../ui/Table'
import { useWizard } from '../pid/wizard-state'
import { EXAMPLE_LINK } from './example'
import { LinkForm } from './LinkForm'
import { OvenDrawing } from './OvenDrawing'

export function ConnectScreen(): ReactNode {
  const connection = useApp((app) => app.connection)
  const [connecting, setConnecting] = useState(false)

  const connect = async (link: string): Promise<void> => {
    setConnecting(true)
    const connected = await act('link.connect', link)
    setConnecting(false)
    if (!connected) return
    useWizard.setState({ step: 'loop', source: 'test' })
    goTo('pid')
  }
  const startFromLog = (): void => {
    useWizard.setState({ step: 'test', source: 'log' })
    goTo('pid')
  }

  return (
    <div className="screen">
      <header>
        <h1>Connect</h1>
        <span className="spacer" />
        {connection && (
          <Button onClick={() => act('link.disconnect')}>Disconnect from {connection.link}</Button>
        )}
      </header>
      <div className="pair grow">
        <div className="stack">
          <Panel title="A Twido on site">
            <LinkForm connecting={connecting} onConnect={connect} />
          </Panel>
          <SavedConnections connecting={connecting} onConnect={connect} />
        </div>
        <div className="stack">
          <Panel title="New here? Start with the example" grow>
            <OvenDrawing />
            <p>
              A simulated Twido runs an oven with sluggish gains. Step it, get a model and better gains, and
              watch it hold. It takes about a minute, and nothing real moves.
            </p>
            <div className="row">
              <Button
                tone="primary"
                Icon={FlaskConical}
                disabled={connecting}
                onClick={() => connect(EXAMPLE_LINK)}
              >
                Tune the simulated oven
              </Button>
            </div>
          </Panel>
          <Panel title="Already have a step test?">
            <p>Get a model and gains from a CSV or text log, with no controller connected.</p>
            <div className="row">
              <Button Icon={FileChartLine} onClick={startFromLog}>
                Tune from a log file
              </Button>
            </div>
          </Panel>
        </div>
      </div>
    </div>
  )
}

function SavedConnections({
  connecting,
  onConnect,
}: {
  connecting: boolean
  onConnect(link: string): void
}): ReactNode {
  const connections = useApp((app) => app.workspace.connections)
  return (
    <Panel title="Saved connections" grow>
      {connections.length === 0 ? (
        <Empty text="Each connection that works is kept here." />
      ) : (
        <Table
          label="Saved connections"
          rows={connections}
          columns={[
            { title: 'Link', cell: ({ link }) => link },
            {
              title: '',
              numeric: true,
              cell: ({ link }) => (
                <div className="row">
                  <span className="spacer" />
                  <Button
                    small
                    disabled={connecting}
                    aria-label={`Connect to ${link}`}
                    onClick={() => onConnect(link)}
                  >
                    Connect
                  </Button>
                  <Button
                    small
                    tone="quiet"
                    Icon={Trash2}
                    aria-label={`Forget ${link}`}
                    onClick={() => act('link.forget', link)}
                  />
                </div>
              ),
            },
          ]}
        />
      )}
    </Panel>
  )
}
