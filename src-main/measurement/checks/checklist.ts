import type { InstrumentSnapshot } from '../../../shared/bench/status';
import { NEAR_FLOOR_DB } from '../../../shared/limits';
import { dbToField, fieldToDb } from '../../../shared/math/units';
import type { Check, CheckReport } from '../../../shared/session/records';
import { InstrumentFault } from '../../instruments/instrument';
import { type Baseline, type Calibration, calibrate } from '../calibration/calibrate';
import type { SingleReadings } from '../calibration/isolate';
import { now, RunError } from '../context';
import type { Rig } from '../rig/rig';
import * as verdicts from './verdicts';
import { type Verification, verifySteadily } from './verify';

/** The run does not start. */
export class FailedCheck extends RunError {
  constructor(readonly report: CheckReport) {
    const failures = report.checks.filter(({ verdict }) => verdict === 'fail');
    super(failures.map(({ detail }) => detail).join(' '), failures[0].remedy);
  }
}

export interface Checked {
  readonly report: CheckReport;
  readonly calibration: Calibration;
  readonly verification: Verification;
  /** How many of the rig's disturbances the calibration has taken into account. */
  readonly knownDisturbances: number;
}

/** Collects verdicts, and stops at the first that makes the rest meaningless. */
export class Checklist {
  private report: CheckReport;

  constructor(
    private readonly rig: Rig,
    instruments: readonly InstrumentSnapshot[],
  ) {
    this.report = {
      checks: [verdicts.lockCheck(instruments), verdicts.hornCheck(rig)],
      elementLevelsDbm: rig.bench.array.elements.map(() => null),
      reversed: [],
    };
  }

  /** Runs readings, and reports a lasting overload or lost lock as the failed check that it is. */
  async guard<T>(readings: () => Promise<T>): Promise<T> {
    try {
      return await readings();
    } catch (error) {
      if (error instanceof InstrumentFault && (error.kind === 'overload' || error.kind === 'unlocked')) {
        this.add(verdicts.check(error.kind === 'overload' ? 'overload' : 'lock', 'fail', error.message, error.remedy));
      }
      throw error;
    }
  }

  addSingles({ floorDbm, readings, dead }: SingleReadings): void {
    this.report = { ...this.report, noiseFloorDbm: floorDbm };
    const levelsDbm = readings.map(({ powerDbm }) => powerDbm);
    // Levels near the floor are better known from the calibration.
    if (dead.length > 0 || levelsDbm.every((levelDbm) => levelDbm > floorDbm + NEAR_FLOOR_DB))
      this.addLevels(levelsDbm, dead);
  }

  /** Calibrates the elements and verifies the result. Throws a FailedCheck, which it has recorded. */
  async run(baseline: Baseline): Promise<Checked> {
    const { rig } = this;
    const found = await calibrate(rig, baseline);
    const { fit, faulty, floorDbm, signs } = found;
    this.report = { ...this.report, noiseFloorDbm: floorDbm };
    const levelsDbm = verdicts.elementLevelsDbm(fit);
    if (faulty.dead.length > 0) this.addLevels(levelsDbm, faulty.dead);
    if (faulty.stuck.length > 0) this.add(verdicts.phaseCheck(rig, faulty));
    const stability = verdicts.stabilityCheck(rig, fit, faulty);
    if (stability.verdict === 'fail') {
      // Scatter may be nothing but the noise floor.
      const typicalDbm = fieldToDb(Math.hypot(...levelsDbm.map(dbToField)));
      this.add(stability, ...(faulty.erratic.length > 0 ? [] : [verdicts.rangeCheck(this.rig, typicalDbm, floorDbm)]));
    }
    // Over the air the levels have been evened by now, and the first reading of them says more.
    if (!this.report.checks.some(({ id }) => id === 'elements')) this.addLevels(levelsDbm, []);
    const reversed = signs.flatMap((sign, i) => (sign < 0 ? [i] : []));
    this.report = { ...this.report, reversed: reversed.map((i) => rig.channels[i].index + 1) };
    this.add(verdicts.phaseCheck(rig, faulty), verdicts.directionCheck(rig, reversed), stability);

    const { refitted, verification } = await verifySteadily(rig, fit, { ...baseline, floorDbm, signs });
    const range = verdicts.rangeCheck(this.rig, verification.peakDbm, floorDbm);
    this.add(range, verdicts.overloadCheck(this.rig, verification), verdicts.residualCheck(verification));
    this.record();
    const calibration = refitted ? { ...found, fit: refitted, asFound: found.asFound ?? fit } : found;
    return { report: this.report, calibration, verification, knownDisturbances: rig.disturbances.length };
  }

  /** For a floor that could only be read after the sweep. By then a poor range can only be a warning. */
  addLateFloor(peakDbm: number, floorDbm: number): void {
    const range = verdicts.rangeCheck(this.rig, peakDbm, floorDbm);
    this.report = { ...this.report, noiseFloorDbm: floorDbm };
    this.add(range.verdict === 'fail' ? { ...range, verdict: 'warn' } : range);
    this.record();
  }

  private addLevels(levelsDbm: readonly number[], dead: readonly number[]): void {
    const { rig } = this;
    const seen = levelsDbm.map((levelDbm, i) => (dead.includes(i) ? null : levelDbm));
    this.report = { ...this.report, elementLevelsDbm: rig.perElement(seen, null) };
    this.add(dead.length > 0 ? verdicts.deadCheck(rig, dead) : verdicts.levelCheck(rig, levelsDbm));
  }

  private add(...added: Check[]): void {
    const kept = this.report.checks.map((old) => added.find(({ id }) => id === old.id) ?? old);
    this.report = { ...this.report, checks: [...new Set([...kept, ...added])] };
    if (added.every(({ verdict }) => verdict !== 'fail')) return;
    this.record();
    throw new FailedCheck(this.report);
  }

  private record(): void {
    this.rig.hooks.record({ type: 'checks', time: now(), ...this.report });
  }
}
