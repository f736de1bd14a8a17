import type { Ink } from '@/model/api/figure'

export interface Theme extends Record<Exclude<Ink, number>, string> {
  /** Axis labels and other secondary text. */
  muted: string
  gridLine: string
  support: string
  force: string
  font: string
  /** Told apart with any kind of colour vision. */
  series: string[]
}

const font = "'DejaVu Sans Condensed', 'Segoe UI', 'Helvetica Neue', Arial, sans-serif"

export const lightTheme: Theme = {
  paper: '#ffffff',
  ink: '#1c2733',
  muted: '#55636f',
  faint: '#9aa6b2',
  gridLine: '#e6eaee',
  accent: '#0f6fc6',
  warning: '#d1430a',
  solid: '#3b4a5a',
  void: '#ffffff',
  design: '#cfe2f3',
  support: '#0a7f62',
  force: '#d1430a',
  font,
  series: ['#0f6fc6', '#d55e00', '#009e73', '#b5589a', '#c99400', '#3fa7d6', '#6b5bd2', '#6b7680'],
}

export const darkTheme: Theme = {
  paper: '#1a2027',
  ink: '#e4e9ee',
  muted: '#a3afba',
  faint: '#667380',
  gridLine: '#2a333d',
  accent: '#5cb0f7',
  warning: '#ff9160',
  solid: '#c5d0db',
  void: '#1a2027',
  design: '#2c4761',
  support: '#3fd0a8',
  force: '#ff9160',
  font,
  series: ['#5cb0f7', '#ff9448', '#35c9a0', '#e08fc6', '#f0c840', '#9ad8f5', '#a79bf5', '#aab4bd'],
}

export function inkOf(ink: Ink, theme: Theme): string {
  return typeof ink === 'number' ? theme.series[Math.abs(Math.round(ink)) % theme.series.length] : theme[ink]
}
