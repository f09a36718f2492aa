import { readFileSync } from 'node:fs'
import { codeOf } from '@test/support/logs'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { formatProject, newProject, parseProject } from './project'

const fixture = readFileSync('test/fixtures/project-v1.ferrule.json', 'utf8')
const edited = (edit) => {
  const content = JSON.parse(fixture)
  edit(content)
  return JSON.stringify(content)
}

test('a version 1 file opens whole, and gains only empty sections', () => {
  expect(JSON.parse(formatProject(parseProject(fixture, 'f')))).toEqual({
    ...JSON.parse(fixture),
    version: 6,
    watchTables: [],
    phoneBook: [],
  })
})

test.each([2, 3, 4, 5, 6])('a version %i file opens whole, and changes only in its version', (version) => {
  const text = readFileSync(`test/fixtures/project-v${version}.ferrule.json`, 'utf8')
  expect(formatProject(parseProject(text, 'f'))).toBe(text.replace(`"version": ${version}`, '"version": 6'))
})

test('an older file’s loops on an M221 take its law', () => {
  const onM221 = { ...JSON.parse(fixture), version: 4, watchTables: [], phoneBook: [], connections: [] }
  onM221.controllers = [{ id: 'plc', name: 'PLC', profile: 'm221' }]
  onM221.loops = onM221.loops.map((loop) => ({ ...loop, controller: 'plc' }))
  expect(parseProject(JSON.stringify(onM221), 'f').loops.map(({ law }) => law)).toEqual(['m221', 'm221'])
})

test('a newer file is refused by its version', () => {
  expect(codeOf(() => parseProject(fixture.replace('"version": 1', '"version": 7'), 'f'))).toBe(
    'newer-project',
  )
})

test.each([
  [
    (project) => Object.assign(project.loops[1].addresses, { kp: '%M3' }),
    /loops\.1\.addresses\.kp: This must be a word/,
  ],
  [(project) => Object.assign(project.loops[0].addresses, { ti: 'mw10' }), /%MW10 cannot be both Kp and Ti/],
  [(project) => Object.assign(project.loops[0].limits, { max: 0 }), /loops\.0\.limits\.max/],
  [(project) => Object.assign(project.loops[0], { controller: 'other' }), /no controller "other"/],
  [(project) => Object.assign(project.loops[0], { limit: 5 }), /"limit"/],
])('damage is named by its place (%#)', (edit, message) => {
  expect(() => parseProject(edited(edit), 'f')).toThrow(message)
})

test.each([
  ['a missing comma', (text) => text.replace('"version": 1,', '"version": 1'), /line 4/],
  ['a stray word', (text) => text.replace('"version": 1', '"version": one'), /line 3/],
])('%s is named by its line', (_, damage, place) =>
  expect(() => parseProject(damage(fixture), 'f')).toThrow(place),
)

test('any name survives saving', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary', maxLength: 50 }), (text) => {
      const project = { ...newProject(), name: `<${text}>` }
      expect(parseProject(formatProject(project), 'f')).toEqual(project)
    }),
  )
})

test('a file cut anywhere is reported as damaged', () => {
  fc.assert(
    fc.property(
      fc.nat(fixture.length - 3),
      (length) => codeOf(() => parseProject(fixture.slice(0, length), 'f')) === 'damaged-project',
    ),
  )
})
