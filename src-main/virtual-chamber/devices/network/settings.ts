import { range } from '../../../../shared/math/range';
import type { Limits } from '../../scpi/values';

export const PARAMETERS = ['S11', 'S21', 'S12', 'S22'] as const;
export type Parameter = (typeof PARAMETERS)[number];

export interface Trace {
  name: string;
  parameter: Parameter;
  /** What the screen shows, and so what `FDATA` gives. */
  format: string;
}

export interface Segment {
  startHz: number;
  stopHz: number;
  points: number;
}

/** All that a user has set on an analyzer, and expects to find again. */
export interface AnalyzerSettings extends Segment {
  /** As SCPI's short forms. `CW` and `POIN` stay on `cwHz`. */
  sweepType: string;
  cwHz: number;
  segments: Segment[];
  bandwidthHz: number;
  levelDbm: number;
  rfOn: boolean;
  averaging: boolean;
  averageCount: number;
  /** The user's calibration is applied. */
  corrected: boolean;
  continuous: boolean;
  /** `IMM` or `INT` runs by itself. */
  triggerSource: string;
  dataFormat: 'ASC' | 'REAL32' | 'REAL64';
  byteOrder: string;
  traces: Trace[];
  /** The name of the active trace, if there is one. */
  selected?: string;
  /** The settings that only some models have, by a short name. */
  own: Record<string, string | number | boolean>;
}

export interface Ranges {
  readonly frequencyHz: Limits;
  readonly points: Limits;
}

export const clamp = (value: number, [min, max]: Limits): number => Math.min(Math.max(value, min), max);

/** As after a preset: the whole range, one S11 trace, and no calibration. */
export const presetSettings = ({ frequencyHz, points }: Ranges): AnalyzerSettings => ({
  sweepType: 'LIN',
  startHz: frequencyHz[0],
  stopHz: frequencyHz[1],
  points: Math.min(201, points[1]),
  cwHz: 1e9,
  segments: [{ startHz: frequencyHz[0], stopHz: frequencyHz[1], points: 21 }],
  bandwidthHz: 10_000,
  levelDbm: -5,
  rfOn: true,
  averaging: false,
  averageCount: 1,
  corrected: false,
  continuous: true,
  triggerSource: 'INT',
  dataFormat: 'ASC',
  byteOrder: 'NORM',
  traces: [{ name: '1', parameter: 'S11', format: 'MLOG' }],
  selected: '1',
  own: {},
});

/** As the last user left it: calibrated about the array's frequency, running free, and averaging. */
export const usersSettings = (frequencyHz: number, ranges: Ranges): Partial<AnalyzerSettings> => ({
  startHz: clamp(Math.round(0.8 * frequencyHz), ranges.frequencyHz),
  stopHz: clamp(Math.round(1.2 * frequencyHz), ranges.frequencyHz),
  bandwidthHz: 1000,
  averaging: true,
  averageCount: 4,
  corrected: true,
});

function pointsOf({ startHz, stopHz, points }: Segment, logarithmic = false): number[] {
  const at = (share: number): number =>
    logarithmic ? startHz * (stopHz / startHz) ** share : startHz + (stopHz - startHz) * share;
  return range(points).map((i) => Math.round(at(i / Math.max(1, points - 1))));
}

/** The frequency of each point, to the synthesizer's 1 Hz. */
export function axisHz(settings: AnalyzerSettings): number[] {
  const { sweepType, cwHz, points, segments, own } = settings;
  if (sweepType === 'SEGM') return segments.flatMap((segment) => pointsOf(segment));
  if (own.cwMode) return pointsOf({ startHz: cwHz, stopHz: cwHz, points: Number(own.cwPoints) });
  if (sweepType === 'CW' || sweepType === 'POIN') return pointsOf({ startHz: cwHz, stopHz: cwHz, points });
  return pointsOf(settings, sweepType === 'LOG');
}
