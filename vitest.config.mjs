import { availableParallelism } from 'node:os';
import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{shared,src-main,src-renderer,scripts}/**/*.test.{ts,tsx}'],
    // More than the cores, since many tests wait for an instrument's timeout or pace.
    maxWorkers: availableParallelism() + 1,
    // With this set, every command that a test starts would first read a file of certificates.
    env: { NODE_EXTRA_CA_CERTS: '' },
    testTimeout: 60_000,
    hookTimeout: 60_000,
  },
});
