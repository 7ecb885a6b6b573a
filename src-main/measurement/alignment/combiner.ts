import type { Cabling } from '../../../shared/bench/cabling';
import { formatNumber } from '../../../shared/format';
import { range } from '../../../shared/math/range';
import { maxOf, mean } from '../../../shared/math/statistics';
import { fieldToDb, radToDeg, wrap180 } from '../../../shared/math/units';
import { correctionOf } from '../../../shared/plan/corrections';
import type { Checked } from '../checks/checklist';
import { RunError } from '../context';
import type { Moment } from '../estimation/estimate';
import { RESIDUAL } from '../estimation/power-solver';
import { scatteredPhasesDeg, toSample } from '../estimation/samples';
import type { Reading, Rig } from '../rig/rig';

/** Out of order, so that drift does not pass for a phase. */
const STEPS_DEG = [0, 180, 60, 240, 300, 120];
const ALONE_READINGS = 3;
/** Cables of unlike level give little swing, so the steps are repeated, up to this many times. */
const MAX_ROUNDS = 4;
/** Cables further apart in level than this are not both on the combiner. */
const MISCONNECTED_DB = 15;
/** A reading this far above the array's peak comes from the combiner, not from the horn. */
const STILL_ON_COMBINER_DB = 10;
const LEVEL_TOLERANCE_DB = 0.03;
const MAX_TRIES = 3;
/** A swap is asked for again if it changed less than this, on a bench whose noise is below it. */
const NO_CHANGE = { gainDb: 0.08, phaseDeg: 2 };

/** One cable against the first, at the combiner's output. */
export interface Pair {
  readonly moment: Moment;
  /** Beyond what the taper and the corrections ask for. */
  readonly excessDb: number;
  readonly leadDeg: number;
  /** Standard deviations, for each unit of the bench's residual. A few readings cannot tell that themselves. */
  readonly sigmaDb: number;
  readonly sigmaDeg: number;
}

/** With the level of the first cable alone. */
export interface Comparison extends Pair {
  readonly firstDbm: number;
}

export interface CombinerResults {
  /** Cables 1 and 2, the wrong way round. */
  readonly swapped: Comparison;
  /** For each further cable: as it was connected, and once its level had been set. */
  readonly cables: readonly { readonly found: Comparison; readonly set: Pair }[];
}

/** A cable change that was not made as asked, and may be tried again. */
class WrongCabling extends RunError {}

/**
 * Compares each cable with the first through a two-way combiner. A generator stays on once it has been measured, since
 * switching it could move its phase.
 */
export class CombinerProcedure {
  private step = 0;

  constructor(
    private readonly rig: Rig,
    private readonly checked: Checked,
  ) {}

  async run(): Promise<CombinerResults> {
    const { rig } = this;
    const [first, second] = [this.cable(0), this.cable(1)];
    await rig.setRf(() => false);
    let swapped = await this.afterChange(
      { kind: 'combiner', inputA: second, inputB: first },
      `Connect cable ${second} to the combiner’s input A, cable ${first} to input B, and its output to the analyzer.`,
      () => this.compare(1),
    );
    const straight = await this.afterChange(
      { kind: 'combiner', inputA: first, inputB: second },
      `Swap them: cable ${first} to input A and cable ${second} to input B. This cancels the combiner’s own imbalance.`,
      async (tries) => {
        // Stepped before anything is switched, so that only the combiner differs from the swapped pair.
        const steps = await this.stepPhase(1);
        const found = await this.comparison(1, await this.readFirstAlone(1), steps);
        // Only once, since a combiner may really be that well balanced.
        if (tries > 1 || !this.isUnchanged(swapped, found)) return found;
        const { leadDeg, moment } = await this.fitPair(1, await this.stepPhase(1), []);
        swapped = { ...swapped, leadDeg, moment };
        throw new WrongCabling('The readings have not changed, so the swap seems not to have been made.');
      },
    );
    const imbalanceDb = (straight.excessDb - swapped.excessDb) / 2;
    const cables = [{ found: straight, set: await this.setLevel(1, straight.excessDb - imbalanceDb) }];
    for (const channel of range(rig.channels.length).slice(2)) {
      const cable = this.cable(channel);
      const found = await this.afterChange(
        { kind: 'combiner', inputA: first, inputB: cable },
        `Leave cable ${first} on input A. Replace the cable on input B with cable ${cable}.`,
        () => this.compare(channel),
      );
      cables.push({
        found,
        set: await this.setLevel(channel, found.excessDb - (swapped.firstDbm - straight.firstDbm)),
      });
    }
    const back = 'Put each cable back on its own element, and the analyzer back on the horn.';
    await this.afterChange({ kind: 'array' }, back, () => this.assertOffCombiner());
    return { swapped, cables };
  }

  private cable(channel: number): number {
    return this.rig.channels[channel].index + 1;
  }

  /** Asks again, in the same words after the cause, while `read` finds the cables wrong. */
  private async afterChange<T>(cabling: Cabling, text: string, read: (tries: number) => Promise<T>): Promise<T> {
    const { hooks, channels } = this.rig;
    this.step++;
    for (let tries = 1, cause = ''; ; tries++) {
      await hooks.ask({ cabling, text: cause + text, step: this.step, steps: channels.length + 1 });
      try {
        return await read(tries);
      } catch (error) {
        if (!(error instanceof WrongCabling) || tries === MAX_TRIES) throw error;
        cause = `${error.message} Try again. `;
      }
    }
  }

