import { homedir } from 'node:os'
import { join } from 'node:path'
import type { Replies, WorkspaceEvent } from '@/model/api/requests'
import type { Confine } from '../files/entries'
import type { StartSolver } from '../running/solver-process'

export interface PathWish {
  purpose: 'open' | 'save'
  /** A file name to propose, or a path. */
  name: string
  extensions: string[]
}

/** What the desktop shell and `fieldform serve` each bring to the workspace. */
export interface Host {
  startSolver: StartSolver
  /** Where unsaved work and the list of recent projects are kept. */
  dataFolder: string
  /** How a cluster's node starts Fieldform. */
  command: string[]
  emit(event: WorkspaceEvent): void
  /** The real path of a file that the window may use. Any other is refused with an `InputError`. */
  admit(path: string): Promise<string>
  /** For a host that keeps the window within a folder. It is asked at each use of a project's files. */
  confine?: Confine
  /** A native dialog. Without one, the window has a picker of its own, and downloads its exports. */
  choosePath?(wish: PathWish): Promise<string | undefined>
  browse?(folder: string): Promise<Replies['browse']>
  showInFolder?(path: string): void
  /** Closes the window, as its own button would. */
  quit?(): void
  onRecents?(paths: string[]): void
}

export function defaultDataFolder(): string {
  const { FIELDFORM_HOME, XDG_STATE_HOME, LOCALAPPDATA } = process.env
  return (
    FIELDFORM_HOME || join(LOCALAPPDATA || XDG_STATE_HOME || join(homedir(), '.local/state'), 'fieldform')
  )
}
