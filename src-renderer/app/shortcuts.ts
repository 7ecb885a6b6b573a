import type { MenuCommand } from '../../shared/contract/state';
import { STEPS } from '../store/steps';

/** With Ctrl or Cmd, as in the desktop app's menus. Browsers keep Ctrl+N, and some the digits, so Alt serves too. */
const SHORTCUTS: Readonly<Record<string, MenuCommand | undefined>> = {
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
  ...Object.fromEntries(STEPS.map((step, i) => [i + 1, `show-${step}` as const])),
};

export function listenForShortcuts(onCommand: (command: MenuCommand) => unknown): void {
  window.addEventListener('keydown', (event) => {
    // Ctrl with Alt is how some keyboards type their symbols.
    if ((event.ctrlKey || event.metaKey) === event.altKey) return;
    const command = SHORTCUTS[`${event.shiftKey ? 'shift+' : ''}${event.key.toLowerCase()}`];
    if (!command) return;
    event.preventDefault();
    onCommand(command);
  });
}
