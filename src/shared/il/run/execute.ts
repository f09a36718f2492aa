import { type Code, Op } from './code'

// As constants, because looking each up in the enum at every instruction is a large share of a scan.
const { Load, And, Or, Xor, OpenAnd, OpenOr, OpenXor, Close, Not, Push, Peek, Pop } = Op
const { Store, Set: SetBit, Reset, Operate, Drive, Filter, Jump, JumpIf, Call, Return, End, EndIf } = Op

/**
 * Runs from `start` to an END, or to a RET that no call is waiting for. Gives the number of instructions that
 * it took, and stops as soon as a jump finds that past `budget`.
 */
export function execute(program: readonly Code[], cells: Int16Array, start: number, budget: number): number {
  let accumulator = false
  /** The MPS stack, newest in the lowest bit. */
  let stack = 0
  /** For each open parenthesis: its operator times two, plus the accumulator before it. */
  const open: number[] = []
  let returnTo = -1
  let taken = 0

  for (let at = start; ; ) {
    const instruction = program[at++]
    const { op, cell, mask } = instruction
    taken++
    if (op <= OpenXor) {
      const bit = (instruction.test ? instruction.test() : (cells[cell] & mask) !== 0) !== instruction.negates
      if (op === Load) accumulator = bit
      else if (op === And) accumulator = accumulator && bit
      else if (op === Or) accumulator = accumulator || bit
      else if (op === Xor) accumulator = accumulator !== bit
      else {
        open.push(2 * op + Number(accumulator))
        accumulator = bit
      }
      continue
    }
    switch (op) {
      case Close:
        accumulator = closed(open.pop() ?? 0, accumulator)
        break
      case Not:
        accumulator = !accumulator
        break
      case Push:
        stack = (stack << 1) | Number(accumulator)
        break
      case Peek:
        accumulator = (stack & 1) === 1
        break
      case Pop:
        accumulator = (stack & 1) === 1
        stack >>>= 1
        break
      case Store:
        cells[cell] = accumulator !== instruction.negates ? cells[cell] | mask : cells[cell] & ~mask
        break
      case SetBit:
        if (accumulator) cells[cell] |= mask
        break
      case Reset:
        if (accumulator) cells[cell] &= ~mask
        break
      case Operate:
        if (accumulator) instruction.act?.(true)
        break
      case Drive:
        instruction.act?.(accumulator)
        break
      case Filter:
        accumulator = instruction.filter?.(accumulator) ?? accumulator
        break
      case Jump:
      case JumpIf:
        if (op === JumpIf && accumulator === instruction.negates) break
        if (taken > budget) return taken
        at = instruction.target
        break
      case Call:
        if (!accumulator) break
        returnTo = at
        at = instruction.target
        break
      case Return:
        if (returnTo < 0) return taken
        at = returnTo
        returnTo = -1
        break
      case EndIf:
        if (accumulator !== instruction.negates) return taken
        break
      case End:
        return taken
    }
  }
}

function closed(opened: number, inside: boolean): boolean {
  const [op, before] = [opened >> 1, (opened & 1) === 1]
  if (op === OpenAnd) return before && inside
  return op === OpenOr ? before || inside : before !== inside
}
