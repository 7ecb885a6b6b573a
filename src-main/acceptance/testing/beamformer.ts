import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Curve } from '../../../shared/curves/curve';
import { type Complex, magnitude } from '../../../shared/math/complex';
import { range } from '../../../shared/math/range';
import { maxOf, mean } from '../../../shared/math/statistics';
import type { BenchConfig, StatesChoice } from '../../../shared/plan/bench-schema';
import { referencePlan } from '../../../shared/plan/plan';
import type { Plan, PlanInput } from '../../../shared/plan/schema';
import { readingCurves } from '../../../shared/session/curves';
import sixBit from '../../assets/profiles/beamformer-6bit.json';
import { openLab } from '../../lab/testing/test-lab';
import { outsidePath } from '../../testing/samples';
import type { BeamformerTruth } from '../../virtual-chamber/band/beamformer';
import type { Codes } from '../../virtual-chamber/band/shifters';
import type { ChamberOptions } from '../../virtual-chamber/chamber';
import { chamberForTest } from './chamber-run';

/** A line of eight, half a wavelength apart, read over a few frequencies. */
export const linePlan = (changes: Partial<PlanInput> = {}): Plan =>
  referencePlan({
    name: 'Line of eight',
    frequencyHz: 5.8e9,
    band: { fromHz: 5.6e9, toHz: 6e9, points: 5 },
    array: { kind: 'linear', count: 8, spacingWavelengths: 0.5 },
    ...changes,
    sweep: { stepDeg: 2, settleMs: 0, ...changes.sweep },
  });

type Board = '6-bit-board' | '6-bit-board-power' | 'varactor-board';

type BoardOptions = Omit<ChamberOptions, 'plan' | 'instruments'> & {
  /** The 6-bit board is driven as if it had no attenuators. */
  readonly withoutGainCodes?: boolean;
};

/** A virtual board that is reached as a real bench is, and a lab to measure it with. */
export async function boardForTest(
  instruments: Board,
  plan: Plan,
  { withoutGainCodes, ...options }: BoardOptions = {},
) {
  const chamber = await chamberForTest({ plan, instruments, ...options });
  const lab = openLab();
  if (withoutGainCodes) {
    mkdirSync(join(lab.dataFolder, 'profiles'));
    writeFileSync(
      join(lab.dataFolder, 'profiles', `${sixBit.id}.json`),
      JSON.stringify({ ...sixBit, gain: undefined }),
    );
  }
  const benchWith = (states: StatesChoice): BenchConfig => ({ ...chamber.bench, states });
  async function measure(states: StatesChoice, changes: Partial<Plan> = {}) {
    const { end, session, path } = await lab.measure({ ...plan, ...changes }, benchWith(states));
    if (end.problem) throw new Error(end.problem.problem);
    return { session, path, curve: readingCurves(session)[0] };
  }
  /** Why a run ends without a result. */
  async function problemOf(bench: BenchConfig): Promise<string> {
    const ended = new Promise<string>((resolve) =>
      lab.lab.subscribe((event) => event.type === 'run-ended' && resolve(event.problem?.problem ?? 'none')),
    );
    await lab.start(plan, bench);
    return ended;
  }
  return { chamber, truth: chamber.truth, lab, benchWith, measure, problemOf };
}

export const alignedBy = (method: Plan['alignment']['method']): Partial<Plan> => ({ alignment: { method } });

/** The real shifter's files, by voltage. */
export function varactorFiles(): { value: number; file: string }[] {
  const folder = outsidePath('samples', 'phase-shifter-states');
  return readdirSync(folder)
    .filter((name) => name.endsWith('.s2p'))
    .map((name) => ({ value: Number(name.slice(1, -4)), file: join(folder, name) }))
    .sort((a, b) => a.value - b.value);
}

export const inPlane = (phiDeg: number) => ({ thetaDeg: 90, phiDeg });

/** The phase, in turns, by which element n of a centred line leads from that angle. */
export const leadTurns = (n: number, count: number, phiDeg: number): number =>
  0.5 * (n - (count - 1) / 2) * Math.cos((phiDeg * Math.PI) / 180);

/** |Σ amplitudeₙ·exp(jζₙ)| for a line half a wavelength apart, with its peak at 1. */
export function idealFields(amplitudes: readonly number[], anglesDeg: readonly number[], steeredDeg = 90): number[] {
  const { length } = amplitudes;
  const part = (of: (rad: number) => number, phiDeg: number) =>
    mean(
      amplitudes.map(
        (amplitude, n) =>
          amplitude * of(2 * Math.PI * (leadTurns(n, length, phiDeg) - leadTurns(n, length, steeredDeg))),
      ),
    );
  return anglesDeg.map((phiDeg) => Math.hypot(part(Math.cos, phiDeg), part(Math.sin, phiDeg)) / mean(amplitudes));
}

/** Each channel's response times the mean magnitude of those states. */
export const meanGains = (truth: BeamformerTruth, frequencyHz: number, values: readonly number[]): number[] =>
  truth
    .responsesAt(frequencyHz)
    .map(
      (response: Complex, n) =>
        magnitude(response) * mean(values.map((phase) => magnitude(truth.weight(n + 1, { phase }, frequencyHz)))),
    );

/** What the horn at broadside receives while a 6-bit board is sent plainly rounded codes, with its peak at 1. */
export function asBuiltFields(truth: BeamformerTruth, count: number, anglesDeg: readonly number[]): number[] {
  const fields = anglesDeg.map((phiDeg) => {
    const codes = range(count).map((n) => ({ phase: (Math.round(64 * leadTurns(n, count, phiDeg)) + 640) % 64 }));
    return truth.fieldsOf(codes, [inPlane(90)])[0];
  });
  return fields.map((field) => field / maxOf(fields));
}

/** What those codes really do, found on a grid of 0.05°. */
export function trueBeam(truth: BeamformerTruth, codes: readonly Codes[], wantedDeg: number, frequencyHz?: number) {
  const anglesDeg = range(3601).map((i) => i / 20);
  const fields = truth.fieldsOf(codes, anglesDeg.map(inPlane), frequencyHz);
  const top = fields.indexOf(maxOf(fields));
  const others = fields.filter(
    (field, i) => i !== top && field >= (fields[i - 1] ?? 0) && field >= (fields[i + 1] ?? 0),
  );
  return {
    pointingErrorDeg: anglesDeg[top] - wantedDeg,
    sideLobeDb: 20 * Math.log10(maxOf(others) / fields[top]),
    field: fields[Math.round(wantedDeg * 20)],
  };
}

/** The share of the points at which the band holds the field. */
export function coverage({ band }: Curve, fields: readonly number[]): number {
  const holds = (field: number, i: number): boolean => {
    const levelDb = Math.max(-100, 20 * Math.log10(field));
    return levelDb >= (band?.lowDb[i] ?? Infinity) - 1e-6 && levelDb <= (band?.highDb[i] ?? -Infinity) + 1e-6;
  };
  return fields.filter(holds).length / fields.length;
}
