import * as z from 'zod';
import { MAX_BAND_POINTS, MAX_CUT_POINTS, MAX_ELEMENTS } from '../limits';
import { type Horn, hornSchema, type Steering, steeringSchema } from './aim-schema';
import { arraySchema, elementCount, TOO_MANY_ELEMENTS, taperSchema } from './array-schema';
import { type BenchChoice, benchChoiceSchema, channelsOf, hasGenerators } from './bench-schema';
import { limitsSchema, reportDetailsSchema } from './limits-schema';
import { resolvedAngles } from './resolve-angles';
import { pointCount, type Sweep, sweepSchema } from './sweep-schema';

export { type Horn, pointCount, type Sweep };

/** The conditions that the virtual chamber can imitate. */
export const VIRTUAL_BENCHES = ['quiet', 'ordinary', 'good-lab', 'rough-lab'] as const;
export type VirtualBenchName = (typeof VIRTUAL_BENCHES)[number];

/** The instruments that the virtual chamber can hold. The boards are read by a network analyzer, but for `-power`. */
export const VIRTUAL_INSTRUMENTS = [
  'generators',
  'by-hand',
  'switch',
  '6-bit-board',
  '6-bit-board-power',
  'varactor-board',
  'phaser',
] as const;
export type VirtualInstruments = (typeof VIRTUAL_INSTRUMENTS)[number];

const bandSchema = z.strictObject({
  fromHz: z.number().positive(),
  toHz: z.number().positive(),
  points: z.int().min(2).max(MAX_BAND_POINTS),
});

export const gateSchema = z.union([
  z.enum(['off', 'auto']),
  z.strictObject({ centreNs: z.number(), spanNs: z.number().positive() }),
]);

export const alignmentMethodSchema = z.enum(['connectors', 'offsets', 'over-the-air', 'none']);

const alignmentSchema = z.strictObject({
  method: alignmentMethodSchema.default('over-the-air'),
  offsetsDeg: z.array(z.number()).optional(),
  offsetsDb: z.array(z.number()).optional(),
});

const gainPhaseSchema = z.strictObject({ gainDb: z.number(), phaseDeg: z.number() });

const planFields = z.strictObject({
  version: z.literal(1, 'must be 1; a higher number means that a newer release wrote this plan').default(1),
  name: z.string().default('Untitled'),
  operator: z.string().optional(),
  notes: z.string().optional(),
  frequencyHz: z.number().positive(),
  /** Where positions and steering phases are fixed, if not at `frequencyHz`. */
  designFrequencyHz: z.number().positive().optional(),
  /** Steering is by delay lines, so the beam does not squint across the band. */
  trueTimeDelay: z.boolean().optional(),
  /** What a network analyzer sweeps. Without it the analyzer's own sweep is kept. */
  band: bandSchema.optional(),
  gate: gateSchema.optional(),
  array: arraySchema,
  taper: taperSchema.default({ kind: 'uniform' }),
  /** What the cut's angles, and the defaults of the horn and the steering, are measured from. */
  angles: z.enum(['theta-phi', 'broadside']).optional(),
  steering: steeringSchema.optional(),
  /** Also draw theory with the phases rounded to this step, as a coarse phase shifter would. */
  phaseStepDeg: z.number().positive().max(180).optional(),
  horn: hornSchema.prefault({}),
  sweep: sweepSchema.prefault({}),
  alignment: alignmentSchema.prefault({}),
  /** Added to each element's drive on the bench, to cancel its error. Theory does not change. */
  corrections: z.array(gainPhaseSchema).optional(),
  /** Chooses the virtual chamber's start phases, errors and noise. */
  virtualSeed: z.int().min(0).optional(),
  virtualBench: z.enum(VIRTUAL_BENCHES).optional(),
  /** In place of the `states` of the virtual chamber's beamformer. */
  virtualStates: z.enum(['nominal', 'measure', 'saved']).optional(),
  virtualInstruments: z.enum(VIRTUAL_INSTRUMENTS).optional(),
  simulation: z.array(z.string().min(1)).optional(),
  limits: limitsSchema.optional(),
  report: reportDetailsSchema.optional(),
});

/** A plan before its angles are resolved. */
type WrittenPlan = z.infer<typeof planFields>;

/** The experiment. The bench that it runs on belongs to the PC, and is a value of its own. */
export type Plan = Omit<WrittenPlan, 'sweep' | 'horn' | 'steering'> & {
  sweep: Sweep;
  horn: Horn;
  steering?: Steering;
};
export type FrequencyBand = z.infer<typeof bandSchema>;
export type Gate = z.infer<typeof gateSchema>;
export type AlignmentMethod = z.infer<typeof alignmentMethodSchema>;
export type GainPhase = z.infer<typeof gainPhaseSchema>;

