import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { rms } from '../../shared/math/statistics';
import { fieldToDb } from '../../shared/math/units';
import { referencePlan } from '../../shared/plan/plan';
import { builtPath, packageRoot } from '../support/paths';
import { havePeer } from '../testing/machine';
import type { Chamber } from '../virtual-chamber/chamber';
import { LINK_KINDS } from '../virtual-chamber/links/serve';
import type { GeneratorModel, ReceiverModel } from '../virtual-chamber/rack';
import { chamberForTest, fieldErrors, referenceTheory, truePattern, withTrueOffsets } from './testing/chamber-run';
import { measureOn } from './testing/measure';
import { throughVisa } from './testing/visa';

vi.mock('../support/paths', { spy: true });

const plan = referencePlan({ sweep: { settleMs: 0 } });
const haveSocat = havePeer('socat');

async function expectTheory(chamber: Chamber): Promise<void> {
  const { curve } = await measureOn(chamber, plan);
  expect(curve.anglesDeg).toHaveLength(181);
  expect(fieldToDb(rms(fieldErrors(curve, curve.anglesDeg.map(referenceTheory))))).toBeLessThan(-40);
  expect(chamber.truth.rfOn()).not.toContain(true);
}

/** The flawed array is lopsided, so a wrong unit or sign of phase cannot pass. */
async function expectArrayAsBuilt(chamber: Chamber, limitDb = -40): Promise<void> {
  const { curve } = await measureOn(chamber, withTrueOffsets(plan, chamber));
  expect(curve.virtual).toBe(true);
  expect(fieldToDb(rms(fieldErrors(curve, truePattern(chamber, plan, curve))))).toBeLessThan(limitDb);
  expect(chamber.truth.rfOn()).not.toContain(true);
}

/** The worker is built from today's source, in a folder from which it can find koffi. */
function buildVisaWorker(): void {
  const cache = join(packageRoot, 'node_modules', '.cache');
  mkdirSync(cache, { recursive: true });
  const outdir = mkdtempSync(join(cache, 'visa-'));
  onTestFinished(() => rmSync(outdir, { recursive: true }));
  const entryPoints = [join(__dirname, '../instruments/links/visa.worker.ts')];
  buildSync({ entryPoints, outdir, bundle: true, platform: 'node', external: ['koffi'] });
  vi.mocked(builtPath).mockImplementation((name) => join(outdir, name));
}

describe('the reference measurement, aligned over the air, matches theory', () => {
  test.for(LINK_KINDS)('over %s', async (link, { skip }) => {
    skip(!haveSocat && (link === 'serial' || link === 'prologix-usb'), 'socat is absent.');
    await expectTheory(await chamberForTest({ plan, link, seed: LINK_KINDS.indexOf(link) }));
  });

  test.skipIf(!havePeer('gcc'))('through a VISA library', async () => {
    buildVisaWorker();
    await expectTheory(throughVisa(await chamberForTest({ plan })));
  });
});

describe('with offsets, the array as built is measured', () => {
  const timing = { messageMs: 0, settleMs: 0, sweepMs: 1 };

  test.for<[GeneratorModel, ReceiverModel]>([
    ['keysight', 'rohde-schwarz'],
    ['rohde-schwarz', 'rigol'],
    ['siglent', 'siglent'],
    ['anapico', 'keysight-power-meter'],
    ['anapico', 'rohde-schwarz-power-meter'],
  ])('by %s generators and a %s receiver', async ([generator, receiver]) => {
    await expectArrayAsBuilt(await chamberForTest({ plan, timing, models: { generators: [generator], receiver } }));
  });

  test.for<ReceiverModel>(['hp-856x', 'hp-859x'])("on the paper's one GPIB bus, by an %s", async (receiver) => {
    await expectArrayAsBuilt(await chamberForTest({ plan, timing, link: 'prologix-ethernet', models: { receiver } }));
  });

  test.skipIf(!haveSocat)('by two SynthHDs and a tinySA on serial ports', async () => {
    const models = { generators: ['synthhd'], receiver: 'tinysa' } as const;
    await expectArrayAsBuilt(await chamberForTest({ plan, timing, link: 'serial', models }));
  });

  test.skipIf(!haveSocat)(
    'by a 6-bit phase-shifter board, to what its coarse steps and fixed levels allow',
    async () => {
      const models = { generators: ['phase-shifter'] } as const;
      await expectArrayAsBuilt(await chamberForTest({ plan, link: 'serial', models }), -32);
    },
  );
});
