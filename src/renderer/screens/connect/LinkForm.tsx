import { DEFAULT_SERIAL, PARITIES, parseLink } from '@shared/link/link-spec'
import { toProblem } from '@shared/problem'
import { type FormEvent, type ReactNode, useState } from 'react'
import { call } from '../../app/api'
import { usePolled } from '../../app/use-polled'
import { Button } from '../../ui/Button'
import { SelectField } from '../../ui/Field'
import { Segments } from '../../ui/Segments'

const KINDS = { rtu: 'Serial (Modbus RTU)', tcp: 'Ethernet (Modbus TCP)' }
const BAUD_RATES = ['1200', '2400', '4800', '9600', '19200', '38400', '57600', '115200']
const PORT_REFRESH_MS = 3000
const FIRST_SETTINGS = {
  host: '',
  port: '502',
  path: '',
  baud: String(DEFAULT_SERIAL.baud),
  parity: String(DEFAULT_SERIAL.parity),
  stop: String(DEFAULT_SERIAL.stopBits),
  unit: '1',
  timeout: '1000',
}

type Settings = typeof FIRST_SETTINGS

const listPorts = (): ReturnType<typeof call<'link.ports'>> => call('link.ports')

export function LinkForm({
  connecting,
  onConnect,
}: {
  connecting: boolean
  onConnect(link: string): void
}): ReactNode {
  const [kind, setKind] = useState<keyof typeof KINDS>('rtu')
  const [settings, setSettings] = useState(FIRST_SETTINGS)
  const ports = usePolled(listPorts, PORT_REFRESH_MS) ?? []
  const link = linkFrom(kind, settings)
  const error = link && errorIn(link)

  const set = (key: keyof Settings, value: string): void => setSettings({ ...settings, [key]: value })
  const input = (key: keyof Settings, label: string, placeholder?: string): ReactNode => (
    <label className="field">
      <span className="field-label">{label}</span>
      <input
        value={settings[key]}
        placeholder={placeholder}
        list={key === 'path' ? 'ports' : undefined}
        onChange={(event) => set(key, event.target.value)}
      />
    </label>
  )
  const select = (key: keyof Settings, label: string, values: readonly string[]): ReactNode => (
    <SelectField
      label={label}
      value={settings[key]}
      options={values.map((value) => [value, value])}
      onChange={(value) => set(key, value)}
    />
  )
  const submit = (event: FormEvent): void => {
    event.preventDefault()
    if (link) onConnect(link)
  }

  return (
    <form className="stack" onSubmit={submit}>
      <Segments label="Kind of link" options={KINDS} value={kind} onChange={setKind} />
      <div className="fields three">
        {kind === 'tcp' ? (
          <>
            {input('host', 'IP address or name', '192.168.0.10')}
            {input('port', 'TCP port')}
          </>
        ) : (
          <>
            {input('path', 'Serial port', 'COM3, /dev/ttyUSB0')}
            {select('baud', 'Baud rate', BAUD_RATES)}
            {select('parity', 'Parity', PARITIES)}
            {select('stop', 'Stop bits', ['1', '2'])}
          </>
        )}
        {input('unit', 'Unit')}
        {input('timeout', 'Time-out (ms)')}
      </div>
      <datalist id="ports">
        {ports.map(({ path, description }) => (
          <option key={path} value={path} label={description} />
        ))}
      </datalist>
      <div className="row">
        <Button
          type="submit"
          tone={link ? 'primary' : 'plain'}
          disabled={connecting || !link || Boolean(error)}
        >
          {connecting ? 'Connecting…' : 'Connect'}
        </Button>
        {error ? (
          <span className="field-error">{error}</span>
        ) : (
          <span className="muted">It starts read-only.</span>
        )}
      </div>
    </form>
  )
}

function linkFrom(
  kind: keyof typeof KINDS,
  { host, port, path, baud, parity, stop, unit, timeout }: Settings,
): string | undefined {
  const common = `unit=${unit.trim()}${timeout === FIRST_SETTINGS.timeout ? '' : `&timeout=${timeout.trim()}`}`
  if (kind === 'tcp') return host.trim() === '' ? undefined : `tcp://${host.trim()}:${port.trim()}?${common}`
  const stopBits = stop === FIRST_SETTINGS.stop ? '' : `&stop=${stop}`
  return path.trim() === ''
    ? undefined
    : `rtu:${path.trim()}?baud=${baud}&parity=${parity}${stopBits}&${common}`
}

function errorIn(link: string): string | undefined {
  try {
    parseLink(link)
    return undefined
  } catch (error) {
    return toProblem(error).title
  }
}
