import { requireNoBlocker, reviewAgent } from '@shared/agent/findings'
import { forSimulation, programOf } from '@shared/agent/for-program'
import { planAgent } from '@shared/agent/plan'
import type { BenchState } from '@shared/api/connection-state'
import type { Input } from '@shared/api/contract'
import { STATE_NAMES } from '@shared/il/run/states'
import { callOf } from '@shared/link/link-spec'
import { FerruleError } from '@shared/problem'
import { controllerAt } from '@shared/project/connections'
import type { Bench } from '../../simulator/bench'
import type { SimulatedController } from '../../simulator/controller'
import type { Processor } from '../../simulator/processor'
import { expectAgentOf, type OpenConnection } from '../connection/open-connection'
import type { Workspace } from '../project/workspace'

export function benchOf({ simulator }: OpenConnection): Bench {
  if (!simulator)
    throw new FerruleError('not-simulated', 'Only the simulator has a bench.', 'Connect to an example.')
  // The time before a hand moves is still to be scanned as things were.
  simulator.bench.catchUp()
  return simulator.bench
}

/** The processor of the controller that this link leads to. */
export function processorOf(connection: OpenConnection): Processor {
  const { processor } = controllerOf(connection)
  if (processor) return processor
  throw new FerruleError(
    'not-simulated',
    'This device runs no Instruction List.',
    'Connect to a Twido or an M221.',
  )
}

export function describeBench(connection: OpenConnection): BenchState {
  const { settings, controllers } = benchOf(connection)
  const { processor, field, plants } = controllerOf(connection)
  return {
    plants: Object.fromEntries([...plants].map(([loop, { upset }]) => [loop, upset])),
    channels: field.describe(processor?.machine.drivesOutputs ?? true),
    settings,
    hasModem: callOf(connection.link) !== undefined,
    switches: controllers
      .filter(({ runSwitch }) => runSwitch)
      .map(({ unit, name, isRunning }) => ({ unit, name, running: isRunning })),
    processor: processor
      ? {
          state: processor.machine.state,
          fault: processor.fault,
          conditions: processor.conditions,
          inputs: processor.inputs
            .filter((input) => !field.drives(input.key) && !processor.isFromSlave(input))
            .map((input) => ({
              name: input.key,
              isBit: input.type === 'bit',
              value: processor.machine.access(input).get(),
            })),
        }
      : null,
  }
}

export function flipRunSwitch(connection: OpenConnection, unit: number, running: boolean): void {
  const controller = benchOf(connection).controllers.find((candidate) => candidate.unit === unit)
  controller?.runSwitch?.set(running)
  if (running && controller?.processor && !controller.isRunning) throw notNow(controller.processor, 'run')
}

export function operate(
  connection: OpenConnection,
  action: Input<'bench.operate'>,
  workspace: Workspace,
): void {
  if (action === 'download' || action === 'download-without-agent') {
    download(connection, workspace, action === 'download')
    return
  }
  const processor = processorOf(connection)
  if (action === 'power-cycle') processor.machine.powerCycle()
  else if (!processor.machine.coldStart(action)) throw notNow(processor, action.replace('-', ' '))
}

/** Stands for a person with the vendor's tool, who then starts the controller. */
function download(connection: OpenConnection, workspace: Workspace, addsAgent: boolean): void {
  const { simulator } = connection
  const target = controllerOf(connection)
  const project = simulator?.placesAgent ? forSimulation(workspace.project) : workspace.project
  const controller = controllerAt(project, connection.link)
  if (controller.profile !== target.profileId)
    throw new FerruleError(
      'other-controller',
      'The simulator is another kind of controller.',
      'Undo the change of base. Or save the project, disconnect, and simulate it.',
    )
  if (addsAgent && target.processor) {
    const { findings } = reviewAgent(
      project,
      controller,
      planAgent(project, controller),
      programOf(controller),
    )
    requireNoBlocker(findings)
  }
  target.download(controller, project, addsAgent)
  if (simulator?.placesAgent) simulator.project = project
  expectAgentOf(project, connection)
}

/** The simulated controller that this link leads to. */
export function controllerOf(connection: OpenConnection): SimulatedController {
  const { controllers } = benchOf(connection)
  return controllers.find(({ unit }) => unit === connection.link.unit) ?? controllers[0]
}

function notNow({ machine: { state } }: Processor, action: string): FerruleError {
  const remedies = { RUN: 'Stop it first.', HLT: 'Give it a cold start, or download a corrected program.' }
  return new FerruleError(
    'illegal-transition',
    `A controller that is ${STATE_NAMES[state]} (${state}) cannot ${action}.`,
    state === 'RUN' || state === 'HLT' ? remedies[state] : 'Download a program that it can run.',
  )
}
