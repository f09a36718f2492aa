import { clamp } from '@shared/numbers'
import type { Loop } from '@shared/project/loop'
import type { PlantSettings, Project, Simulation } from '@shared/project/project'
import { Memory } from './memory'
import { PidBlock } from './pid-block'
import { Plant } from './plant'
import { answerRequest } from './slave'

/** For a project that describes no plant: memory and PID blocks, with nothing wired to them. */
const BARE: Simulation = { allocatedWords: 3000, scanMs: 50, memory: {}, plants: [] }

/** A project's first controller and its plants. Modbus requests are the only way in. */
export class SimulatedTwido {
  private readonly memory: Memory
  private readonly tasks: (() => void)[] = []
  private readonly scanSeconds: number
  private scans = 0

  /** `now` gives the simulated seconds since power-up. */
  constructor(
    project: Project,
    private readonly now: () => number,
  ) {
    const [{ id, simulation = BARE }] = project.controllers
    this.scanSeconds = simulation.scanMs / 1000
    this.memory = new Memory(simulation.allocatedWords)
    for (const [address, value] of Object.entries(simulation.memory)) this.memory.cell(address).set(value)

    for (const loop of project.loops.filter(({ controller }) => controller === id)) {
      const plant = simulation.plants.find((candidate) => candidate.loop === loop.id)
      if (plant) this.tasks.push(this.wire(loop, plant))
      const block = new PidBlock(loop, this.memory, this.scanSeconds)
      this.tasks.push(() => block.scan())
    }
  }

  /** Requests are served between scans, as on the real controller. */
  answer(request: Buffer): Buffer {
    this.catchUp()
    return answerRequest(this.memory, request)
  }

  catchUp(): void {
    const due = this.now() / this.scanSeconds + 1e-6
    for (; this.scans <= due; this.scans++) {
      for (const task of this.tasks) task()
    }
  }

  /** Stands for the analog module, and the rung that copies its input to a memory word. */
  private wire({ addresses, measurement }: Loop, settings: PlantSettings): () => void {
    const output = this.memory.cell(addresses.output)
    const pv = this.memory.cell(addresses.pv)
    const plant = new Plant(settings, this.scanSeconds, Number(output.get()))
    return () => pv.set(clamp(plant.step(Number(output.get())), measurement.min, measurement.max))
  }
}
