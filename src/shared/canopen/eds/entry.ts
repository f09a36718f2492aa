import { DOMAIN, dataTypeOf, isBasicType, UNSIGNED8 } from '../data-types'
import { type Access, formatObject, hexDigits, type ObjectAddress } from '../dictionary'
import type { DescribedEntry, Formula, Warn } from './description'
import { fieldOf, type Ini, quoted, type Section } from './ini'
import { standardTypeOf } from './pdo-objects'
import { numberIn, valueIn, withoutComment } from './values'

const ACCESSES: readonly Access[] = ['ro', 'wo', 'rw', 'rwr', 'rww', 'const']
const OTHER_SPELLINGS: Record<string, Access> = { r: 'ro', w: 'wo', wr: 'rw', constant: 'const' }
const DOMAIN_OBJECT = 2

export interface Source {
  ini: Ini
  warn: Warn
}

export function constant(value: number): Formula {
  return { constant: BigInt(value), nodeIds: 0 }
}

export function nameIn(section: Section | undefined): string | undefined {
  return fieldOf(section, 'Denotation')?.value || fieldOf(section, 'ParameterName')?.value || undefined
}

/** `parent` is the array or record that it belongs to. */
export function readEntry(
  source: Source,
  section: Section,
  address: ObjectAddress,
  parent?: Section,
): DescribedEntry {
  const { warn } = source
  const dataType = typeOf(source, section, address, parent)
  const hasLimits = dataTypeOf(dataType).bits !== undefined
  return {
    index: address.index,
    subIndex: address.subIndex,
    name: nameIn(section) ?? formatObject(address),
    objectName: nameIn(parent),
    dataType,
    access: accessOf(section, warn),
    isMappable: Boolean(numberIn(fieldOf(section, 'PDOMapping'), warn)),
    low: hasLimits ? valueIn(fieldOf(section, 'LowLimit'), dataType, warn) : undefined,
    high: hasLimits ? valueIn(fieldOf(section, 'HighLimit'), dataType, warn) : undefined,
    defaultValue: valueIn(fieldOf(section, 'DefaultValue'), dataType, warn),
    parameterValue: valueIn(fieldOf(section, 'ParameterValue'), dataType, warn),
    line: section.line,
  }
}

/** Sub-index 0 of an array that a file only implies. */
export function countEntry({ index, objectName, line }: DescribedEntry, count: number): DescribedEntry {
  return {
    index,
    subIndex: 0,
    name: 'Number of entries',
    objectName,
    dataType: UNSIGNED8,
    access: 'ro',
    isMappable: false,
    defaultValue: constant(count),
    line,
  }
}

function typeOf({ ini, warn }: Source, section: Section, address: ObjectAddress, parent?: Section): number {
  const field = fieldOf(section, 'DataType')
  const declared = numberIn(field, warn)
  const line = field?.line ?? section.line
  const standard = standardTypeOf(address)
  if (standard !== undefined) {
    if (declared !== undefined && declared !== standard)
      warn(
        line,
        `${formatObject(address)} is an ${dataTypeOf(standard).name} by CiA 301, and was read as one.`,
      )
    return standard
  }
  if (declared !== undefined) {
    if (isBasicType(declared)) return declared
    // A maker's own type names the basic one that it stands for.
    const meant = numberIn(
      fieldOf(ini.get(`${hexDigits(declared, 4).toLowerCase()}sub1`), 'DefaultValue'),
      warn,
    )
    if (meant !== undefined && isBasicType(meant)) return meant
  }
  if (parent && address.subIndex === 0) return UNSIGNED8
  const inherited = numberIn(fieldOf(parent, 'DataType'), warn)
  if (inherited !== undefined && isBasicType(inherited)) return inherited
  if (numberIn(fieldOf(section, 'ObjectType'), warn) !== DOMAIN_OBJECT)
    warn(line, `${formatObject(address)} has no known data type, and is shown as bytes.`)
  return declared !== undefined && declared > 0 && declared <= 0xffff ? declared : DOMAIN
}

function accessOf(section: Section, warn: Warn): Access {
  const field = fieldOf(section, 'AccessType')
  const text = withoutComment(field?.value ?? '')
    .toLowerCase()
    .replace('/', '')
  const access = ACCESSES.find((known) => known === text)
  if (access) return access
  if (Object.hasOwn(OTHER_SPELLINGS, text)) return OTHER_SPELLINGS[text]
  if (numberIn(fieldOf(section, 'ObjectType'), warn) === DOMAIN_OBJECT) return 'rw'
  const fault = text ? `${quoted(text)} is not an access type` : `[${section.name}] has no access type`
  warn(field?.line ?? section.line, `${fault}. It was taken as read-only.`)
  return 'ro'
}
