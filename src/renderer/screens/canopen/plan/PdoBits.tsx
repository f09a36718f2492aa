import { type Dictionary, formatObject, isDummy } from '@shared/canopen/dictionary'
import { bitsIn, PDO_BITS, type Pdo, pdoName } from '@shared/canopen/pdo'
import { nameOfObject } from '@shared/canopen/plan/links'
import type { ComponentProps, ReactNode } from 'react'

interface PdoBitsProps {
  pdo: Pdo
  dictionary: Dictionary
  /** Under an object's name, in place of its index. `offset` is its first bit. */
  captionOf?(at: number, offset: number): string | undefined
  /** Makes each object a button with these properties. */
  buttonOf?(at: number): ComponentProps<'button'>
  /** Marks the place before this object, where a drop would land. */
  marked?: number
}

/** The 64 bits of a PDO, each object as wide as it is long. */
export function PdoBits({ pdo, dictionary, captionOf, buttonOf, marked }: PdoBitsProps): ReactNode {
  const { mapping } = pdo
  const percentOf = (bits: number): string => `${(100 * bits) / Math.max(PDO_BITS, bitsIn(mapping))}%`
  return (
    <ol className="pdo-bits" aria-label={`Objects of ${pdoName(pdo)}`}>
      {mapping.map((object, at) => {
        const offset = bitsIn(mapping.slice(0, at))
        const name = nameOfObject(dictionary, object)
        const title = `${name}, ${formatObject(object)}, bits ${offset} to ${offset + object.bits - 1}`
        const content = (
          <>
            <strong>{dictionary.find(object.index, object.subIndex)?.name ?? name}</strong>
            <span>{captionOf?.(at, offset) ?? formatObject(object)}</span>
          </>
        )
        return (
          <li
            key={at}
            className={isDummy(object) ? 'dummy' : undefined}
            style={{ width: percentOf(object.bits) }}
          >
            {buttonOf ? (
              <button type="button" title={title} aria-label={title} {...buttonOf(at)}>
                {content}
              </button>
            ) : (
              <div title={title}>{content}</div>
            )}
          </li>
        )
      })}
      {marked !== undefined && (
        <li className="mark" aria-hidden style={{ left: percentOf(bitsIn(mapping.slice(0, marked))) }} />
      )}
    </ol>
  )
}
