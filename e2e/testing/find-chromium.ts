import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { hostUnderTest } from './environment';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable', 'chrome.exe'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  'C:\\Program Files\\Google\\Chrome\\Application\\chrome.exe',
  'C:\\Program Files (x86)\\Microsoft\\Edge\\Application\\msedge.exe',
];

function installedChromium(): string | undefined {
  const onPath = (process.env.PATH ?? '').split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));
  return [...onPath, ...USUAL_PLACES].find((path) => existsSync(path));
}

/** The npm package also holds the libraries and fonts that a bare Linux lacks. */
async function packagedChromium(): Promise<string> {
  if (process.platform !== 'linux' || process.arch !== 'x64') {
    throw new Error('The end-to-end tests need Electron, or AFLAB_CHROMIUM set to the path of a Chromium.');
  }
  const { default: chromium } = await import('@sparticuz/chromium');
  // It unpacks the libraries only where it believes that it runs on AWS Lambda.
  process.env.AWS_EXECUTION_ENV = 'AWS_Lambda_nodejs20.x';
  const path = await chromium.executablePath();
  process.env.AFLAB_CHROMIUM_LIBRARIES = join(tmpdir(), 'al2023', 'lib');
  if (!existsSync('/etc/fonts/fonts.conf')) process.env.FONTCONFIG_PATH = join(tmpdir(), 'fonts');
  return path;
}

/** Playwright's global setup: it runs once, so that two workers never unpack the browser together. */
export default async function findChromium(): Promise<void> {
  const needed = hostUnderTest === 'browser' || process.env.AFLAB_TEST_INSTALL;
  if (needed) process.env.AFLAB_CHROMIUM ??= installedChromium() ?? (await packagedChromium());
}