/** Fills in what follows from the array's normal, so that all later code needs only θ and φ. Repeating it changes nothing. */
export function resolveAngles(written: WrittenPlan): Plan {
  const { steering: _written, ...rest } = written;
  return { ...rest, ...resolvedAngles(written) };
}

type Reject = (path: string, message: string) => void;

function checkArray({ array }: Plan, reject: Reject): void {
  const oneOf = (name: string, wavelengths?: number, metres?: number, required = true): void => {
    if (wavelengths !== undefined && metres !== undefined) {
      reject(`array.${name}M`, `give this or ${name}Wavelengths, not both`);
    } else if (required && wavelengths === undefined && metres === undefined) {
      reject(`array.${name}Wavelengths`, `is missing; give it or ${name}M`);
    }
  };
  if (array.kind === 'linear' || array.kind === 'grid') oneOf('spacing', array.spacingWavelengths, array.spacingM);
  if (array.kind === 'grid') oneOf('rowSpacing', array.rowSpacingWavelengths, array.rowSpacingM, false);
  if (array.kind === 'circular') oneOf('radius', array.radiusWavelengths, array.radiusM);
  if (array.kind === 'grid' && elementCount(array) > MAX_ELEMENTS) reject('array', TOO_MANY_ELEMENTS);

  const amplitudes = array.kind === 'custom' ? array.elements.map((element) => element.amplitude) : array.amplitudes;
  if (amplitudes?.every((amplitude) => amplitude === 0)) reject('array', 'every amplitude is 0, so nothing radiates');
}

function checkPerElementLists(plan: Plan, bench: BenchChoice | undefined, reject: Reject): void {
  const count = elementCount(plan.array);
  const drive = plan.array.kind === 'custom' ? undefined : plan.array;
  const lists = {
    'array.amplitudes': drive?.amplitudes,
    'array.phasesDeg': drive?.phasesDeg,
    'alignment.offsetsDeg': plan.alignment.offsetsDeg,
    'alignment.offsetsDb': plan.alignment.offsetsDb,
    corrections: plan.corrections,
    [bench && hasGenerators(bench) ? 'bench.generators' : 'bench.channels']: bench && channelsOf(bench),
  };
  for (const [path, list] of Object.entries(lists)) {
    if (list && list.length !== count) reject(path, `has ${list.length} entries, but the array has ${count} elements`);
  }
}

function checkMeasurement({ sweep, alignment, band }: Plan, reject: Reject): void {
  if (band && band.toHz <= band.fromHz) reject('band.toHz', 'must be above the band’s first frequency');
  if (Math.abs(sweep.toDeg - sweep.fromDeg) > 360) reject('sweep.toDeg', 'a cut spans at most 360°');
  if (pointCount(sweep) > MAX_CUT_POINTS) {
    const [points, limit] = [pointCount(sweep), MAX_CUT_POINTS].map((n) => n.toLocaleString('en'));
    reject('sweep.stepDeg', `gives ${points} points; a cut may have at most ${limit}`);
  }
  if (alignment.method === 'offsets' && !alignment.offsetsDeg) {
    reject('alignment.offsetsDeg', 'is missing; the method "offsets" needs one per generator');
  }
  for (const field of ['offsetsDeg', 'offsetsDb'] as const) {
    if (alignment.method !== 'offsets' && alignment[field]) {
      reject(`alignment.${field}`, 'applies only with the method "offsets"');
    }
  }
}

function checkPlan(written: WrittenPlan & { bench?: BenchChoice }, context: z.RefinementCtx): void {
  const plan = resolveAngles(written);
  const reject: Reject = (path, message) => context.addIssue({ code: 'custom', path: path.split('.'), message });
  checkArray(plan, reject);
  checkPerElementLists(plan, written.bench, reject);
  checkMeasurement(plan, reject);
}

const onceFieldsPass = { when: ({ issues }: z.core.ParsePayload): boolean => issues.length === 0 };

export const planSchema = planFields.superRefine(checkPlan, onceFieldsPass).transform(resolveAngles);

/** A plan file may name a bench as well. */
export const planFileSchema = planFields
  .extend({ bench: benchChoiceSchema.optional() })
  .superRefine(checkPlan, onceFieldsPass)
  .transform(({ bench, ...plan }) => ({ plan: resolveAngles(plan), bench }));

export type PlanFile = z.infer<typeof planFileSchema>;

/** A plan as written, before defaults are filled in. */
export type PlanInput = z.input<typeof planSchema>;
