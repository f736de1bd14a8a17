/** What the desktop's menu and the window's own keys both offer. `Mod` is Ctrl, or Command on macOS. */
export const commands = {
  new: { label: 'New project', keys: 'Mod+N' },
  open: { label: 'Open…', keys: 'Mod+O' },
  save: { label: 'Save', keys: 'Mod+S' },
  saveAs: { label: 'Save as…', keys: 'Mod+Shift+S' },
  pack: { label: 'Pack into a zip…' },
  report: { label: 'Report…', keys: 'Mod+P' },
  close: { label: 'Close project' },
  undo: { label: 'Undo', keys: 'Mod+Z' },
  redo: { label: 'Redo', keys: 'Mod+Shift+Z' },
  newStudy: { label: 'New study…', keys: 'Mod+E' },
  run: { label: 'Run', keys: 'Mod+Enter' },
  cancel: { label: 'Cancel the run', keys: 'Mod+.' },
} satisfies Record<string, { label: string; keys?: string }>

export type CommandName = keyof typeof commands

export const keysOf = (name: CommandName): string | undefined => (commands[name] as { keys?: string }).keys
