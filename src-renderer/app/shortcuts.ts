import type { MenuCommand } from '../../shared/contract/state';

type Shortcuts = Readonly<Record<string, MenuCommand | undefined>>;

const NUMBERED = ['array', 'simulation', 'bench', 'check', 'align', 'measure', 'compare', 'library'] as const;

/** Taken in the desktop app too, before a text field undoes its own last keystrokes. */
const UNDO: Shortcuts = { z: 'undo', 'shift+z': 'redo', y: 'redo' };

/** With Ctrl or Cmd, as in the desktop app's menus. Browsers keep Ctrl+N, and some the digits, so Alt serves too. */
const SHORTCUTS: Shortcuts = {
  ...UNDO,
  n: 'new-plan',
  'shift+o': 'open-plan',
  s: 'save-plan',
  o: 'open-session',
  i: 'import',
  e: 'export-figure',
  'shift+e': 'export-csv',
  p: 'export-report',
  'shift+c': 'copy-figure',
  enter: 'start',
  'shift+p': 'pause',
  '.': 'stop',
  'shift+x': 'rf-off',
  'shift+l': 'toggle-theme',
  ...Object.fromEntries(NUMBERED.map((step, i) => [i + 1, `show-${step}` as const])),
};

export function listenForShortcuts(onCommand: (command: MenuCommand) => unknown, hasMenu: boolean): void {
  window.addEventListener('keydown', (event) => {
    if (event.key === 'F1') {
      event.preventDefault();
      onCommand('help');
    }
    // Ctrl with Alt is how some keyboards type their symbols.
    if ((event.ctrlKey || event.metaKey) === event.altKey) return;
    const command = (hasMenu ? UNDO : SHORTCUTS)[`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`];
    if (!command) return;
    event.preventDefault();
    onCommand(command);
  });
}
