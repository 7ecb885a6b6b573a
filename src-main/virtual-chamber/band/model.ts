import { type ArrayElement, arrayElements } from '../../../shared/array/elements';
import { hornPhaseRad, pathPhaseRad } from '../../../shared/array/geometry';
import type { Cabling } from '../../../shared/bench/cabling';
import { add, type Complex, fromPolar, multiply, scale } from '../../../shared/math/complex';
import type { Random } from '../../../shared/math/random';
import { dbToField, degToRad, wavenumberRadPerM } from '../../../shared/math/units';
import { keyOf } from '../../../shared/plan/compare';
import { spreading } from '../physics/array';
import { checkCabling, checkElements } from '../physics/checks';
import { ChamberClock } from '../physics/clock';
import { overridden } from '../physics/conditions';
import { FLAT_OUT, type Timing } from '../physics/options';
import { bandStream, randomStream, within } from '../physics/streams';
import { delayPhaseDeg, type ElementError, givenErrors, type UsualErrors } from './elements';
import { History } from './history';
import { BAND_BENCHES, type BandConditions, type BandOptions } from './options';

/** Two cables of 2 m. */
const CABLES = { gainDb: -3, delayNs: 19.3 };
/** From an element's connector to the horn's, at the plan's frequency. */
const RANGE_GAIN_DB = -37;
/** The size of S21 with one element. */
export const ONE_ELEMENT = dbToField(CABLES.gainDb + RANGE_GAIN_DB);
const HORN_DELAY_NS = 1.5;
/** Gives the range its delay where the plan's horn is infinitely far. */
const USUAL_DISTANCE_M = 3;
const USUAL_ECHO_DELAY_NS = 6;
const JOINT_DB_PER_DEG = 0.02;
const ZERO: Complex = { re: 0, im: 0 };

/** wₙ(f): what reaches each element's connector, by its index, for a unit wave into the feed. */
export type Weights = (index: number, frequencyHz: number) => Complex | undefined;

interface Hookup {
  readonly cabling: Cabling;
  /** The error of the joint that was last made. */
  readonly joint: { readonly gainDb: number; readonly phaseDeg: number };
}

const delayed = (size: number, delayNs: number, frequencyHz: number): Complex =>
  fromPolar(size, degToRad(delayPhaseDeg(1000 * delayNs, frequencyHz)));

/** S21(f) = K(f)·Σ wₙ(f)·cₙ(f)·exp(jζₙ(horn, f)), with an echo and leakage, as physics alone: no I/O and no waiting. */
export class BandModel {
  readonly seed: number;
  readonly timing: Timing;
  readonly clock: ChamberClock;
  readonly frequencyHz: number;
  readonly elements: readonly ArrayElement[];
  errors: readonly ElementError[];
  /** Sweeps so far. */
  readings = 0;
  /** Without a switch or a board, one cable goes to the element that the cabling names. */
  private readonly feeds = new History<Weights | undefined>(undefined);
  private readonly hookups = new History<Hookup>({ cabling: { kind: 'array' }, joint: { gainDb: 0, phaseDeg: 0 } });
  private readonly conditions: BandConditions;
  private readonly sizes: readonly number[];
  /** ζₙ at the plan's frequency, towards the horn and towards the wall. */
  private readonly leadsRad: readonly { readonly horn: number; readonly wall: number }[];
  private readonly rangeDelayNs: number;
  private readonly random: Record<'noise' | 'joints', Random>;

  constructor(
    readonly options: BandOptions,
    usualErrors: UsualErrors,
    readonly nowMs: () => number = () => performance.now(),
  ) {
    const { plan, flaws } = options;
    const { horn, frequencyHz } = plan;
    this.seed = options.seed ?? plan.virtualSeed ?? 1;
    this.timing = options.timing ?? FLAT_OUT;
    this.clock = new ChamberClock(options.pace);
    this.frequencyHz = frequencyHz;
    this.elements = arrayElements(plan);
    this.conditions = overridden(BAND_BENCHES[plan.virtualBench ?? 'quiet'], options);
    this.errors = givenErrors(options, this.elements) ?? usualErrors(this.elements, frequencyHz, this.seed);
    checkElements(flaws?.dead ?? [], this.elements.length);
    this.sizes = this.elements.map((element, n) =>
      flaws?.dead?.includes(n + 1) ? 0 : dbToField(this.errors[n].gainDb) * spreading(element, horn),
    );
    const room = bandStream(this.seed, 'room');
    const aside = (aboutDeg: number): number => Math.sign(within(room, 1)) * (aboutDeg + within(room, 10));
    const wall = { thetaDeg: horn.thetaDeg + aside(25), phiDeg: horn.phiDeg + aside(40) };
    this.leadsRad = this.elements.map(({ positionM }) => ({
      horn: hornPhaseRad(positionM, frequencyHz, horn),
      wall: pathPhaseRad(positionM, frequencyHz, wall),
    }));
    this.rangeDelayNs = HORN_DELAY_NS + ((horn.distanceM ?? USUAL_DISTANCE_M) * wavenumberRadPerM(1e9)) / (2 * Math.PI);
    this.random = { noise: randomStream(this.seed, 'noise'), joints: bandStream(this.seed, 'joints') };
  }

