import type { MenuCommand } from '../../shared/contract/state';
import { STEPS } from '../store/steps';
import type { AppStore } from '../store/store';
import { quickExport } from './exports';
import { openPaths } from './open-paths';

/** A search or a name that is no part of the plan keeps the text field's own Undo. */
const inFreeText = (): boolean =>
  document.activeElement?.matches(':is(textarea, input:not([type=checkbox])):not(.plan-form *)') ?? false;

/** A field that has the focus shows what was typed, and not its value. */
function withFieldRedrawn(change: () => void): void {
  const field = document.activeElement instanceof HTMLInputElement ? document.activeElement : undefined;
  field?.blur();
  change();
  field?.focus();
}

export async function runCommand(store: AppStore, command: MenuCommand): Promise<unknown> {
  const state = store.getState();
  switch (command) {
    case 'undo':
    case 'redo':
      return inFreeText() ? document.execCommand(command) : withFieldRedrawn(state[command]);
    case 'new-plan':
      return state.newPlan();
    case 'open-plan':
      return (await state.chooseFiles('plan')).map(state.openPlan);
    case 'save-plan':
      return state.savePlan();
    case 'open-session':
      return openPaths(store, await state.chooseFiles('session'));
    case 'import':
      return state.importChosen('patterns');
    case 'export-figure':
      return state.setView({ exportOpen: true });
    case 'export-csv':
      return quickExport(state, 'csv');
    case 'copy-figure':
      return quickExport(state, 'copy');
    case 'export-report':
      if (state.current) return state.askForReport(state.current.path);
      return state.report({ problem: 'A report needs a session.', remedy: 'Measure the array, or open a session.' });
    case 'start':
      return state.start();
    case 'pause':
      return state.lab.activity && state.togglePause();
    case 'stop':
      return state.stop();
    case 'rf-off':
      return state.rfOff();
    case 'help':
      return state.setView({ helpOpen: true });
    case 'toggle-theme':
      return state.toggleTheme();
    default:
      return state.show(STEPS.find((step) => command === `show-${step}`) ?? state.step);
  }
}
