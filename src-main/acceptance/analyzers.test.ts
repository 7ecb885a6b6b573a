import { expect, test } from 'vitest';
import { NETWORK_FAMILIES, type NetworkModel } from '../virtual-chamber/devices/network/families';
import { analyzerChamber, BAND } from './testing/analyzer-bench';

const MODELS = Object.keys(NETWORK_FAMILIES) as NetworkModel[];

test.each(MODELS)('%s', async (networkAnalyzer) => {
  const { chamber, open, found, traffic } = await analyzerChamber({ models: { networkAnalyzer }, timing: { messageMs: 0, settleMs: 0, sweepMs: 20 } });
  const { bench, start, readingError } = await open({}, -12);
  try {
  const sweep = await start(BAND);
  for (const element of [1, 3]) expect(await readingError(element)).toBeLessThan(1e-3);
  const report = await bench.close();
  console.log(networkAnalyzer, sweep.warnings, report.map(({output, ...r}) => r), chamber.analyzer.refused());
  expect(chamber.analyzer.settings()).toEqual({ ...found, rfOn: report[0].result !== 'off' });
  } finally { require('fs').writeFileSync(`/tmp/vna-${networkAnalyzer}.log`, traffic.text().replace(/^\S+ \S+/gm,'')); }
});
