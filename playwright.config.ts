import { basename, join } from 'node:path';
import { defineConfig } from '@playwright/test';
import { distFolder, hostUnderTest } from './e2e/testing/environment';

export default defineConfig({
  testDir: 'e2e',
  // These two take minutes, so they have a command of their own: `npm run test:install`.
  [process.env.AFLAB_TEST_INSTALL ? 'testMatch' : 'testIgnore']: ['packaged.spec.ts', 'install.spec.ts'],
  globalSetup: './e2e/testing/find-chromium.ts',
  outputDir: join('test-results', `${basename(distFolder)}-${hostUnderTest}`),
  projects: [{ name: hostUnderTest }],
  reporter: 'list',
  fullyParallel: true,
  workers: 2,
  forbidOnly: Boolean(process.env.CI),
  // A second try would hide a race.
  retries: 0,
  timeout: 180_000,
  expect: { timeout: 30_000 },
});
