import { createRoot } from 'react-dom/client';
import type { MenuCommand } from '../../shared/contract/state';
import { connectBridge } from '../bridge/bridge';
import { StoreContext } from '../store/context';
import { createAppStore } from '../store/store';
import { watch } from '../store/watch';
import { App } from './App';
import { runCommand } from './commands';
import { launch } from './launch';
import { listenForShortcuts } from './shortcuts';

export async function openWindow(): Promise<void> {
  const bridge = connectBridge();
  const store = createAppStore(bridge);
  const onCommand = (command: MenuCommand): unknown => runCommand(store, command);
  const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  await launch(store, { systemTheme, onCommand });
  watch(
    store,
    ({ theme }) => [theme],
    ([theme]) => document.documentElement.setAttribute('data-theme', theme),
  );
  listenForShortcuts(onCommand, bridge.host !== 'browser');
  createRoot(document.getElementById('root') ?? document.body).render(
    <StoreContext value={store}>
      <App />
    </StoreContext>,
  );
}
