import type { Bus } from '../hardware/masters'
import type { BlockFamily, ValueType, Variable } from './variable'

export type Dialect = 'twido' | 'm221'
export type NumberType = Exclude<ValueType, 'bit'>

export interface Literal {
  kind: 'literal'
  value: number
  isFloat: boolean
  /** Written in hexadecimal, so that 16#FFFF is -1 in a word. */
  isPattern: boolean
}

export interface Operand {
  kind: 'operand'
  variable: Variable
  index?: Operand | Literal
  /** Of a table or a bit string. */
  length?: number
}

export type Operator = '+' | '-' | '*' | '/' | 'REM' | 'AND' | 'OR' | 'XOR'
export type Relation = '>' | '>=' | '<' | '<=' | '=' | '<>'

export type Expression =
  Literal | Operand | { kind: 'binary'; operator: Operator; left: Expression; right: Expression } | Call

export interface Call {
  kind: 'call'
  name: string
  args: Expression[]
}

export interface Comparison {
  kind: 'comparison'
  relation: Relation
  left: Expression
  right: Expression
  text: string
}

/** What stands in square brackets on a line of its own. */
export type Operation =
  | { kind: 'assign'; target: Operand; value: Expression }
  | { kind: 'procedure'; call: Call }
  | { kind: 'pid'; loop: number }
  | BusCommand

/** `ASI_CMD1 %MW0:2` or `CAN_CMD1 %MW0:6`. */
export interface BusCommand {
  kind: 'bus'
  bus: Bus
  position: number
  words: Operand
}

export interface BlockName {
  family: BlockFamily
  number: number
}

export type Logic = 'LD' | 'AND' | 'OR' | 'XOR'
/** Plain, negated, rising edge or falling edge. */
export type Modifier = '' | 'N' | 'R' | 'F'
export type Condition = 'always' | 'if-true' | 'if-false'

export interface Contact {
  kind: 'contact'
  logic: Logic
  modifier: Modifier
  opens: boolean
  source: Literal | Operand | Comparison
}

export type Statement =
  | Contact
  | { kind: 'close' | 'not' | 'push' | 'peek' | 'pop' | 'nop' | 'return' | 'outputs' | 'end-block' | 'post' }
  | { kind: 'edge'; rising: boolean }
  | { kind: 'coil'; action: 'ST' | 'STN' | 'S' | 'R'; target: Operand }
  | { kind: 'operation'; operation: Operation }
  | { kind: 'block'; block: BlockName }
  | { kind: 'pin'; pin: string; block: BlockName }
  | { kind: 'label' | 'subroutine' | 'call' | 'if' | 'then' | 'else' | 'end-if'; number: number }
  | { kind: 'jump'; number: number; condition: Condition }
  | { kind: 'end'; condition: Condition }
  | { kind: 'step'; number: number; isInitial: boolean }
  | { kind: 'transition'; activates?: number; deactivates?: number }
  /** Not read: the program's `faults` say why. */
  | { kind: 'faulty' }

export type Instruction = Statement & {
  /** From 1. */
  line: number
  column: number
  /** Without its comment. */
  text: string
}

export interface Fault {
  line: number
  column: number
  message: string
  /** The instruction or object, where it is real but not simulated. */
  lacks?: string
}

export interface TimerSettings {
  type: 'TON' | 'TOF' | 'TP'
  baseMs: number
  preset: number
}

export interface Schedule {
  number: number
  output: Variable
  /** Month times 100, plus day. */
  days: [from: number, to: number]
  /** Since midnight. */
  minutes: [from: number, to: number]
  /** 1 is Monday. */
  weekdays: number[]
}

export interface InputEvent {
  input: Variable
  edge: 'RISING' | 'FALLING' | 'BOTH'
  subroutine: number
  isUrgent: boolean
}

/** What the vendor's tool configures outside the instructions. */
export interface Settings {
  timers: Map<number, TimerSettings>
  counterPresets: Map<number, number>
  /** The registers that are LIFO. */
  stacks: Set<number>
  drums: Map<number, { outputs: Variable[]; steps: boolean[][] }>
  schedules: Schedule[]
  constants: [Variable, number][]
  inputEvents: InputEvent[]
  periodicEvent?: { periodMs: number; subroutine: number }
  /** 0 in a cyclic scan. */
  periodMs: number
  watchdogMs: number
  /** How many %MW are allocated by hand. */
  words: number
}

export interface Program {
  dialect: Dialect
  lines: readonly string[]
  instructions: Instruction[]
  /** By line. */
  comments: Map<number, string>
  settings: Settings
  /** In the order of their lines. With any, the program cannot run. */
  faults: Fault[]
}
