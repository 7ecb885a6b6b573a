import { mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type Browser, test as base, type ConsoleMessage, expect, type Page } from '@playwright/test';
import { BrowserHost, launchChromium } from './browser-host';
import { ElectronHost, electronCommand } from './electron-host';
import { ACTION_TIMEOUT_MS, hostUnderTest, isolatedEnvironment, WINDOW_SIZE } from './environment';
import { type Action, exited, type Host } from './host';

export { expect } from '@playwright/test';

interface Restart {
  /** Ends the main process with no warning, as a crash would. */
  readonly kill?: boolean;
  /** A session or a plan to name on the command line. */
  readonly file?: string;
  /** Runs while the app is closed. */
  readonly between?: () => unknown;
}

type Launch = (args: readonly string[], env: Record<string, string>) => Promise<Host>;

/** The running app, the same in Electron and in a browser. */
export class App {
  readonly hostName = hostUnderTest;
  readonly env: Record<string, string>;
  readonly dataFolder: string;
  /** Uncaught errors and policy violations in the page. Any that remain fail the test. */
  readonly faults: string[] = [];
  private running?: Host;

  /** `folder` is this test's own, for any files that it makes. */
  constructor(
    readonly folder: string,
    private readonly launch: Launch,
  ) {
    this.env = isolatedEnvironment(folder);
    this.dataFolder = this.env.AFLAB_DATA_DIR;
  }

  get host(): Host {
    if (!this.running) throw new Error('The app is not running.');
    return this.running;
  }

  /** A new one after each restart. */
  get page(): Page {
    return this.host.page;
  }

  /** For what only the desktop app has: menus, dialogs and the main process. */
  get desktop(): ElectronHost {
    if (this.host instanceof ElectronHost) return this.host;
    throw new Error('This needs Electron.');
  }

  async start(file?: string, keepSize = false): Promise<Page> {
    this.running = await this.launch(file ? [file] : [], this.env);
    this.page.setDefaultTimeout(ACTION_TIMEOUT_MS);
    await this.watchForFaults(this.page);
    if (this.running instanceof ElectronHost && !keepSize) await this.running.resize(WINDOW_SIZE);
    return this.page;
  }

  async stop(): Promise<void> {
    await this.running?.close();
    this.running = undefined;
  }

  /** Starts again on the same data folder. */
  async restart({ kill = false, file, between }: Restart = {}): Promise<Page> {
    if (kill) {
      this.host.process.kill('SIGKILL');
      await exited(this.host.process);
    }
    await this.stop();
    await between?.();
    return this.start(file, !kill);
  }

  /** Answers the open dialog that `click` brings up. A folder dialog takes one folder. */
  chooseFiles(paths: readonly string[], click: Action): Promise<void> {
    return this.host.chooseFiles(paths, click);
  }

  /** Drags files or folders from the desktop onto the middle of the window. */
  async dropFiles(paths: readonly string[]): Promise<void> {
    const devTools = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files: [...paths], dragOperationsMask: 1 };
    const middle = { x: WINDOW_SIZE.width / 2, y: WINDOW_SIZE.height / 2 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await devTools.send('Input.dispatchDragEvent', { type, data, ...middle });
    }
    await devTools.detach();
  }

  /** Accepts the save dialog or the download that `click` brings up, under its suggested name. */
  savedFile(click: Action): Promise<string> {
    return this.host.savedFile(mkdtempSync(join(this.folder, 'saved-')), click);
  }

  /** The clipboard's image as a PNG. Poll it, since copying takes a moment. */
  clipboardImage(): Promise<Buffer | undefined> {
    return this.host.clipboardImage();
  }

  private async watchForFaults(page: Page): Promise<void> {
    const noteError = (error: Error): void => void this.faults.push(error.stack ?? error.message);
    const noteMessage = (message: ConsoleMessage): void => {
      const isViolation = message.type() === 'error' && /Content.Security.Policy/i.test(message.text());
      if (isViolation) this.faults.push(message.text());
    };
    page.on('pageerror', noteError).on('console', noteMessage);
    (await page.pageErrors()).forEach(noteError);
    (await page.consoleMessages()).forEach(noteMessage);
  }
}

interface Fixtures {
  /** The path of a packaged app, to run in place of the build. */
  packagedApp: string | undefined;
  /** A temporary folder, removed after the test. */
  folder: string;
  app: App;
  /** The first launch's page. `app.restart()` gives the next. */
  page: Page;
}

export const test = base.extend<Fixtures, { chromium: () => Promise<Browser> }>({
  packagedApp: [undefined, { option: true }],
  chromium: [
    // biome-ignore lint/correctness/noEmptyPattern: Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      let browser: Promise<Browser> | undefined;
      await use(() => {
        browser ??= launchChromium();
        return browser;
      });
      await (await browser)?.close();
    },
    { scope: 'worker' },
  ],
  // biome-ignore lint/correctness/noEmptyPattern: as above.
  async folder({}, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'aflab-e2e-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  },
  async app({ folder, chromium, packagedApp }, use, testInfo) {
    const app = new App(folder, async (args, env) =>
      hostUnderTest === 'electron'
        ? ElectronHost.launch([...electronCommand(packagedApp), ...args], env)
        : BrowserHost.launch(await chromium(), args, env),
    );
    try {
      await app.start();
      await use(app);
      if (testInfo.status !== testInfo.expectedStatus) await photograph(app, testInfo.outputPath('failure.png'));
    } finally {
      await app.stop();
    }
    expect(app.faults, 'errors and policy violations in the page').toEqual([]);
  },
  page: ({ app }, use) => use(app.page),
});

async function photograph(app: App, path: string): Promise<void> {
  try {
    await app.page.screenshot({ path, timeout: 10_000 });
  } catch {
    // The test has closed the window.
  }
}
