import { sweepAnglesDeg } from '../../../shared/array/geometry';
import { formatNumber } from '../../../shared/format';
import { LabError } from '../../../shared/problem';
import type { Reading, Rig } from '../rig/rig';
import type { Hold } from './hold';

/** As shares of the peak field: a reading this far from the forecast has the phases checked before it counts. */
const SURPRISE = { least: 0.012, noises: 4, jump: 0.05 };
const MAX_DOUBTED = 6;

export interface PointJob {
  readonly role: 'point' | 'spot';
  /** Into the sweep's angles. */
  readonly indexes: readonly number[];
  readonly alreadyDone: number;
  /** Readings in the session before this rig's first. */
  readonly earlierReadings: number;
}

/** Reads angles of the cut in turn, checking the drift as often as it needs. */
export class PointReader {
  private readonly anglesDeg: number[];
  private tolerance: number;

  constructor(
    private readonly rig: Rig,
    private readonly hold: Hold,
    private readonly job: PointJob,
  ) {
    this.anglesDeg = sweepAnglesDeg(rig.plan.sweep);
    this.tolerance = Math.max(SURPRISE.least, SURPRISE.noises * hold.noise);
  }

  async run(onReading?: (reading: Reading) => void): Promise<void> {
    const { rig, hold, job } = this;
    const { role, indexes, alreadyDone } = job;
    const stage = role === 'point' ? 'Sweeping' : 'Testing the reconstruction';
    const total = alreadyDone + indexes.length;
    let busyMs = 0;
    if (this.watchesDrift) hold.recordDrift(job.earlierReadings + rig.clock);
    for (const [done, index] of indexes.entries()) {
      const secondsLeft = done > 0 ? (busyMs * (indexes.length - done)) / done / 1000 : undefined;
      rig.context.progress({ stage, done: alreadyDone + done, total, secondsLeft });
      const paused = await rig.context.waitWhilePaused();
      const startMs = performance.now();
      if (this.watchesDrift && (paused || hold.checkIsDue)) await this.check(paused);
      const reading = await this.trustedReading(index, indexes[done + 1]);
      const angleDeg = this.anglesDeg[index];
      rig.record(reading, { role, index, angleDeg, phaseSigmaDeg: hold.sigmaDeg(reading.clock) });
      onReading?.(reading);
      busyMs += performance.now() - startMs;
    }
    rig.context.progress({ stage, done: total, total, secondsLeft: 0 });
    if (this.watchesDrift) hold.recordDrift(job.earlierReadings + rig.clock);
  }

  /** Spots are there to test the responses, and must not be explained away. */
  private get watchesDrift(): boolean {
    return this.job.role === 'point' && this.rig.plan.sweep.driftCheck === 'auto';
  }

  private async check(unwatched: boolean): Promise<void> {
    await this.hold.check(unwatched);
    this.hold.recordDrift(this.job.earlierReadings + this.rig.clock);
  }

  private read(index: number, nextIndex?: number): Promise<Reading> {
    const { rig, hold, anglesDeg } = this;
    const nextDeg = nextIndex === undefined ? undefined : hold.phasesDeg(anglesDeg[nextIndex], rig.clock + 1);
    return rig.read(hold.phasesDeg(anglesDeg[index], rig.clock), nextDeg);
  }

  /** A reading that a fault or a surprise casts doubt on is kept only as a probe, and taken again after a check. */
  private async trustedReading(index: number, nextIndex?: number): Promise<Reading> {
    const { rig, hold } = this;
    const doubted: number[] = [];
    for (;;) {
      const reading = await this.read(index, nextIndex);
      const surprise = this.watchesDrift ? hold.surprise(reading) : 0;
      if (!hold.disturbed) {
        // One that comes again with the phases just confirmed is the array's own, and is what we came to measure.
        const repeats = doubted.some((earlier) => Math.abs(surprise - earlier) <= this.tolerance);
        if (repeats) this.tolerance = Math.max(this.tolerance, 1.5 * surprise);
        if (surprise <= this.tolerance + (hold.mayCheck ? 0 : SURPRISE.jump)) return reading;
        if (doubted.push(surprise) === MAX_DOUBTED) {
          throw new LabError(
            `Readings at ${formatNumber(this.anglesDeg[index])}° keep changing.`,
            'Check the reference cables, and look for interference at the receiver, then continue.',
          );
        }
      }
      rig.record(reading, { role: 'drift' });
      await this.check(false);
    }
  }
}
