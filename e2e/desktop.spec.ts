import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { type App, expect } from './testing/app';
import { electronCommand } from './testing/electron-host';
import { expectOpened, expectSweepGoesOn, RF_OFF, savedSession, test, writePlan } from './testing/endless-sweep';
import { cliPath, hostUnderTest, isolatedEnvironment } from './testing/environment';
import { exited } from './testing/host';

test.skip(hostUnderTest !== 'electron', 'These need Electron.');

const drawn = (app: App): Promise<void> => expect(app.page.getByRole('button', { name: 'RF off' })).toBeVisible();

const closeWindow = (app: App): Promise<void> =>
  app.desktop.main.evaluate(({ BrowserWindow }) => {
    setImmediate(() => BrowserWindow.getAllWindows()[0].close());
  });

const messagesShown = async (app: App): Promise<unknown[]> =>
  (await app.desktop.dialogsShown()).map(({ message }) => message);

test('the page has no Node, no inline script, no other window and no permission', async ({ app, page }) => {
  await drawn(app);
  const reach = await page.evaluate(async () => {
    document.head.append(Object.assign(document.createElement('script'), { text: 'window.inlineRan = true' }));
    return {
      globals: ['require', 'process', 'inlineRan'].filter((name) => name in window),
      exposed: Object.keys(Reflect.get(window, 'labHost')).sort(),
      opened: window.open('about:blank') !== null,
      notifications: await Notification.requestPermission(),
    };
  });
  const exposed = ['chooseFiles', 'listen', 'pathOf', 'request'];
  expect(reach).toEqual({ globals: [], exposed, opened: false, notifications: 'denied' });
  await expect.poll(() => app.faults.join()).toContain('inline script');
  app.faults.length = 0;

  const refused = await app.desktop.main.evaluate(({ BrowserWindow }) => {
    const { webContents } = BrowserWindow.getAllWindows()[0];
    void webContents.executeJavaScript('location.href = "main.js"');
    return new Promise((resolve) => webContents.once('will-navigate', (event) => resolve(event.defaultPrevented)));
  });
  expect(refused).toBe(true);
});

test('another window with the same preload gets no answer', async ({ app }) => {
  const preload = join(dirname(electronCommand()[1]), 'preload.js');
  const answer = await app.desktop.main.evaluate(async ({ BrowserWindow }, preload) => {
    const other = new BrowserWindow({ show: false, webPreferences: { preload } });
    await other.loadURL('data:text/html,');
    return other.webContents.executeJavaScript('labHost.request("app:start", {}).catch(String)');
  }, preload);
  expect(answer).toContain('own window');
});

test('menus work, and the window, folders and recent files are remembered', async ({ app }) => {
  await drawn(app);
  mkdirSync(join(app.folder, 'plans'));
  const plan = writePlan(join(app.folder, 'plans'), 'R&D');
  await app.chooseFiles([plan], () => app.desktop.clickMenu('open-plan'));
  await expectOpened(app, 'R&D');
  const saved = await app.savedFile(() => app.desktop.clickMenu('save-plan'));
  expect(JSON.parse(readFileSync(saved, 'utf8'))).toMatchObject({ name: 'R&D', frequencyHz: 2.45e9 });
  await app.desktop.resize({ width: 1100, height: 700 });

  const page = await app.restart();
  await drawn(app);
  expect(await page.evaluate(() => innerWidth)).toBe(1100);
  for (const command of ['open-plan', 'save-plan']) await app.desktop.clickMenu(command);
  await expect
    .poll(async () => (await app.desktop.dialogsShown()).map(({ defaultPath }) => defaultPath))
    .toEqual([dirname(plan), saved]);
  const label = await app.desktop.main.evaluate(({ Menu }) => {
    const newest = Menu.getApplicationMenu()?.getMenuItemById('recent')?.submenu?.items[0];
    newest?.click();
    return newest?.label;
  });
  expect(label).toContain('R&&D.json');
  await expectOpened(app, 'R&D');
});

test('a file named at launch opens, and a second launch hands its file to the first', async ({ app }) => {
  const between = (): void => writeFileSync(join(app.dataFolder, 'desktop.json'), '{ "bounds": damaged');
  await app.restart({ file: writePlan(app.folder, 'First'), between });
  await expectOpened(app, 'First');
  writePlan(app.folder, 'Second');
  const [binary, ...args] = electronCommand();
  expect(await exited(spawn(binary, [...args, 'Second.json'], { env: app.env, cwd: app.folder }))).toBe(0);
  await expectOpened(app, 'Second');
});

test('aflab opens its file in Electron, and passes a signal on', async ({ folder }) => {
  test.skip(process.platform === 'win32', 'Windows has no signals to send.');
  const env = isolatedEnvironment(folder);
  const aflab = spawn(process.execPath, [cliPath, writePlan(folder, 'Named')], { env, stdio: 'ignore' });
  const memory = join(env.AFLAB_DATA_DIR, 'desktop.json');
  try {
    await expect.poll(() => (existsSync(memory) ? readFileSync(memory, 'utf8') : '')).toContain('Named.json');
  } finally {
    aflab.kill('SIGINT');
  }
  expect(await exited(aflab)).toBe(0);
  expect(readFileSync(memory, 'utf8')).toContain('bounds');
});

test('a sweep keeps the PC awake and outlives a reload; quitting asks, then leaves RF off', async ({
  app,
  sweeping,
}) => {
  const awake = await app.desktop.main.evaluate(({ powerSaveBlocker }) =>
    [0, 1, 2].some((id) => powerSaveBlocker.isStarted(id)),
  );
  expect(awake).toBe(true);
  await app.page.reload();
  await expect(app.page.getByRole('button', { name: 'Pause' })).toBeVisible();

  await app.desktop.answerDialogs({ button: 1 });
  await closeWindow(app);
  await expect.poll(() => messagesShown(app)).toEqual(['A measurement is running. Stop it and quit?']);
  await expectSweepGoesOn(app);

  await app.desktop.answerDialogs({ button: 0 });
  await closeWindow(app);
  expect(await exited(app.host.process)).toBe(0);
  expect(sweeping.truth.rfOn()).toEqual(RF_OFF);
  expect((await savedSession(app)).status).toBe('stopped');
});

test('RF Off in the menu works while the page hangs', async ({ app, sweeping }) => {
  const devTools = await app.page.context().newCDPSession(app.page);
  await devTools.send('Debugger.enable');
  await devTools.send('Debugger.pause');
  await app.desktop.clickMenu('rf-off');
  await expect.poll(() => sweeping.truth.rfOn()).toEqual(RF_OFF);
  await devTools.detach();
});

test('a signal switches RF off without a question', async ({ app, sweeping }) => {
  test.skip(process.platform === 'win32', 'Windows has no signals to send.');
  await app.desktop.answerDialogs({ button: 1 });
  app.host.process.kill('SIGTERM');
  expect(await exited(app.host.process)).toBe(0);
  expect(sweeping.truth.rfOn()).toEqual(RF_OFF);
});

test('an uncaught error switches RF off', async ({ app, sweeping }) => {
  await app.desktop.main.evaluate(() => {
    setImmediate(() => {
      throw new Error('Thrown by the test.');
    });
  });
  expect(await exited(app.host.process)).toBe(1);
  expect(sweeping.truth.rfOn()).toEqual(RF_OFF);
});
