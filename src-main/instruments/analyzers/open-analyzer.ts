import type { RfOutput } from '../../../shared/bench/rf';
import { LabError } from '../../../shared/problem';
import type { Device } from '../drivers/device';
import type { AnalyzerProfile } from '../profiles/analyzer-schema';
import { matches } from '../profiles/patterns';
import type { AnalyzerDriver, AnalyzerOptions } from './analyzer';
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
  if (typeof commands === 'string') throw new LabError('it has no driver');
  return new ScpiAnalyzer(output, device, profile, commands, options);
}
