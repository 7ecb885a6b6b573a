import { rms } from '../../shared/math/statistics';
import { radToDeg } from '../../shared/math/units';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import type { AlignmentMethod } from '../../shared/plan/schema';
import type { AlignmentResult, Responses } from '../../shared/session/records';
import { ConnectorAlignment } from './alignment/connectors';
import { heldPhasesDeg, offsetsHoldingDeg, storedPhasesDeg, toResponses } from './alignment/held';
import { settleOffsetSigns } from './alignment/offset-signs';
import { evenLevels, singleGainsDb, unevenGainsDb } from './alignment/over-the-air';
import { assertStillAligned, warnIfScattered } from './alignment/still-holds';
import { readSingles } from './checks/isolate';
import { type Checked, Checklist } from './checks/run-checks';
import type { Groundwork } from './checks/survey';
import { notify, now, VoidAlignment } from './context';
import { phaseSigmasAt, significantRates } from './estimation/estimate';
import { driveLevelsDbm } from './rig/levels';
import type { Rig } from './rig/rig';
import { type OnRetune, setUpBench, takeSnapshots } from './rig/set-up';

/** An alignment made earlier, which takes the place of the plan's own procedure. */
export interface EarlierAlignment {
  readonly alignment: AlignmentResult;
  /** The element responses that it gave, if the array is the same. */
  readonly responses?: Responses;
  /** Put the phases back to those responses, whatever the generators have done since. Otherwise trust the offsets. */
  readonly realign: boolean;
}

/** A bench that is checked and aligned, with RF on. */
export interface Prepared extends Checked {
  readonly checklist: Checklist;
  readonly alignment: AlignmentResult;
  readonly responses: Responses;
  /** The phase error at which each channel is to be held. */
  readonly heldDeg: number[];
  /** The clock at which the alignment held, and from which drift counts. */
  readonly alignedClock: number;
  /** The offsets were taken on trust, though RF had been off. */
  readonly trustedSwitching: boolean;
}

/** What can be read without switching any output off that is on. */
async function gentleGroundwork(rig: Rig, rfIsFree: boolean, floorDbm?: number): Promise<Groundwork> {
  if (!rfIsFree) return {};
  const floor = floorDbm ?? (await rig.probeWith(() => false)).powerDbm;
  const needsSingle = rig.channels.length === 2 && rig.canSwitchEach;
  return { floorDbm: floor, singles: needsSingle ? [await rig.probeWith((i) => i === 0)] : [] };
}

/** The one-button check, on its own: nothing is aligned. */
export async function checkBench(rig: Rig, config: BenchConfig): Promise<Checked> {
  const { instruments, rfWasOff } = await setUpBench(
    rig,
    driveLevelsDbm(rig.plan, config, rig.plan.alignment.offsetsDb),
    'allow',
  );
  const checklist = new Checklist(rig, instruments);
  return checklist.run(await checklist.guard(() => gentleGroundwork(rig, rfWasOff)));
}

/** What a method leaves to be settled. Without offsets in degrees, the phases are held at `heldDeg`. */
interface Outcome extends Pick<AlignmentResult, 'sigmaDeg' | 'sigmaDb'> {
  readonly checked: Checked;
  readonly offsetsDb: number[];
  readonly phases: { readonly offsetsDeg: number[]; readonly clock: number } | { readonly heldDeg: number[] };
}

async function overTheAir(rig: Rig, checklist: Checklist, levelsDbm: number[]): Promise<Outcome> {
  const singles = rig.canSwitchEach ? await readSingles(rig) : undefined;
  if (singles) checklist.addSingles(singles);
  const check = async (): Promise<Checked> => checklist.run(await gentleGroundwork(rig, true, singles?.floorDbm));
  const zeros = rig.channels.map(() => 0);
  const evenedDb = singles && (await evenLevels(rig, levelsDbm, singleGainsDb(rig, singles), zeros));
  let checked = await check();
  const leftDb = evenedDb && unevenGainsDb(rig, checked);
  const trimmedDb = leftDb && (await evenLevels(rig, levelsDbm, leftDb, evenedDb));
  if (trimmedDb) checked = await check();
  const { estimate } = checked.survey.latest;
  if (!evenedDb || unevenGainsDb(rig, checked)) {
    notify(rig.context, 'warning', 'This bench cannot even out the levels, so their errors stay in the curve.');
  }
  const sigmaDeg = radToDeg(rms(phaseSigmasAt(estimate, estimate.clock)));
  return { checked, offsetsDb: trimmedDb ?? evenedDb ?? zeros, phases: { heldDeg: zeros }, sigmaDeg, sigmaDb: 0 };
}

async function atTheConnectors(rig: Rig, checklist: Checklist, levelsDbm: number[]): Promise<Outcome> {
  const procedure = new ConnectorAlignment(rig, levelsDbm);
  // Checked first, so that nobody changes cables for a bench that cannot work.
  const before = await checklist.run({ ...(await gentleGroundwork(rig, true)), brief: true });
  const { offsetsDeg, ...rest } = await procedure.run();
  const clock = rig.clock;
  const checked = await checklist.run({ floorDbm: before.survey.floorDbm });
  const rates = significantRates(checked.survey.first.estimate, 4);
  return { checked, phases: { offsetsDeg: offsetsDeg(clock, rates), clock }, ...rest };
}

