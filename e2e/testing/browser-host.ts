import { type ChildProcess, type SpawnOptions, spawn } from 'node:child_process';
import { join } from 'node:path';
import { type Browser, chromium, type Page } from '@playwright/test';
import { cliPath, WINDOW_SIZE } from './environment';
import { type Action, exited, type Host } from './host';

export interface Served {
  readonly process: ChildProcess;
  readonly url: string;
  /** Standard error so far. */
  errors(): string;
}

/** Runs a command that serves the app, until it has printed the address. */
export function serve([command, ...args]: string[], options: SpawnOptions): Promise<Served> {
  const child = spawn(command, args, { ...options, stdio: ['ignore', 'pipe', 'pipe'] });
  let [output, errors] = ['', ''];
  child.stderr.on('data', (text) => {
    errors += text;
  });
  return new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => {
      output += text;
      const url = /(http:\/\/127\.0\.0\.1\S+)\s/.exec(output)?.[1];
      if (url) resolve({ process: child, url, errors: () => errors });
    });
    child.on('error', reject).on('close', () => reject(new Error(`${command} ended with no address. ${errors}`)));
  });
}

export function launchChromium(): Promise<Browser> {
  const libraries = [process.env.AFLAB_CHROMIUM_LIBRARIES, process.env.LD_LIBRARY_PATH].filter(Boolean).join(':');
  return chromium.launch({
    executablePath: process.env.AFLAB_CHROMIUM,
    // WebGL in software, for the 3-D view.
    args: ['--use-gl=angle', '--use-angle=swiftshader', '--enable-unsafe-swiftshader', '--disable-gpu-compositing'],
    env: { ...process.env, LD_LIBRARY_PATH: libraries },
  });
}

export class BrowserHost implements Host {
  readonly process: ChildProcess;

  private constructor(
    readonly served: Served,
    readonly page: Page,
  ) {
    this.process = served.process;
  }

  static async launch(browser: Browser, args: readonly string[], env: Record<string, string>): Promise<BrowserHost> {
    const served = await serve([process.execPath, cliPath, ...args, '--browser'], { env });
    const permissions = ['clipboard-read', 'clipboard-write'];
    const page = await (await browser.newContext({ viewport: WINDOW_SIZE, permissions })).newPage();
    await page.goto(served.url);
    return new BrowserHost(served, page);
  }

  async chooseFiles(paths: readonly string[], click: Action): Promise<void> {
    const [chooser] = await Promise.all([this.page.waitForEvent('filechooser'), click()]);
    await chooser.setFiles(paths);
  }

  async savedFile(folder: string, click: Action): Promise<string> {
    const [download] = await Promise.all([this.page.waitForEvent('download'), click()]);
    const path = join(folder, download.suggestedFilename());
    await download.saveAs(path);
    return path;
  }

  async clipboardImage(): Promise<Buffer | undefined> {
    const bytes = await this.page.evaluate(async () => {
      const item = (await navigator.clipboard.read()).find(({ types }) => types.includes('image/png'));
      return item && new Uint8Array(await (await item.getType('image/png')).arrayBuffer());
    });
    return bytes && Buffer.from(bytes);
  }

  async close(): Promise<void> {
    await this.page.context().close();
    this.process.kill('SIGINT');
    await exited(this.process);
  }
}
