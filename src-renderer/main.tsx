import './styles/index.css';
import { createRoot } from 'react-dom/client';
import type { MenuCommand } from '../shared/contract/state';
import { App } from './app/App';
import { runCommand } from './app/commands';
import { listenForShortcuts } from './app/shortcuts';
import { connectBridge } from './bridge/bridge';
import { workerLane } from './compute/lane';
import { StoreContext } from './store/context';
import { launch } from './store/launch';
import { createAppStore } from './store/store';
import { watch } from './store/watch';

const bridge = connectBridge();
const store = createAppStore({ bridge, lanes: { models: workerLane('now'), readings: workerLane('when-needed') } });
const onCommand = (command: MenuCommand): unknown => runCommand(store, command);

const systemTheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
await launch(store, { systemTheme, onCommand });
watch(
  store,
  ({ theme }) => [theme],
  (theme) => document.documentElement.setAttribute('data-theme', theme),
);
if (bridge.host === 'browser') listenForShortcuts(onCommand);

createRoot(document.getElementById('root') ?? document.body).render(
  <StoreContext value={store}>
    <App />
  </StoreContext>,
);
