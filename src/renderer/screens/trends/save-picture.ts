import type { Range } from '@shared/numbers'
import { formatMoment, hasDates } from '@shared/trend/moments'
import { nameWithUnit } from '@shared/trend/pens'
import { call, useApp } from '../../app/api'
import { MARGIN } from '../../ui/chart/arrange'
import { currentTheme } from '../../ui/chart/easel'
import { paint } from '../../ui/chart/paint'
import { cutTo, paintTag } from '../../ui/chart/paint-signs'
import { askDrawing, sceneOf } from './scenes'
import type { ShownPen } from './shown-pens'
import { useView } from './view-state'

const CHART = { width: 1200, height: 680 }
const DENSITY = 2
const HEADING_HEIGHT = 36
const LEGEND = { columns: 4, rowHeight: 20 }

/** The chart under a heading and over a legend, so that it stands alone in a report. Resolves with its path. */
export async function savePicture(pens: ShownPen[], time: Range): Promise<string | null> {
  const { shiftSeconds, cursors } = useView.getState()
  const scene = sceneOf(await askDrawing(pens, time, shiftSeconds, CHART.width), cursors)
  const height =
    HEADING_HEIGHT + CHART.height + LEGEND.rowHeight * (0.5 + Math.ceil(pens.length / LEGEND.columns))
  const [context, chart] = [height, CHART.height].map(newCanvas)
  if (!context || !chart) return null
  const theme = currentTheme()
  const write = (text: string, x: number, y: number, room: number): void => {
    Object.assign(context, { fillStyle: theme.colour('text'), textAlign: 'left' })
    context.fillText(cutTo(context, text, room), x, y)
  }
  context.fillStyle = theme.colour('surface')
  context.fillRect(0, 0, CHART.width, height)
  Object.assign(context, { font: theme.font(14, 620), textBaseline: 'middle' })
  write(headingOf(pens, time), MARGIN.left, HEADING_HEIGHT / 2, CHART.width - 2 * MARGIN.left)

  context.translate(0, HEADING_HEIGHT)
  paint(chart, scene, CHART)
  context.drawImage(chart.canvas, 0, 0, CHART.width, CHART.height)
  context.font = theme.font(12)
  const columnWidth = (CHART.width - MARGIN.left) / LEGEND.columns
  pens.forEach((pen, at) => {
    const x = MARGIN.left + columnWidth * (at % LEGEND.columns)
    const y = CHART.height + LEGEND.rowHeight * (0.5 + Math.floor(at / LEGEND.columns))
    const tagWidth = paintTag({ context, theme }, { ...pen, isFaint: pen.run === 'overlay' }, x, y)
    const address = pen.address === pen.name ? '' : pen.address
    write(`${nameWithUnit(pen)}  ${address}`, x + tagWidth + 6, y, columnWidth - 40)
  })
  return call('trend.savePng', context.canvas.toDataURL('image/png').replace(/^[^,]*,/, ''))
}

function newCanvas(height: number): CanvasRenderingContext2D | null {
  const size = { width: DENSITY * CHART.width, height: DENSITY * height }
  const context = Object.assign(document.createElement('canvas'), size).getContext('2d')
  context?.scale(DENSITY, DENSITY)
  return context
}

function headingOf(pens: ShownPen[], time: Range): string {
  const { layouts, shown, opened, overlay } = useApp.getState().trend
  const year = hasDates(time.min) ? ` (${new Date(1000 * time.min).getFullYear()})` : ''
  return [
    ...(pens.some(({ isSimulated }) => isSimulated) ? ['Simulated'] : []),
    opened?.name ?? layouts[shown].name,
    `${formatMoment(time.min)} to ${formatMoment(time.max)}${year}`,
    ...(overlay ? [`* is ${overlay.name}`] : []),
  ].join('  ·  ')
}
