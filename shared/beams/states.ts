// A beamformer's channel is a table: for each state, the value to send and the complex weight that it gives.
import * as z from 'zod';
import { add, type Complex, fromPolar, scale } from '../math/complex';
import { dbToField, degToRad } from '../math/units';
import { float32Schema } from '../patterns/imported';

export const stateValueSchema = z.union([z.number(), z.string()]);
export type StateValue = z.infer<typeof stateValueSchema>;

/** The values that can be sent, and what each should give: degrees of lead for a phase, and dB for a gain. */
export interface StateList {
  readonly values: readonly StateValue[];
  readonly nominal?: readonly number[];
}

export interface BeamformerChannel {
  readonly phase: StateList;
  /** Full gain, which is 0 dB, comes first. */
  readonly gain?: Required<StateList>;
}

/** Indexes into a channel's lists. Without `gain`, it is at full gain. */
export interface ChannelSetting {
  readonly phase: number;
  readonly gain?: number;
}

const tableSchema = z
  .object({
    values: z.array(stateValueSchema).min(1),
    nominal: z.array(z.number()).optional(),
    source: z.enum(['nominal', 'files', 'measured']),
    /** Rising. Empty where one set of weights holds at every frequency. */
    frequenciesHz: z.array(z.number()),
    /** Real and imaginary parts: every state at the first frequency, then every state at the next. */
    weights: float32Schema,
  })
  .refine(
    ({ values, nominal = values, frequenciesHz, weights }) =>
      nominal.length === values.length && weights.length === 2 * values.length * Math.max(1, frequenciesHz.length),
    'does not have a weight for each state at each frequency',
  );

/**
 * A state gives the element's response × its phase weight × its gain weight. The phase weights have a mean magnitude
 * of 1 at each frequency, and full gain has a weight of 1.
 */
export const channelStatesSchema = z.object({
  phase: tableSchema,
  gain: tableSchema.optional(),
  /** No state of it moved the reading. */
  dead: z.boolean().optional(),
  /** Only powers were read, so it is on the bench's word that its states lead or lag. */
  signAssumed: z.boolean().optional(),
});

export const beamformerStatesSchema = z.object({
  /** Null where an element is not driven. */
  channels: z.array(channelStatesSchema.nullable()),
  /** The rms error of a weight in the tables, as a share of the weight. */
  tableSigma: z.number().min(0),
  /** The same for the weights of the plan's sweep, against those that were wanted. */
  sweepSigma: z.number().min(0),
  /** When the tables were measured, if that was in an earlier run. */
  measuredAt: z.iso.datetime().optional(),
});

export type StateTable = z.infer<typeof tableSchema>;
export type StateSource = StateTable['source'];
export type ChannelStates = z.infer<typeof channelStatesSchema>;
export type BeamformerStates = z.infer<typeof beamformerStatesSchema>;

/** `rows` has each state's weight at each frequency. */
export const tableOf = (
  { values, nominal }: StateList,
  source: StateSource,
  frequenciesHz: readonly number[],
  rows: readonly (readonly Complex[])[],
): StateTable => ({
  values: [...values],
  nominal: nominal && [...nominal],
  source,
  frequenciesHz: [...frequenciesHz],
  weights: Float32Array.from(rows.flatMap((row) => row.flatMap(({ re, im }) => [re, im]))),
});

export const unitWeights = (phasesDeg: readonly number[]): Complex[] =>
  phasesDeg.map((phaseDeg) => fromPolar(1, degToRad(phaseDeg)));

export const nominalPhases = (list: Required<StateList>): StateTable =>
  tableOf(list, 'nominal', [], [unitWeights(list.nominal)]);

export const nominalGains = (list: Required<StateList>): StateTable =>
  tableOf(list, 'nominal', [], [list.nominal.map((gainDb) => ({ re: dbToField(gainDb), im: 0 }))]);

/** Undefined where the phase values have no nominal meaning, as a varactor's voltages have none. */
export const nominalStates = ({ phase: { values, nominal }, gain }: BeamformerChannel): ChannelStates | undefined =>
  nominal && { phase: nominalPhases({ values, nominal }), gain: gain && nominalGains(gain) };

/** Within this share of a frequency, a state is taken to give the same. */
const SAME_FREQUENCY = 1e-3;

export const coversFrequency = ({ frequenciesHz }: Pick<StateTable, 'frequenciesHz'>, frequencyHz: number): boolean =>
  frequenciesHz.length === 0 ||
  (frequencyHz >= frequenciesHz[0] * (1 - SAME_FREQUENCY) &&
    frequencyHz <= frequenciesHz[frequenciesHz.length - 1] * (1 + SAME_FREQUENCY));

/** The weight of any state, between the table's two nearest frequencies. Beyond its ends it is that of the end. */
export function weightReader({ values, frequenciesHz, weights }: StateTable, frequencyHz: number) {
  const found = frequenciesHz.findIndex((tableHz) => tableHz >= frequencyHz);
  const above = found < 0 ? Math.max(0, frequenciesHz.length - 1) : found;
  const below = found > 0 ? found - 1 : above;
  const part = found > 0 ? (frequencyHz - frequenciesHz[below]) / (frequenciesHz[above] - frequenciesHz[below]) : 0;
  const at = (k: number, state: number): Complex => {
    const i = 2 * (k * values.length + state);
    return { re: weights[i], im: weights[i + 1] };
  };
  return (state: number): Complex => add(scale(at(below, state), 1 - part), scale(at(above, state), part));
}

export function weightsAt(table: StateTable, frequencyHz: number): Complex[] {
  const weightOf = weightReader(table, frequencyHz);
  return table.values.map((_, state) => weightOf(state));
}
