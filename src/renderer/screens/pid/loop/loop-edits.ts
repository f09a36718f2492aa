import { type Loop, loopSchema } from '@shared/project/loop'
import { act, useApp } from '../../../app/api'

interface Editor<T> {
  disabled: boolean
  check(value: T): string | undefined
  onCommit(value: T): void
}

/** Gives a field its check and its save, from how its value changes the loop. */
export function useLoopEditor(): { loop: Loop; editing<T>(change: (value: T) => object): Editor<T> } {
  const loop = useApp((app) => app.workspace.loop)
  const disabled = useApp((app) => app.job !== null)
  const editing = <T>(change: (value: T) => object): Editor<T> => {
    const parse = (value: T): ReturnType<typeof loopSchema.safeParse> =>
      loopSchema.safeParse({ ...loop, ...change(value) })
    return {
      disabled,
      check: (value) => {
        const issue = parse(value).error?.issues[0]
        return issue?.code === 'invalid_type' ? 'This cannot be empty.' : issue?.message
      },
      onCommit: (value) => {
        const { data } = parse(value)
        if (data) void act('loop.save', data)
      },
    }
  }
  return { loop, editing }
}
