import './chart.css'
import { type ComponentProps, type ReactNode, useLayoutEffect, useRef } from 'react'
import { useTheme } from '../../app/theme'
import { paint } from './paint'
import type { Scene, Size } from './scene'

interface PlotProps extends Omit<ComponentProps<'canvas'>, 'ref'> {
  scene: Scene
  size: Size
}

/** The one chart. All of it is on a canvas, so a frame costs by the pixel and a picture can be saved. */
export function Plot({ scene, size, ...rest }: PlotProps): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null)
  // The pens take their colours from the theme, so a change of theme must redraw them.
  const theme = useTheme()
  const density = devicePixelRatio
  useLayoutEffect(() => {
    const context = canvas.current?.getContext('2d')
    if (!context) return
    context.setTransform(density, 0, 0, density, 0, 0)
    context.clearRect(0, 0, size.width + 1, size.height + 1)
    paint(context, scene, size)
  }, [scene, size, theme, density])
  return (
    <canvas
      ref={canvas}
      width={Math.round(size.width * density)}
      height={Math.round(size.height * density)}
      style={size}
      {...rest}
    />
  )
}