  private async compare(channel: number): Promise<Comparison> {
    const alone = await this.readFirstAlone(channel);
    return this.comparison(channel, alone, await this.stepPhase(channel));
  }

  /** False on a bench that is too noisy to tell. The phase alone cannot tell either, since it may have drifted. */
  private isUnchanged(before: Comparison, after: Comparison): boolean {
    const { residual } = this.checked.calibration.fit.noise;
    return (
      fieldToDb(1 + residual) < NO_CHANGE.gainDb &&
      Math.abs(after.firstDbm - before.firstDbm) < NO_CHANGE.gainDb &&
      Math.abs(wrap180(after.leadDeg - before.leadDeg)) < NO_CHANGE.phaseDeg
    );
  }

  /** Sets the level first, and only then finds the phase. */
  private async setLevel(channel: number, excessDb: number): Promise<Pair> {
    const { rig } = this;
    if (Math.abs(excessDb) > LEVEL_TOLERANCE_DB && rig.channels[channel].setsLevel)
      rig.setOffsetsDb(rig.offsetsDb.map((db, i) => (i === channel ? -Number(excessDb.toFixed(2)) : db)));
    return this.fitPair(channel, await this.stepPhase(channel), []);
  }

  private async assertOffCombiner(): Promise<void> {
    const { rig } = this;
    const readings = await rig.readEach(scatteredPhasesDeg(rig.channels.length, 2, rig.readingIndex), 'setup');
    if (maxOf(readings.map(({ powerDbm }) => powerDbm)) < this.checked.verification.peakDbm + STILL_ON_COMBINER_DB)
      return;
    throw new WrongCabling('The reading is far above what the horn gave.', 'Take the combiner out, then align again.');
  }

  private async readFirstAlone(channel: number): Promise<Reading[]> {
    const readings = [await this.rig.readWith((i) => i < channel)];
    while (readings.length < ALONE_READINGS) readings.push(await this.rig.readAgain());
    return readings;
  }

  private async stepPhase(channel: number): Promise<Reading[]> {
    const { rig } = this;
    await rig.setRf((i) => i <= channel);
    const ratio = rig.channels[channel].amplitude / rig.channels[0].amplitude;
    const rounds = Math.min(MAX_ROUNDS, Math.ceil(Math.max(ratio, 1 / ratio) / 2));
    const settings = range(rounds).flatMap(() =>
      STEPS_DEG.map((stepDeg) => rig.channels.map((_, i) => (i === channel ? stepDeg : 0))),
    );
    return rig.readEach(settings, 'setup', `Comparing cable ${this.cable(channel)} with cable ${this.cable(0)}`);
  }

  private wrongCabling(channel: number, cause: string): WrongCabling {
    return new WrongCabling(
      `At the combiner, the signals of cables ${this.cable(0)} and ${this.cable(channel)} ${cause}.`,
      'Check that both are on its inputs and the analyzer is on its output, then align again.',
    );
  }

  private async comparison(channel: number, alone: readonly Reading[], steps: readonly Reading[]): Promise<Comparison> {
    const pair = await this.fitPair(channel, steps, alone);
    if (!(Math.abs(pair.excessDb) < MISCONNECTED_DB))
      throw this.wrongCabling(channel, `are ${formatNumber(Math.abs(pair.excessDb), 0)} dB apart`);
    return { ...pair, firstDbm: mean(alone.map(({ powerDbm }) => powerDbm)) };
  }

  private async fitPair(channel: number, steps: readonly Reading[], alone: readonly Reading[]): Promise<Pair> {
    const { rig } = this;
    const { moment } = steps[steps.length / 2];
    // A reading of one cable has no phase, so its own time must not weigh on the fit.
    const readings = [...steps, ...alone.map((reading) => ({ ...reading, moment }))];
    const samples = readings.map((reading) => toSample(reading, { signs: this.checked.calibration.signs }));
    const { estimate, noise } = await rig.solver.fit(
      samples.map((sample) => ({ ...sample, phasesRad: [sample.phasesRad[0], sample.phasesRad[channel]] })),
    );
    if (noise.residual > RESIDUAL.worst) throw this.wrongCabling(channel, 'are not steady');
    const wantedDb = (i: number): number =>
      fieldToDb(rig.channels[i].amplitude) + correctionOf(rig.plan, rig.channels[i].index).gainDb;
    const { amplitudes, phasesRad, sigmas, timeS } = estimate;
    // Jitter moves the sum only by as much as the weaker cable swings it.
    const swing = (2 * amplitudes[0] * amplitudes[1]) / (amplitudes[0] ** 2 + amplitudes[1] ** 2);
    const scale = Math.sqrt(1 - this.checked.calibration.fit.noise.fixedShare * (1 - swing ** 2)) / noise.residual;
    const levelSigma = Math.hypot(...amplitudes.map((amplitude, k) => sigmas.amplitudes[k] / amplitude));
    return {
      moment: { ...moment, timeS },
      excessDb: fieldToDb(amplitudes[1] / amplitudes[0]) - (wantedDb(channel) - wantedDb(0)),
      leadDeg: radToDeg(phasesRad[1] - phasesRad[0]),
      sigmaDb: scale * fieldToDb(1 + levelSigma),
      sigmaDeg: scale * radToDeg(Math.hypot(...sigmas.phasesRad)),
    };
  }
}
