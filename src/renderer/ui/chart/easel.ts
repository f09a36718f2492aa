import type { Range } from '@shared/numbers'
import type { Box } from './arrange'
import type { Ink } from './scene'

/** A token's value by its name without the dashes, and the font's family. */
export interface Theme {
  colour(token: string): string
  font(pixels: number, weight?: number): string
}

/** What every part of a chart is painted with. */
export interface Easel {
  context: CanvasRenderingContext2D
  theme: Theme
  time: Range
  plot: Box
  x(seconds: number): number
}

const themes = new Map<string | undefined, Theme>()

/** Asking the page for a style costs more than drawing a pen, so each is asked for once. */
export function currentTheme(): Theme {
  const name = document.documentElement.dataset.theme
  const known = themes.get(name)
  if (known) return known
  const colours = new Map<string, string>()
  const { fontFamily } = getComputedStyle(document.body)
  const theme: Theme = {
    colour: (token) => {
      const colour =
        colours.get(token) ?? getComputedStyle(document.body).getPropertyValue(`--${token}`).trim()
      colours.set(token, colour)
      return colour
    },
    font: (pixels, weight = 400) => `${weight} ${pixels}px ${fontFamily}`,
  }
  themes.set(name, theme)
  return theme
}

export function tokenOf(ink: Ink): string {
  return `pen-${ink}`
}