  get settledAtMs(): number {
    return this.feeds.settledAtMs;
  }

  /** A switch or a board takes a new state, which it reaches once it has settled. */
  feed(weights: Weights): void {
    this.feeds.set(weights, this.feeds.latest ? this.nowMs() + this.timing.settleMs : -Infinity);
  }

  /** With one cable, `array` leaves it on no element. */
  connect(cabling: Cabling): void {
    checkCabling(cabling, this.elements.length);
    if (keyOf(cabling) === keyOf(this.hookups.latest.cabling)) return;
    this.clock.tick('cableChangeS');
    const { repeatabilityDeg = 0 } = this.conditions;
    const draw = (): number => repeatabilityDeg * this.random.joints.normal();
    this.hookups.set({ cabling, joint: { gainDb: JOINT_DB_PER_DEG * draw(), phaseDeg: draw() } }, this.nowMs());
  }

  /** cₙ(f): an element's field at the horn for a unit wave at its connector, without the phase of its path. */
  response(index: number, frequencyHz: number): Complex {
    const { phaseDeg, delayPs } = this.errors[index];
    return fromPolar(this.sizes[index], degToRad(phaseDeg + delayPhaseDeg(delayPs, frequencyHz - this.frequencyHz)));
  }

  weight(index: number, frequencyHz: number, atMs: number): Complex | undefined {
    return this.feeds.at(atMs)?.(index, frequencyHz);
  }

  /** cₙ(f)·exp(jζₙ(horn, f)), and the echo. */
  overTheAir(index: number, frequencyHz: number): Complex {
    const { echoDb, echoDelayNs = USUAL_ECHO_DELAY_NS } = this.conditions;
    const [{ horn, wall }, ratio] = [this.leadsRad[index], frequencyHz / this.frequencyHz];
    const echo =
      echoDb === undefined
        ? ZERO
        : multiply(delayed(dbToField(echoDb), echoDelayNs, frequencyHz), fromPolar(1, wall * ratio));
    return multiply(this.response(index, frequencyHz), add(fromPolar(1, horn * ratio), echo));
  }

  /** Without noise. */
  s21(frequencyHz: number, atMs: number = this.nowMs()): Complex {
    const { cabling, joint } = this.hookups.at(atMs);
    const { cableDriftDegPerMin = 0, leakageDb = -Infinity } = this.conditions;
    const ratio = frequencyHz / this.frequencyHz;
    const strayDeg = (joint.phaseDeg - (cableDriftDegPerMin * this.clock.nowS()) / 60) * ratio;
    const cables = multiply(
      delayed(dbToField(CABLES.gainDb * Math.sqrt(ratio) + joint.gainDb), CABLES.delayNs, frequencyHz),
      fromPolar(1, degToRad(strayDeg)),
    );
    const leakage = { re: dbToField(RANGE_GAIN_DB + leakageDb), im: 0 };
    return multiply(cables, add(this.betweenCables(cabling, frequencyHz, atMs), leakage));
  }

  /** A fresh draw for one point. */
  noise(): Complex {
    const { signalToNoiseDb = Infinity } = this.conditions;
    const { noise } = this.random;
    const deviation = (ONE_ELEMENT * dbToField(-signalToNoiseDb)) / Math.SQRT2;
    return scale({ re: noise.normal(), im: noise.normal() }, deviation);
  }

  /** Changes the phases of some elements for good. */
  turn(indexes: readonly number[], byDeg: number): void {
    this.errors = this.errors.map((error, n) =>
      indexes.includes(n) ? { ...error, phaseDeg: error.phaseDeg + byDeg } : error,
    );
  }

  countSweep(): void {
    this.readings++;
    this.clock.tick('readingS');
  }

  private betweenCables(cabling: Cabling, frequencyHz: number, atMs: number): Complex {
    const weights = this.feeds.at(atMs);
    if (cabling.kind === 'switch-output') return weights?.(cabling.element - 1, frequencyHz) ?? ZERO;
    let field = ZERO;
    if (cabling.kind === 'element') field = this.overTheAir(cabling.element - 1, frequencyHz);
    if (cabling.kind === 'array' && weights) {
      for (let n = 0; n < this.elements.length; n++) {
        const weight = weights(n, frequencyHz);
        if (weight) field = add(field, multiply(weight, this.overTheAir(n, frequencyHz)));
      }
    }
    // The horn's aperture is fixed, so its rising gain nearly makes up for the rising path loss.
    const size = dbToField(RANGE_GAIN_DB) * (this.frequencyHz / Math.max(frequencyHz, this.frequencyHz / 10)) ** 0.3;
    return multiply(field, delayed(size, this.rangeDelayNs, frequencyHz));
  }
}
