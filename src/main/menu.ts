import { basename } from 'node:path'
import { Menu, type MenuItemConstructorOptions } from 'electron'
import { commands, keysOf, type CommandName } from '@/model/api/commands'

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
    ...(isMac ? [] : [{ label: '&Help', submenu: [{ role: 'about' } as const] }]),
  ]
  Menu.setApplicationMenu(Menu.buildFromTemplate(template))
}
