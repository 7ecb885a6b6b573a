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
const store = createAppStore({ bridge, lanes: { models: workerLane(), readings: workerLane() } });
const onCommand = (command: MenuCommand): unknown => runCommand(store, command);
// Plotly loads while the main process and the workers start.
void import('./plot/PlotlyChart');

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
