import { z } from 'zod'
import { isMemory, parseVariable } from '../il/variable'
import { PART_NAMES } from './layout'

export const MAX_MIRRORED = 1000

export function mirrorProblem(text: string): string | undefined {
  const found = parseVariable(text)
  if (!found) return `"${text.slice(0, 40)}" is not an address. Write it like %I1.3, %IW1.0, %SW0 or %TM2.V.`
  if (isMemory(found)) return `Modbus reaches ${found.name} without the agent.`
  return found.family === 'KD' || found.family === 'KF' ? 'Mirror its two words instead.' : undefined
}

/** What the user chose for a controller's agent. */
export const agentSchema = z.strictObject({
  /** Its first %MW. */
  start: z.int().min(0).max(7999),
  /** Tells this project's agent from another's. */
  tag: z.int().min(0).max(0x7fff),
  parts: z.array(z.enum(PART_NAMES)).max(PART_NAMES.length),
  /** What it mirrors beyond its core. */
  mirror: z
    .array(
      z.string().superRefine((text, context) => {
        const problem = mirrorProblem(text)
        if (problem) context.addIssue(problem)
      }),
    )
    .max(MAX_MIRRORED, `The agent mirrors up to ${MAX_MIRRORED} addresses.`),
  /** Channels of the base that %PWM, %PLS or the like drive. */
  reservedOutputs: z.array(z.int().min(0).max(31)).max(32),
})

export type AgentSettings = z.infer<typeof agentSchema>
