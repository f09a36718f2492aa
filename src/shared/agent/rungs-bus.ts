import { BUS_INSTRUCTIONS, type Bus } from '../hardware/masters'
import { hexadecimal } from '../watch/display'
import {
  BLOCK,
  directoryOffset,
  MASTER_BIT,
  type MasterBlock,
  packDirectory,
  SHAPES,
  STAGE,
} from './bus-layout'
import { AT, COUNTER_MASK } from './layout'
import { assign, type Writer } from './writer'

const SDO_COMMANDS = { read: 3, write: 4 }
const FIRST_NODE_STATES = 20

export function writeMasters(out: Writer, bus: Bus): void {
  const { masters, parts } = out.plan
  if (masters[0].bus === bus) {
    out.comment('Where the bus masters are')
    out.rung('LD 1', assign(out.word(directoryOffset(parts)), hexadecimal(packDirectory(masters))))
  }
  for (const block of masters.filter((each) => each.bus === bus)) new Sequencer(out, block).write()
}

/**
 * `bus` takes the master's position and the instruction's words. For AS-Interface a count follows: so many
 * commands run in a row, each with the next code. The rungs run backwards, so that a stage lasts a scan.
 */
class Sequencer {
  private readonly stage: string
  private readonly left: string
  private readonly buffer: string
  private readonly next: string

  constructor(
    private readonly out: Writer,
    private readonly block: MasterBlock,
  ) {
    this.stage = out.word(block.first + BLOCK.stage)
    this.left = out.word(block.left)
    this.buffer = out.word(block.first + BLOCK.buffer)
    this.next = out.word(block.next)
  }

  write(): void {
    this.collect()
    this.expire()
    this.accept()
    this.issue()
    this.mirror()
  }

  private collect(): void {
    const { out, block } = this
    const hasEnded = [`LD ${this.isAt('settled')}`, `AND ${this.bit('finished')}`]
    out.comment(
      `${block.bus} master ${block.position}: a result is there at the end of the scan after its command`,
    )
    out.rung(...hasEnded, `AND ${this.bit('failed')}`, this.goTo('failed'))
    if (block.bus === 'CANopen') out.rung(...hasEnded, this.goTo('done'))
    else {
      const index = out.word(block.index)
      out.rung(
        ...hasEnded,
        assign(`${out.word(block.results)}[${index}]`, out.word(block.first + BLOCK.buffer + 1)),
        `[INC ${index}]`,
        `[INC ${this.next}]`,
        ...this.wait('due'),
        `AND [${index} >= ${out.word(block.count)}]`,
        this.goTo('done'),
      )
    }
    out.rung(`LD ${this.isAt('issued')}`, this.goTo('settled'))
  }

  private expire(): void {
    const { out, left } = this
    out.comment('A command that has waited too long, or through a restart, is dropped')
    out.rung(`LD [${left} > 0]`, assign(left, `${left} - ${out.word(AT.elapsed)}`))
    out.rung('LD %S0', 'OR %S1', 'OR %S13', assign(left, 0))
    out.rung(`LD [${left} <= 0]`, `AND ${this.isAt('due')}`, this.goTo('busy'))
    out.rung(`LD [${left} <= 0]`, `AND ${this.isAt('settled')}`, this.goTo('silent'))
  }

  private accept(): void {
    const { out, block } = this
    const { commandWords, resultWords } = SHAPES[block.bus]
    const count = out.argument(1 + commandWords)
    const run = [
      `AND [${count} <= ${resultWords}]`,
      assign(out.word(block.count), count),
      assign(out.word(block.index), 0),
    ]
    out.comment('Take a request, unless one is under way')
    out.onCommand(
      'bus',
      block.position,
      `AND [${this.stage} < ${STAGE.due}]`,
      ...(block.bus === 'CANopen' ? [] : run),
      assign(`${this.next}:${commandWords}`, `${out.argument(1)}:${commandWords}`),
      assign(out.word(block.first + BLOCK.owner), out.word(AT.answered)),
      ...this.wait('due'),
    )
  }

  private issue(): void {
    const { out, block, buffer, next } = this
    const run = (length: number, ...conditions: string[]): void =>
      out.rung(
        `LD ${this.isAt('due')}`,
        `AND ${this.bit('finished')}`,
        ...conditions,
        assign(`${buffer}:${length}`, `${next}:${length}`),
        `[${BUS_INSTRUCTIONS[block.bus]}${block.position} ${buffer}:${length}]`,
        ...this.wait('issued'),
      )
    out.comment('Run it once the master has no other command in progress')
    if (block.bus === 'CANopen')
      run(6, `AND [${next} >= ${SDO_COMMANDS.read}]`, `AND [${next} <= ${SDO_COMMANDS.write}]`)
    run(2)
  }

  private mirror(): void {
    const { out, block } = this
    const [drops, wasOk] = [out.word(block.first + BLOCK.drops), `${out.word(block.wasOk)}:X0`]
    const { resultWords } = SHAPES[block.bus]
    out.comment('Mirror its status, and count the faults that are too short for the laptop to see')
    out.rung('LD 1', assign(out.word(block.first + BLOCK.status), `%SW${block.statusWord}`))
    if (block.bus === 'CANopen')
      out.rung(assign(`${out.word(block.results)}:${resultWords}`, `%SW${FIRST_NODE_STATES}:${resultWords}`))
    out.rung(
      `LD ${wasOk}`,
      `ANDN ${this.bit('configurationOk')}`,
      `[INC ${drops}]`,
      assign(drops, `${drops} AND ${hexadecimal(COUNTER_MASK)}`),
    )
    out.rung(`LD ${this.bit('configurationOk')}`, `ST ${wasOk}`)
  }

  private bit(name: keyof typeof MASTER_BIT): string {
    return `%SW${this.block.statusWord}:X${MASTER_BIT[name]}`
  }

  private isAt(stage: keyof typeof STAGE): string {
    return `[${this.stage} = ${STAGE[stage]}]`
  }

  private goTo(stage: keyof typeof STAGE): string {
    return assign(this.stage, STAGE[stage])
  }

  private wait(stage: 'due' | 'issued'): string[] {
    return [this.goTo(stage), assign(this.left, SHAPES[this.block.bus].patienceTicks)]
  }
}
