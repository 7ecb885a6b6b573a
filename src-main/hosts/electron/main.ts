import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { app, type BrowserWindow, dialog, Menu, shell } from 'electron';
import { problemText, toProblem } from '../../../shared/problem';
import { createLab } from '../../lab/lab';
import { APP_NAME, findDataFolder } from '../../support/data-folder';
import { assetPath } from '../../support/paths';
import { appVersion } from '../../support/version';
import { WATCHABLE_TIMING } from '../../virtual-chamber/chamber';
import { Outbox } from '../page/outbox';
import { APP_URL, declareAppScheme, serveAppScheme } from './app-scheme';
import { ElectronDesktop } from './electron-desktop';
import { openGateway } from './gateway';
import { type MenuActions, menuTemplate } from './menu';
import { guardQuitting } from './quitting';
import { RecentFiles } from './recent-files';
import { bringToFront, createWindow, rememberWindow } from './window';
import { loadWindowState, type WindowState } from './window-state';

// `npm run dev` sets this. Electron takes no flag for it.
if (process.env.AFLAB_DEV) process.setSourceMapsEnabled(true);

/** The files on the command line. An unpackaged Electron is given the app first, and a Linux desktop may give URLs. */
const filesToOpen = (): string[] =>
  process.argv
    .filter((arg) => !arg.startsWith('-'))
    .slice(process.defaultApp ? 2 : 1)
    .map((arg) => (arg.startsWith('file://') ? fileURLToPath(arg) : resolve(arg)));

/** A run lives in this process, so it goes on while a crashed page is replaced. */
function reloadAfterCrash({ webContents }: BrowserWindow): void {
  webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'crashed' || reason === 'oom') setImmediate(() => webContents.reload());
  });
}

function openWindow(dataFolder: string, outbox: Outbox, windowState: WindowState): BrowserWindow {
  const window = createWindow(windowState);
  const showMenu = (): void => Menu.setApplicationMenu(Menu.buildFromTemplate(menuTemplate(recent.paths, actions)));
  const recent = new RecentFiles(windowState, showMenu);
  const desktop = new ElectronDesktop(window, windowState, recent, dataFolder);
  const lab = createLab({ dataFolder, desktop, name: APP_NAME, timing: WATCHABLE_TIMING });
  const actions: MenuActions = {
    async command(command) {
      // RF off works even when the page does not. The page then adds its own bench, and shows the result.
      if (command === 'rf-off') await lab.request('bench:rf-off', { outputs: [], recorded: true });
      outbox.post({ type: 'command', command });
    },
    openFile: (path) => outbox.post({ type: 'open-file', path }),
    clearRecent: () => recent.clear(),
    showDataFolder: () => void shell.openPath(dataFolder),
  };
  lab.subscribe((event) => outbox.post(event));
  openGateway(window, lab, desktop, outbox);
  guardQuitting(window, lab, () => rememberWindow(window, windowState));
  reloadAfterCrash(window);
  showMenu();
  // It rejects when a reload or a quit overtakes it.
  window.loadURL(APP_URL).catch(() => undefined);
  return window;
}

async function start(): Promise<void> {
  const dataFolder = resolve(app.commandLine.getSwitchValue('user-data-dir') || findDataFolder());
  const profileFolder = join(dataFolder, 'electron');
  mkdirSync(profileFolder, { recursive: true });
  app.setName(APP_NAME);
  app.setPath('userData', profileFolder);
  if (!app.requestSingleInstanceLock({ files: filesToOpen() })) return app.quit();

  const outbox = new Outbox();
  let window: BrowserWindow | undefined;
  const open = (paths: readonly string[]): void => {
    for (const path of paths) outbox.post({ type: 'open-file', path });
    if (window && !window.isDestroyed()) bringToFront(window);
  };
  open(filesToOpen());
  app.on('second-instance', (_event, _argv, _folder, data) => open((data as { files?: string[] } | null)?.files ?? []));
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open([path]);
  });
  app.setAboutPanelOptions({
    applicationName: APP_NAME,
    applicationVersion: appVersion(),
    iconPath: assetPath('icon.png'),
  });
  declareAppScheme();

  const [windowState] = await Promise.all([loadWindowState(dataFolder), app.whenReady()]);
  serveAppScheme();
  window = openWindow(dataFolder, outbox, windowState);
}

start().catch((error: unknown) => {
  dialog.showErrorBox(`${APP_NAME} could not start`, problemText(toProblem(error)));
  app.exit(1);
});
