import { scalingClaims } from '../analog/scaling-words'
import { baseOf, dialectOf } from '../controllers/bases'
import { DIALECTS } from '../il/dialects'
import { WORDS_WITH_BITS } from '../il/guide-rules'
import { referencesOf, wordsOf } from '../il/references'
import type { Program } from '../il/syntax'
import { everyAddressOf } from '../pid/loop-values'
import { FerruleError } from '../problem'
import type { Controller, Project } from '../project/project'
import { type Claim, claim, overlaps } from './claims'
import { DEFAULT_START } from './layout'
import { describeBlock, mainTask, ownInstructions, pastePlace } from './listing'
import { type AgentPlan, referenceOf } from './plan'

export interface AgentFinding {
  level: 'blocker' | 'warning'
  title: string
  remedy: string
}

export interface AgentReview {
  findings: AgentFinding[]
  claims: Claim[]
  /** The first place that fits, where the chosen one does not. */
  freeStart?: number
}

const NAMED_CLASHES = 4

/** What must be known before an agent is pasted. `program` is the controller's own, parsed. */
export function reviewAgent(
  { loops }: Pick<Project, 'loops'>,
  controller: Controller,
  plan: AgentPlan,
  program: Program | undefined,
): AgentReview {
  const claims = [
    ...(program ? claimsOf(program) : []),
    ...loops
      .filter((loop) => loop.controller === controller.id)
      .flatMap((loop) => everyAddressOf(loop).flatMap((name) => claim(name, loop.name))),
    ...(controller.symbols ?? []).flatMap(({ address, symbol }) => claim(address, symbol || 'a comment')),
    ...scalingClaims(controller),
  ]
  const dialect = dialectOf(plan.base)
  const limit = dialect === 'twido' ? WORDS_WITH_BITS : (DIALECTS[dialect].counts.MW ?? 0)
  const clashes = claims.filter((each) => overlaps(each, plan.start, plan.size))
  const isPastEnd = plan.start + plan.size > limit
  const freeStart = clashes.length > 0 || isPastEnd ? firstFree(claims, plan.size, limit) : undefined
  const remedy =
    freeStart === undefined
      ? 'Mirror less, or free some words.'
      : `Start it at %MW${freeStart} (--at ${freeStart}).`

  const findings: AgentFinding[] = []
  const add = (level: AgentFinding['level'], title: string, advice: string): void =>
    void findings.push({ level, title, remedy: advice })
  if (isPastEnd)
    add('blocker', `The agent must end below %MW${limit} on a ${DIALECTS[dialect].title}.`, remedy)
  if (clashes.length > 0)
    add('blocker', `${describeBlock(plan)} are not free: ${describeClaims(clashes)}.`, remedy)
  const indexed = claims.filter((each) => each.isIndexed && each.last < plan.start)
  if (indexed.length > 0)
    add(
      'warning',
      `An index could reach the agent’s words: ${describeClaims(indexed)}.`,
      'Check how far it goes.',
    )
  if (!baseOf(referenceOf(controller)))
    add(
      'warning',
      'The base is not known, so only the terminals that every base has are mirrored.',
      'Choose the base (--base).',
    )
  if (!program)
    add(
      'warning',
      'Without the program, clashes with its words cannot be found.',
      'Open the program (--program), or check the block in the vendor’s tool.',
    )
  else findings.push(...findingsIn(program))
  return { findings, claims, freeStart }
}

export function requireNoBlocker(findings: readonly AgentFinding[]): void {
  const blocker = findings.find(({ level }) => level === 'blocker')
  if (blocker) throw new FerruleError('agent-clash', blocker.title, blocker.remedy)
}

function findingsIn(program: Program): AgentFinding[] {
  const { line } = pastePlace(program)
  const earlyEnd = mainTask(program).find((each) => each.kind === 'end' && each.line < line)
  const [unread] = program.faults
  const findings = [
    earlyEnd && {
      title: `${earlyEnd.text} on line ${earlyEnd.line} can end a scan before the agent runs.`,
      remedy:
        'While it does, the dead-man timer stands still. Make it a jump to a label just before the agent.',
    },
    unread && {
      title: `Line ${unread.line} is not understood, so it may use more words than it names.`,
      remedy: 'Check its buffers in the vendor’s tool.',
    },
  ]
  return findings.flatMap((finding) => (finding ? { level: 'warning' as const, ...finding } : []))
}

/** An agent that is already in the program is about to be replaced, so it claims nothing. */
function claimsOf(program: Program): Claim[] {
  return ownInstructions(program)
    .flatMap(referencesOf)
    .flatMap((reference) => {
      const words = wordsOf(reference)
      return words
        ? { first: words[0], last: words[1], by: `line ${reference.line}`, isIndexed: reference.isIndexed }
        : []
    })
}

/** The usual place if it is free, or else the lowest round number from there on that is. */
function firstFree(claims: Claim[], size: number, limit: number): number | undefined {
  let start = DEFAULT_START
  for (const each of [...claims].sort((a, b) => a.first - b.first)) {
    if (overlaps(each, start, size)) start = 10 * Math.ceil((each.last + 1) / 10)
  }
  return start + size <= limit ? start : undefined
}

function describeClaims(claims: Claim[]): string {
  const distinct = [...new Map(claims.map((each) => [each.first, each])).values()]
  const named = distinct
    .slice(0, NAMED_CLASHES)
    .map(({ first, last, by }) => `%MW${first}${last > first ? ` to %MW${last}` : ''} (${by})`)
  const more = distinct.length - named.length
  return named.join(', ') + (more > 0 ? ` and ${more} more` : '')
}
