// The window's size and place, kept from one start to the next.
import { mkdir, readFile } from 'node:fs/promises'
import { join } from 'node:path'
import { screen, type BrowserWindow, type Rectangle } from 'electron'
import { z } from 'zod'
import { writeAtomically } from '@/workspace/files/atomic'

const stateSchema = z.object({
  x: z.int(),
  y: z.int(),
  width: z.int(),
  height: z.int(),
  isMaximized: z.boolean(),
})
const usualSize = { width: 1440, height: 900 }
const fileIn = (dataFolder: string) => join(dataFolder, 'window.json')

export type WindowState = Partial<Rectangle> & { isMaximized?: boolean }

/** The saved state, moved onto the nearest display, for the one that it was on may be gone. */
export async function readWindowState(dataFolder: string): Promise<WindowState> {
  const saved = await readFile(fileIn(dataFolder), 'utf8')
    .then((text) => stateSchema.parse(JSON.parse(text)))
    .catch(() => undefined)
  const { workArea } = saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay()
  const width = Math.min((saved ?? usualSize).width, workArea.width)
  const height = Math.min((saved ?? usualSize).height, workArea.height)
  if (!saved) return { width, height }
  const x = Math.max(workArea.x, Math.min(saved.x, workArea.x + workArea.width - width))
  const y = Math.max(workArea.y, Math.min(saved.y, workArea.y + workArea.height - height))
  return { x, y, width, height, isMaximized: saved.isMaximized }
}

export async function saveWindowState(dataFolder: string, window: BrowserWindow): Promise<void> {
  const state = { ...window.getNormalBounds(), isMaximized: window.isMaximized() }
  await mkdir(dataFolder, { recursive: true })
  await writeAtomically(fileIn(dataFolder), JSON.stringify(state))
}
