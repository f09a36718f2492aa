import { channelsOf } from '@shared/analog/channels'
import { followChannels } from '@shared/analog/followers'
import type { Input } from '@shared/api/contract'
import { PROFILES } from '@shared/controllers/profiles'
import { BASE_KINDS, findBase } from '@shared/hardware/bases'
import { refusalOf } from '@shared/hardware/rack-checks'
import { moveModule, removeModule } from '@shared/hardware/rearrange'
import { isBuiltIn, usualLawOf } from '@shared/pid/law/laws'
import { withLaw } from '@shared/pid/settings/new-loop'
import { UsageError } from '@shared/problem'
import type { Loop } from '@shared/project/loop'
import type { Controller } from '@shared/project/project'
import { controllersWith } from '@shared/project/project'
import { mergeSymbols, type SymbolEntry } from '@shared/project/symbols'
import type { Workspace } from '../project/workspace'

/** Edits of the rack, its analog channels and its symbols. Each is one step of Undo. */
export class RackService {
  constructor(
    private readonly workspace: Workspace,
    private readonly requireIdle: () => void,
  ) {}

  /** Modules that a new base cannot take stay, and the checks say so. */
  edit(sections: Input<'rack.edit'>): Promise<void> {
    const { project, controller } = this.workspace
    const { name, profile: old, modules = [] } = controller
    const base = findBase(sections.base)
    const profile = base ? BASE_KINDS[base.kind].profile : old
    const label = sections.base === undefined ? 'the change of the base’s options' : 'the change of base'
    const changed = {
      ...controller,
      ...sections,
      modules,
      profile,
      // A name that only says what it is must not outlive that.
      name: name === PROFILES[old].title ? PROFILES[profile].title : name,
    }
    const law = usualLawOf(profile)
    const follows = (loop: Loop): boolean =>
      loop.controller === controller.id && isBuiltIn(loop) && isBuiltIn({ law })
    const loops = project.loops.map((loop) => (follows(loop) ? withLaw(loop, law) : loop))
    return this.workspace.edit(
      { label },
      { controllers: controllersWith(project, changed), ...(profile !== old && { loops }) },
    )
  }

  add({ reference, position }: Input<'rack.add'>): Promise<void> {
    const { project, controller } = this.workspace
    const refusal = refusalOf(controller, reference)
    if (refusal) throw new UsageError(refusal, 'Remove a module, or choose another base.')
    const modules = [...(controller.modules ?? []), { reference }]
    const longer: Controller = { ...controller, modules }
    const sections = moveModule(
      project,
      longer,
      modules.length,
      Math.min(position ?? Infinity, modules.length),
    )
    return this.workspace.edit({ label: `adding the ${reference}` }, sections)
  }

  move({ from, to }: Input<'rack.move'>): Promise<void> {
    const { project, controller } = this.workspace
    return this.workspace.edit({ label: `moving module ${from}` }, moveModule(project, controller, from, to))
  }

  remove(position: number): Promise<void> {
    const { project, controller } = this.workspace
    return this.workspace.edit(
      { label: `removing module ${position}` },
      removeModule(project, controller, position),
    )
  }

  saveChannels({ keys, settings }: Input<'analog.save'>): Promise<void> {
    const { project, controller } = this.workspace
    const present = channelsOf(controller).map(({ key }) => key)
    const stray = keys.find((key) => settings && !present.includes(key))
    if (stray) throw new UsageError(`The rack has no channel ${stray}.`, 'Add its module first.')
    const others = Object.entries(controller.analog ?? {}).filter(([key]) => settings || !keys.includes(key))
    const analog = Object.fromEntries([
      ...others,
      ...(settings ? keys.map((key) => [key, settings] as const) : []),
    ])
    const changed = { ...controller, analog }
    const followers = followChannels(project, controller, changed)
    if (followers.loops) this.requireIdle()
    const controllers = controllersWith(project, changed)
    return this.workspace.edit({ label: `the change of ${keys.join(', ')}` }, { controllers, ...followers })
  }

  setSymbol(entry: SymbolEntry): Promise<void> {
    const symbols = mergeSymbols(this.workspace.controller.symbols, [entry])
    return this.workspace.editController(`the symbol of ${entry.address}`, { symbols })
  }
}
