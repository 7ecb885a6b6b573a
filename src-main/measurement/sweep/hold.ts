import { phasesTowardsDeg } from '../../../shared/array/elements';
import { cutDirection } from '../../../shared/array/geometry';
import { mean, rms, sum } from '../../../shared/math/statistics';
import { radToDeg, wrap180 } from '../../../shared/math/units';
import { LabError } from '../../../shared/problem';
import type { Responses } from '../../../shared/session/records';
import { assertSameLevels } from '../alignment/held';
import { inferCulprits, probeAll, WORST_MISFIT } from '../checks/survey';
import { phaseCheck } from '../checks/verdicts';
import { notify, now } from '../context';
import { amplitudesOf, type Estimate, phasesAt, predictedField } from '../estimation/estimate';
import { scatteredPhasesDeg, toProbe } from '../estimation/probes';
import { Tracker } from '../estimation/tracker';
import type { Prepared } from '../prepare';
import type { Reading, Rig } from '../rig/rig';

/** Drift is checked once a phase is this uncertain. */
const DUE_SIGMA_DEG = 0.5;
const MAX_CHECK_TRIES = 5;

/** Keeps each element at the phase error that it had when aligned, so that drift goes and the array's errors stay. */
export class Hold {
  private tracker: Tracker;
  private readonly floorDbm?: number;
  private readonly alignedRad: number[];
  /** With drift correction off: the generators' phases as they are taken to stay. */
  private frozenRad?: number[];
  private checkedClock: number;
  private knownDisturbances: number;
  private readonly heldSigmaDeg: number;
  private readonly roundingDeg: number;
  private readonly earlierDriftDeg: readonly number[];

  constructor(
    private readonly rig: Rig,
    private readonly prepared: Prepared,
    private readonly responses: Responses,
    /** What an interrupted run had already corrected, by element. */
    earlierDriftDeg: readonly number[] = [],
  ) {
    const { survey, alignedClock } = prepared;
    this.tracker = new Tracker(survey.latest);
    this.floorDbm = survey.floorDbm;
    this.alignedRad = phasesAt(survey.latest.estimate, survey.first === survey.latest ? alignedClock : rig.clock);
    if (rig.plan.sweep.driftCheck === 'off') this.frozenRad = this.alignedRad;
    this.checkedClock = rig.clock;
    this.knownDisturbances = rig.disturbances.length;
    // Over the air the held phases are zero by choice; otherwise they were measured.
    const sigmasDeg = responses.elements.flatMap((element) => (element ? [element.sigmaDeg] : []));
    this.heldSigmaDeg = rig.plan.alignment.method === 'over-the-air' ? 0 : rms(sigmasDeg);
    this.roundingDeg = rms(rig.channels.map(({ generator }) => generator.phaseStepDeg)) / Math.sqrt(12);
    this.earlierDriftDeg = rig.channels.map(({ index }) => earlierDriftDeg[index] ?? 0);
  }

  private get probeCount(): number {
    return Math.max(6, 2 * this.rig.channels.length);
  }

  get estimate(): Estimate {
    return this.tracker.estimate;
  }

  /** A fault may have made a phase jump since the last check. */
  get disturbed(): boolean {
    return this.rig.disturbances.length > this.knownDisturbances;
  }

  /** Checks never take more than a third of the readings. */
  get mayCheck(): boolean {
    return !this.frozenRad && this.rig.clock - this.checkedClock >= 2 * this.probeCount;
  }

  get checkIsDue(): boolean {
    return this.mayCheck && radToDeg(this.tracker.sigmaRad(this.rig.clock)) > DUE_SIGMA_DEG;
  }

  /** The RMS error of a reading at the peak, as a share of it. */
  get noise(): number {
    return this.tracker.noise;
  }

  /** What to set the generators to, for the reading of one angle at that clock. */
  phasesDeg(angleDeg: number, clock: number): number[] {
    const { plan, channels } = this.rig;
    const ownRad = this.frozenRad ?? phasesAt(this.tracker.estimate, clock);
    const wantedDeg = phasesTowardsDeg(channels, plan.frequencyHz, cutDirection(plan.sweep, angleDeg));
    return wantedDeg.map((phaseDeg, i) => phaseDeg + this.prepared.heldDeg[i] - radToDeg(ownRad[i]));
  }

  sigmaDeg(clock: number): number {
    const forecastRad = phasesAt(this.tracker.estimate, clock);
    const uncorrectedRad = (this.frozenRad ?? forecastRad).map((phaseRad, i) => forecastRad[i] - phaseRad);
    const commonRad = mean(uncorrectedRad);
    const sigmaRad = Math.hypot(this.tracker.sigmaRad(clock), rms(uncorrectedRad.map((rad) => rad - commonRad)));
    return Number(Math.hypot(radToDeg(sigmaRad), this.heldSigmaDeg, this.roundingDeg).toFixed(3));
  }

  /** How far a reading is from what the responses predict, as a share of the field with all elements in phase. */
  surprise(reading: Reading): number {
    const { estimate } = this.tracker;
    const probe = toProbe(reading, this.rig.signs, this.floorDbm);
    return Math.abs(probe.field - predictedField(estimate, probe)) / sum(amplitudesOf(estimate));
  }

  /** Finds the generators' phases again. `unwatched`: time has passed with no readings, so they may be anywhere near. */
  async check(unwatched = false): Promise<void> {
    const { rig } = this;
    let inDoubt = unwatched;
    for (let tries = 1; ; tries++) {
      inDoubt ||= this.disturbed;
      this.knownDisturbances = rig.disturbances.length;
      const readings = await rig.probe(scatteredPhasesDeg(rig.channels.length, this.probeCount, rig.clock), 'drift');
      if (this.disturbed && tries < MAX_CHECK_TRIES) continue;
      const probes = readings.map((reading) => toProbe(reading, rig.signs, this.floorDbm));
      if (!(await this.tracker.update(probes, inDoubt))) await this.realign();
      break;
    }
    if (this.frozenRad) this.frozenRad = phasesAt(this.tracker.estimate, rig.clock);
    this.checkedClock = rig.clock;
  }

  recordDrift(readings: number): void {
    const { rig } = this;
    const movesDeg = phasesAt(this.tracker.estimate, rig.clock).map((rad, i) => radToDeg(rad - this.alignedRad[i]));
    const driftDeg = movesDeg.map((deg, i) => Number(wrap180(this.earlierDriftDeg[i] + deg - movesDeg[0]).toFixed(3)));
    rig.context.record({ type: 'drift', time: now(), readings, driftDeg: rig.perElement(driftDeg, 0) });
  }

  private async realign(): Promise<void> {
    const { rig } = this;
    const probed = await probeAll(rig, { floorDbm: this.floorDbm }, 'Realigning');
    const { fit } = probed;
    const { verdict, detail } = phaseCheck(rig, await inferCulprits(rig, probed, this.floorDbm));
    if (verdict === 'fail') throw new LabError(detail, 'Look at its front panel, or restart it, then continue.');
    if (fit.misfit > WORST_MISFIT) {
      throw new LabError(
        'The generators’ phases have stopped holding still.',
        'Check the reference cables and each generator’s lock, then continue.',
      );
    }
    // Power readings cannot say which of two elements is the stronger.
    const pair = rig.channels.length === 2;
    if (!pair) assertSameLevels(rig, fit, this.responses);
    this.tracker = new Tracker(fit);
    this.knownDisturbances = rig.disturbances.length;
    notify(rig.context, 'info', 'A phase jumped, so the generators were realigned to the stored element responses.');
  }
}
