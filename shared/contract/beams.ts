import * as z from 'zod';
import { type BeamTable, beamRangeSchema } from '../beams/beam-table';
import { controllerSchema } from '../beams/controller';
import type { StatesDiagnosis } from '../beams/diagnosis';
import type { ProfileSummary } from '../bench/status';
import type { Chart } from '../figures/chart';
import { benchChoiceSchema, channelSchema } from '../plan/bench-schema';
import { path, type Saved, setupSchema } from './workspace';

/** A session's beams and states are those at the frequency that the window shows. */
export const beamRequests = {
  'beams:table': z.strictObject({ path, range: beamRangeSchema }),
  'beams:export': z.strictObject({ path, range: beamRangeSchema, format: z.enum(['csv', 'json', 'h']) }),
  'beams:states': z.strictObject({ path }),
  /** Sets that beam on the bench, reads the horn, and leaves the codes there with RF off. */
  'beams:check': z.strictObject({ path, angleDeg: beamRangeSchema.shape.fromDeg, bench: benchChoiceSchema }),
  /** When the states of this bench's board were last measured. */
  'beams:saved-states': setupSchema,
  /** Sends one channel its last state and then its first. It switches no RF on. */
  'beams:try-controller': z.strictObject({
    controller: controllerSchema,
    channel: channelSchema,
    gpibAdapter: z.string().optional(),
  }),
  /** As one of the user's own profiles, which replaces any of the same name. */
  'beams:save-controller': z.strictObject({ controller: controllerSchema }),
};

export interface BeamCheck {
  readonly angleDeg: number;
  readonly predictedDbm: number;
  readonly readDbm: number;
  /** The difference of the two fields, against the beam's own peak. */
  readonly errorSignalDb: number;
  readonly agrees: boolean;
}

export interface ControllerTrial {
  /** What was sent and what came back. */
  readonly traffic: readonly string[];
  readonly passed: boolean;
  readonly detail: string;
}

export interface BeamReplies {
  'beams:table': { readonly table: BeamTable; readonly chart: Chart };
  'beams:export': Saved;
  'beams:states': StatesDiagnosis | null;
  /** Null if it was stopped. */
  'beams:check': BeamCheck | null;
  'beams:saved-states': string | null;
  'beams:try-controller': ControllerTrial;
  'beams:save-controller': ProfileSummary[];
}
