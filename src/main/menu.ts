import { basename } from 'node:path'
import { Menu, type ContextMenuParams, type MenuItemConstructorOptions } from 'electron'
import { commands, keysOf, type CommandName } from '@/model/api/commands'
import { openLogFolder } from './log'

export interface MenuActions {
  command(name: CommandName): void
  open(path: string): void
}

export function setMenu(recents: string[], actions: MenuActions): void {
  const isMac = process.platform === 'darwin'
  const line = { type: 'separator' } as const
  const item = (name: CommandName): MenuItemConstructorOptions => ({
    label: commands[name].label,
    accelerator: keysOf(name)?.replace('Mod', 'CmdOrCtrl'),
    // The page handles the keys itself: Chromium's text undo would take Ctrl+Z before the menu saw it.
    registerAccelerator: false,
    click: () => actions.command(name),
  })
  // A single ampersand would mark a menu's access key.
  const recent = recents.map((path) => ({
    label: basename(path).replaceAll('&', '&&'),
    click: () => actions.open(path),
  }))
  const template: MenuItemConstructorOptions[] = [
    ...(isMac ? [{ role: 'appMenu' } as const] : []),
    {
      label: '&File',
      submenu: [
        item('new'),
        item('open'),
        { label: 'Open recent', enabled: recent.length > 0, submenu: recent },
        line,
        item('save'),
        item('saveAs'),
        item('report'),
        item('pack'),
        line,
        item('close'),
        { role: isMac ? 'close' : 'quit' },
      ],
    },
    {
      label: '&Edit',
      submenu: [
        item('undo'),
        item('redo'),
        line,
        { role: 'cut' },
        { role: 'copy' },
        { role: 'paste' },
        { role: 'selectAll' },
      ],
    },
    { label: '&Study', submenu: [item('newStudy'), item('run'), item('cancel')] },
    {
      label: '&View',
      submenu: [
        { role: 'resetZoom' },
        { role: 'zoomIn' },
        { role: 'zoomOut' },
        line,
        { role: 'togglefullscreen' },
      ],
    },
    { role: 'windowMenu' },
    {
      role: 'help',
      submenu: [
        { label: 'Open the log folder', click: openLogFolder },
        ...(isMac ? [] : [{ role: 'about' } as const]),
      ],
    },
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}

/** For a text box or selected text. Where the page has a menu of its own, Electron does not ask. */
export function contextMenu({ isEditable, selectionText, editFlags }: ContextMenuParams): Menu | undefined {
  if (!isEditable) return selectionText ? Menu.buildFromTemplate([{ role: 'copy' }]) : undefined
  return Menu.buildFromTemplate([
    { role: 'cut', enabled: editFlags.canCut },
    { role: 'copy', enabled: editFlags.canCopy },
    { role: 'paste', enabled: editFlags.canPaste },
    { type: 'separator' },
    { role: 'selectAll', enabled: editFlags.canSelectAll },
  ])
}
