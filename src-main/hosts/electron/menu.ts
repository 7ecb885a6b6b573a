import { basename, dirname } from 'node:path';
import type { MenuItemConstructorOptions as Item } from 'electron';
import type { MenuCommand } from '../../../shared/contract/state';

/** Each command's label and shortcut. */
const COMMANDS: Readonly<Record<MenuCommand, readonly [string, string]>> = {
  undo: ['Undo', 'CmdOrCtrl+Z'],
  redo: ['Redo', 'CmdOrCtrl+Shift+Z'],
  'new-plan': ['New Plan', 'CmdOrCtrl+N'],
  'open-plan': ['Open Plan…', 'CmdOrCtrl+Shift+O'],
  'save-plan': ['Save Plan…', 'CmdOrCtrl+S'],
  'open-session': ['Open Session…', 'CmdOrCtrl+O'],
  import: ['Import Patterns…', 'CmdOrCtrl+I'],
  'export-figure': ['Export Figure…', 'CmdOrCtrl+E'],
  'export-csv': ['Export CSV…', 'CmdOrCtrl+Shift+E'],
  'export-report': ['Export Report…', 'CmdOrCtrl+P'],
  'copy-figure': ['Copy Figure', 'CmdOrCtrl+Shift+C'],
  start: ['Start', 'CmdOrCtrl+Enter'],
  pause: ['Pause or Continue', 'CmdOrCtrl+Shift+P'],
  stop: ['Stop', 'CmdOrCtrl+.'],
  'rf-off': ['RF Off', 'CmdOrCtrl+Shift+X'],
  'toggle-theme': ['Switch Light or Dark', 'CmdOrCtrl+Shift+L'],
  help: ['Manual', 'F1'],
  'show-array': ['Array', 'CmdOrCtrl+1'],
  'show-simulation': ['Simulation', 'CmdOrCtrl+2'],
  'show-bench': ['Bench', 'CmdOrCtrl+3'],
  'show-check': ['Check', 'CmdOrCtrl+4'],
  'show-align': ['Align', 'CmdOrCtrl+5'],
  'show-measure': ['Measure', 'CmdOrCtrl+6'],
  'show-compare': ['Compare', 'CmdOrCtrl+7'],
  'show-library': ['Library', 'CmdOrCtrl+8'],
};
const LINE: Item = { type: 'separator' };

export interface MenuActions {
  command(command: MenuCommand): void;
  openFile(path: string): void;
  clearRecent(): void;
  showDataFolder(): void;
}

const roles = (...names: Item['role'][]): Item[] => names.map((role) => ({ role }));

function recentMenu(paths: readonly string[], actions: MenuActions): Item {
  const files = paths.map(
    (path): Item => ({
      // A single & would mark a shortcut letter, and vanish.
      label: `${basename(path)}  (${dirname(path)})`.replaceAll('&', '&&'),
      click: () => actions.openFile(path),
    }),
  );
  const clear: Item = { label: 'Clear Recent', enabled: paths.length > 0, click: actions.clearRecent };
  return { id: 'recent', label: 'Open Recent', submenu: [...files, LINE, clear] };
}

export function menuTemplate(recent: readonly string[], actions: MenuActions): Item[] {
  const commands = (...ids: MenuCommand[]): Item[] =>
    ids.map((id) => ({ id, label: COMMANDS[id][0], accelerator: COMMANDS[id][1], click: () => actions.command(id) }));
  const steps = (Object.keys(COMMANDS) as MenuCommand[]).filter((id) => id.startsWith('show-'));
  const onMac = process.platform === 'darwin';
  const file = [
    ...commands('new-plan', 'open-plan', 'save-plan'),
    LINE,
    ...commands('open-session'),
    recentMenu(recent, actions),
    ...commands('import'),
    LINE,
    ...commands('export-figure', 'export-csv', 'export-report'),
    LINE,
    ...roles(onMac ? 'close' : 'quit'),
  ];
  const edit = [...commands('undo', 'redo'), LINE, ...roles('cut', 'copy', 'paste', 'selectAll'), LINE];
  const view = roles('zoomIn', 'zoomOut', 'resetZoom', 'togglefullscreen', 'reload');
  const help = [
    ...commands('help'),
    { label: 'Show Data Folder', click: actions.showDataFolder },
    ...(onMac ? [] : roles('about')),
  ];
  return [
    ...(onMac ? roles('appMenu') : []),
    { label: '&File', submenu: file },
    { label: '&Edit', submenu: [...edit, ...commands('copy-figure')] },
    { label: '&View', submenu: [...commands(...steps), LINE, ...commands('toggle-theme'), ...view] },
    { label: '&Measure', submenu: [...commands('start', 'pause', 'stop'), LINE, ...commands('rf-off')] },
    ...(onMac ? roles('windowMenu') : []),
    { role: 'help', submenu: help },
  ];
}
