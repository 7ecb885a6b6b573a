import type { RfOutput } from '../../../shared/bench/rf';
import { LabError } from '../../../shared/problem';
import type { Device } from '../drivers/device';
import type { AnalyzerProfile } from '../profiles/analyzer-schema';
import { matches } from '../profiles/patterns';
import type { AnalyzerDriver, AnalyzerOptions } from './analyzer';
import { NanoVnaShell } from './nanovna-shell';
import { NanoVnaV2 } from './nanovna-v2';
import { ScpiAnalyzer } from './scpi-analyzer';

export function analyzerDriver(
  output: RfOutput,
  device: Device,
  profile: AnalyzerProfile,
  options: AnalyzerOptions,
): AnalyzerDriver {
  const { commands, absent } = profile;
  if (matches(absent, device.identity)) {
    throw new LabError(
      'its program answers, but no analyzer is connected to it',
      'Connect the analyzer in that program.',
    );
  }
  if (commands === 'nanovna') return new NanoVnaShell(output, device, profile, options);
  if (commands === 'nanovna-v2') return new NanoVnaV2(output, device, profile, options);
  return new ScpiAnalyzer(output, device, profile, commands, options);
}
