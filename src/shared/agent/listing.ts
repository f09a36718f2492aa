import type { Instruction, Program } from '../il/syntax'
import { hexadecimal } from '../watch/display'
import { AGENT_VERSION, AT, MAGIC, type Part } from './layout'
import type { AgentPlan } from './plan'
import { writeMasters } from './rungs-bus'
import { writeMailbox, writeMirror, writePages, writeSetters, writeSignature, writeTime } from './rungs-core'
import { writeGuards, writeOverrides } from './rungs-dead-man'
import { writeAddress, writeBackup, writeClock } from './rungs-upkeep'
import { Writer } from './writer'

const PART_WRITERS: Record<Part, (out: Writer) => void> = {
  systemWords: writePages,
  outputs: writeOverrides,
  tuning: writeGuards,
  clock: writeClock,
  address: writeAddress,
  backup: writeBackup,
  asi: (out) => writeMasters(out, 'AS-Interface'),
  canopen: (out) => writeMasters(out, 'CANopen'),
}
const OPENING = 'FERRULE AGENT, VERSION'
const CLOSING = 'END OF FERRULE AGENT'
const MARK = new RegExp(`%MW(\\d+)\\s*:=\\s*(${MAGIC[0]}|(16)?#${MAGIC[0].toString(16)})\\s*]`)

/** The agent's IL. It uses no label, timer or %M, and leaves %S17, %S18 and %S20 to the program. */
export function agentListing(plan: AgentPlan): string[] {
  const out = new Writer(plan)
  out.comment(
    `${OPENING} ${AGENT_VERSION}, layout ${hexadecimal(plan.hash)}, in ${describeBlock(plan)}. Keep it last, before END`,
  )
  writeSignature(out)
  writeTime(out)
  writeMailbox(out)
  for (const part of plan.parts) PART_WRITERS[part](out)
  writeSetters(out)
  // Last, so that it shows what a command did in the same scan.
  writeMirror(out)
  out.comment(CLOSING)
  return out.lines
}

export function describeBlock({ start, size }: Pick<AgentPlan, 'start' | 'size'>): string {
  return `%MW${start} to %MW${start + size - 1}`
}

export function countInstructions(listing: readonly string[]): number {
  return listing.filter((line) => !line.startsWith('(*')).length
}

/** The first and last lines of an agent that was pasted into this program. An editor may have dropped its comments. */
export function pastedAgent(program: Program): [first: number, last: number] | undefined {
  const { instructions, lines } = program
  const mark = instructions.findIndex(({ text }) => MARK.test(text))
  if (mark < 0) return undefined
  const hashWord = `%MW${Number(MARK.exec(instructions[mark].text)?.[1]) + AT.hash} `
  const opening = instructions
    .slice(0, mark)
    .findLast(({ text }) => text.replace('<', ' <').includes(hashWord))
  const lineWith = (words: string): number => lines.findIndex((line) => line.includes(words)) + 1
  return [
    lineWith(OPENING) || (opening ?? instructions[mark]).line,
    lineWith(CLOSING) || pastePlace(program).line - 1,
  ]
}

/** All but those of an agent that was pasted into it. */
export function ownInstructions(program: Program): Instruction[] {
  const [from, to] = pastedAgent(program) ?? [0, 0]
  return program.instructions.filter(({ line }) => line < from || line > to)
}

/** The main task's instructions: all that come before the first subroutine. */
export function mainTask({ instructions }: Program): Instruction[] {
  const end = instructions.findIndex(({ kind }) => kind === 'subroutine')
  return end < 0 ? instructions : instructions.slice(0, end)
}

/** Where the agent goes: before this line, which may be one past the last. */
export function pastePlace(program: Program): { line: number; needsPost: boolean } {
  const main = mainTask(program)
  const last = main.at(-1)
  const endsWithEnd = last?.kind === 'end' && last.condition === 'always'
  const next = endsWithEnd ? last : program.instructions[main.length]
  const has = (kind: Instruction['kind']): boolean => main.some((each) => each.kind === kind)
  // Inside a Grafcet step it would run only while that step is active.
  return { line: next?.line ?? program.lines.length + 1, needsPost: has('step') && !has('post') }
}

/** Where to paste it, in words. */
export function describePlace(program: Program | undefined): string {
  if (!program) return 'Paste it as the last rungs of the main task, before END and any subroutines.'
  const earlier = pastedAgent(program)
  if (earlier) return `Paste it in place of the agent on lines ${earlier[0]} to ${earlier[1]}.`
  const { line, needsPost } = pastePlace(program)
  const next = program.instructions.find((instruction) => instruction.line === line)
  const place = next ? `just before the ${next.text} on line ${line}` : 'at the very end'
  return `Paste it as the last rungs of the main task, ${place}.${needsPost ? ' Put "=*= POST" before it, or it would run in one Grafcet step only.' : ''}`
}

/** The program's lines with this agent in them, in place of any earlier one. */
export function withAgent(program: Program, plan: AgentPlan): string[] {
  const { lines } = program
  const earlier = pastedAgent(program)
  if (earlier) return [...lines.slice(0, earlier[0] - 1), ...agentListing(plan), ...lines.slice(earlier[1])]
  const { line, needsPost } = pastePlace(program)
  return [
    ...lines.slice(0, line - 1),
    ...(needsPost ? ['=*= POST'] : []),
    ...agentListing(plan),
    ...lines.slice(line - 1),
  ]
}
