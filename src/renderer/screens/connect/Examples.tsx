import { FileChartLine, FlaskConical } from 'lucide-react'
import type { ReactNode } from 'react'
import { act } from '../../app/api'
import { goTo } from '../../app/shell-state'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { Panel } from '../../ui/Panel'
import { useAsi } from '../asi/asi-state'
import { useWizard } from '../pid/wizard-state'
import { connect, useConnecting } from './connect'
import { ANALOG_EXAMPLE_LINK, ASI_EXAMPLE_LINKS, CANOPEN_EXAMPLE_LINK, EXAMPLE_LINK } from './example'
import { OvenDrawing } from './OvenDrawing'

const OTHER_EXAMPLES = {
  M221: 'sim:m221?framing=tcp',
  TD240: 'sim:td240',
  'Modbus meter': 'sim:meter',
  TwidoPort: 'sim:twidoport',
  'Dial a Twido': 'sim:oven?dial=5550100',
}

const LOOP_EXAMPLES = {
  'sim:tank-level': 'Tank level: integrating',
  'sim:flow': 'Flow: fast and noisy',
  'sim:chiller': 'Chiller: direct action, on an M221',
  'sim:long-pipe': 'Long pipe: mostly dead time',
  'sim:hot-plate': 'Hot plate: PWM',
  'sim:td240-dryer': 'Dryer: a TD240’s band',
  'sim:regulator': 'Regulator: a parallel PID on Modbus',
}

export function Examples(): ReactNode {
  const connecting = useConnecting()
  const tune = (link: string): void => {
    useWizard.setState({ step: 'loop', loopView: null, source: 'step' })
    void connect(link, 'pid')
  }
  const findAsiFaults = (): void => {
    useAsi.setState({ step: 'bring-up' })
    void connect(ASI_EXAMPLE_LINKS.faulty, 'asi')
  }
  const startFromLog = (): void => {
    useWizard.setState({ step: 'test', source: 'log' })
    goTo('pid')
  }
  return (
    <Panel title="No machine at hand? Use the simulator" fixed>
      <div className="oven-example">
        <OvenDrawing />
        <div className="stack">
          <p>
            A Twido runs an oven with sluggish gains. Step it, get better gains, and watch it hold. It takes
            about a minute.
          </p>
          <Button tone="primary" Icon={FlaskConical} disabled={connecting} onClick={() => tune(EXAMPLE_LINK)}>
            Tune the simulated oven
          </Button>
          <SelectField
            bare
            label="Tune another simulated loop"
            value=""
            disabled={connecting}
            options={[['', 'Or another loop…'], ...Object.entries(LOOP_EXAMPLES)]}
            onChange={tune}
          />
          <Button Icon={FileChartLine} onClick={startFromLog}>
            Tune from a log file
          </Button>
        </div>
      </div>
      <div className="row wrap">
        {Object.entries(OTHER_EXAMPLES).map(([title, link]) => (
          <Button key={link} small disabled={connecting} onClick={() => connect(link)}>
            {title}
          </Button>
        ))}
        <Button small disabled={connecting} onClick={() => connect(ANALOG_EXAMPLE_LINK, 'analog')}>
          Analog panel
        </Button>
        <Button small disabled={connecting} onClick={findAsiFaults}>
          AS-i faults
        </Button>
        <Button small disabled={connecting} onClick={() => connect(CANOPEN_EXAMPLE_LINK, 'canopen')}>
          CANopen drive
        </Button>
        <Button
          small
          disabled={connecting}
          onClick={() => act('scan.run', { target: 'sim:line', thorough: false })}
        >
          Scan a line
        </Button>
      </div>
    </Panel>
  )
}
