import type { SlaveProfile } from './profile'
import type { OwnProfile } from './settings'

export interface CatalogueEntry extends OwnProfile {
  family: string
  /** What a new slave is called, within the vendor's 13 characters. */
  name: string
}

export const OWN_FAMILY = 'Your own'

type Row = [profile: SlaveProfile, name: string, title: string]

/**
 * Profiles of the AS-Interface specification, as ifm's master manuals list them, and the one product whose profile
 * the Twido's guide gives. A slave's own label has the last word, above all on ID2.
 */
const FAMILIES: Record<string, Row[]> = {
  'Standard I/O': [
    ['0.0.F.F', 'IN4', '4 inputs'],
    ['8.0.F.F', 'OUT4', '4 outputs'],
    ['3.0.F.F', 'IN2_OUT2', '2 inputs, 2 outputs'],
    ['7.0.F.E', 'IN4_OUT4', '4 inputs, 4 outputs'],
  ],
  'Extended I/O (A/B)': [
    ['0.A.7.E', 'IN4_AB', '4 inputs, A/B'],
    ['8.A.7.E', 'OUT3_AB', '3 outputs, A/B'],
    ['3.A.7.1', 'IN2_OUT1_AB', '2 inputs, 1 output, A/B'],
    ['7.A.7.E', 'IN4_OUT3_AB', '4 inputs, 3 outputs, A/B'],
  ],
  'Sensors and actuators': [
    ['1.1.F.F', 'SENSOR', 'Sensor with remote setting'],
    ['0.1.F.F', 'DUAL_SENSOR', 'Two dual-signal sensors'],
    ['3.1.F.F', 'SENSOR_ACT', 'Dual-signal sensor and actuator'],
    ['7.0.F.F', 'STARTER', 'Motor starter'],
    ['7.F.F.F', 'XVBC21A', 'Indicator bank XVBC21A or B'],
    ['0.B.F.F', 'SAFE_INPUT', 'Safety at Work input'],
  ],
  Analog: [
    ['7.3.F.C', 'AI1', '1 analog input'],
    ['7.3.F.D', 'AI2', '2 analog inputs'],
    ['7.3.F.E', 'AI4', '4 analog inputs'],
    ['7.3.F.5', 'AO2', '2 analog outputs'],
    ['7.3.F.6', 'AO4', '4 analog outputs'],
  ],
}

export function catalogueWith(own: readonly OwnProfile[] = []): CatalogueEntry[] {
  return [
    ...Object.entries(FAMILIES).flatMap(([family, rows]) =>
      rows.map(([profile, name, title]) => ({ family, profile, name, title })),
    ),
    ...own.map((entry) => ({ ...entry, family: OWN_FAMILY, name: entry.title })),
  ]
}