const lostTooSoon = (label: string): VoidAlignment =>
  new VoidAlignment(
    `The phase of ${label} was lost before the elements had been measured, so the alignment is void.`,
    'Align again.',
  );

const ON_RETUNE: Readonly<Record<AlignmentMethod, OnRetune>> = {
  offsets: 'refuse',
  none: 'warn',
  connectors: 'allow',
  'over-the-air': 'allow',
};

/** The other methods inherit their offsets. */
const PROCEDURES: Partial<Record<AlignmentMethod, typeof overTheAir>> = {
  'over-the-air': overTheAir,
  connectors: atTheConnectors,
};

async function inherited(
  rig: Rig,
  checklist: Checklist,
  rfWasOff: boolean,
  earlier?: EarlierAlignment,
): Promise<Outcome> {
  const given = earlier?.alignment ?? rig.plan.alignment;
  const holdTo = earlier?.realign ? earlier.responses : undefined;
  const groundwork = await gentleGroundwork(rig, rfWasOff || holdTo !== undefined);
  await rig.setRf(() => true);
  const lost = rig.disturbances.find(({ certain }) => certain);
  if (lost && !holdTo) throw lostTooSoon(lost.label);
  const checked = await checklist.run(groundwork);
  // The offsets that we find are in each generator's own sign, so they change sign with one that has been reversed.
  const ownDeg = rig.channels.map(({ index }, i) => rig.signs[i] * (given.offsetsDeg?.[index] ?? 0));
  const offsetsDeg = earlier || checked.survey.brokenBy ? ownDeg : settleOffsetSigns(rig, checked.survey.first, ownDeg);
  return {
    checked,
    offsetsDb: rig.channels.map(({ index }) => given.offsetsDb?.[index] ?? 0),
    phases: holdTo ? { heldDeg: storedPhasesDeg(rig, holdTo) } : { offsetsDeg, clock: 0 },
    sigmaDeg: earlier?.alignment.sigmaDeg ?? 0,
    sigmaDb: earlier?.alignment.sigmaDb ?? 0,
  };
}

/** Sets up, checks and aligns the bench. The caller records the alignment and the responses, if they are new. */
export async function prepareBench(rig: Rig, config: BenchConfig, earlier?: EarlierAlignment): Promise<Prepared> {
  const { plan, channels } = rig;
  const { method } = plan.alignment;
  const onRetune = earlier?.realign ? 'allow' : ON_RETUNE[earlier ? 'offsets' : method];
  const allLevelsDbm = driveLevelsDbm(rig.plan, config, (earlier?.alignment ?? plan.alignment).offsetsDb);
  const { instruments, rfWasOff } = await setUpBench(rig, allLevelsDbm, onRetune);
  const levelsDbm = channels.map(({ index }) => allLevelsDbm[index]);
  const checklist = new Checklist(rig, instruments);
  const procedure = earlier ? undefined : PROCEDURES[method];
  const { checked, offsetsDb, phases, ...sigmas } = await checklist.guard(() =>
    procedure ? procedure(rig, checklist, levelsDbm) : inherited(rig, checklist, rfWasOff, earlier),
  );
  if (procedure) await takeSnapshots(rig);

  const { first, latest, brokenBy } = checked.survey;
  const byOffsets = 'offsetsDeg' in phases;
  if (byOffsets && brokenBy) throw lostTooSoon(brokenBy);
  const [fit, alignedClock] = byOffsets ? [first, phases.clock] : [latest, rig.clock];
  const heldDeg = byOffsets ? heldPhasesDeg(rig, fit, alignedClock, phases.offsetsDeg) : phases.heldDeg;
  if (byOffsets && earlier?.responses) assertStillAligned(rig, heldDeg, earlier.responses);
  else if (byOffsets && !procedure) warnIfScattered(rig, heldDeg);
  const offsetsDeg = byOffsets ? phases.offsetsDeg : offsetsHoldingDeg(rig, fit, alignedClock, heldDeg);
  const alignment: AlignmentResult = {
    method,
    offsetsDeg: rig.perElement(
      offsetsDeg.map((offsetDeg, i) => rig.signs[i] * offsetDeg + 0),
      0,
    ),
    offsetsDb: rig.perElement(offsetsDb, 0),
    ...sigmas,
    residualDb: checked.verification.residualDb,
    alignedAt: earlier?.alignment.alignedAt ?? now(),
  };
  const responses = toResponses(rig, fit, heldDeg, byOffsets ? alignedClock : fit.estimate.clock);
  const trustedSwitching = byOffsets && !procedure && rfWasOff && !earlier?.responses;
  return { ...checked, checklist, alignment, responses, heldDeg, alignedClock, trustedSwitching };
}
