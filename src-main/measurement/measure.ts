import { formatNumber } from '../../shared/format';
import { range } from '../../shared/math/range';
import { type Plan, pointCount } from '../../shared/plan/schema';
import type { Responses } from '../../shared/session/records';
import type { Session } from '../../shared/session/session';
import type { Aligned, Aligner } from './alignment/aligner';
import { atConnectors } from './alignment/connectors';
import { givenOffsets, noAlignment } from './alignment/offsets';
import { overTheAir } from './alignment/over-the-air';
import { realignTo } from './alignment/realign';
import { assertSameLevels } from './alignment/target-phases';
import { beamformerOf, measureBeamformer } from './beamformer/run';
import { emptyBaseline, readBaseline } from './calibration/calibrate';
import { readFloorDbm } from './calibration/isolate';
import { type Checked, Checklist } from './checks/checklist';
import { notify, now } from './context';
import type { Innovation } from './estimation/tracker';
import type { Rig } from './rig/rig';
import { setUpBench } from './rig/set-up';
import { DriftCompensator } from './sweep/drift-compensator';
import { PointReader } from './sweep/points';
import { judgeSpots, spotIndexes } from './sweep/spots';

const NOTABLE_LEVEL_CHANGE_DB = 0.3;

const alignerOf = ({ alignment }: Plan): Aligner =>
  ({ 'over-the-air': overTheAir, connectors: atConnectors, offsets: givenOffsets(alignment), none: noAlignment })[
    alignment.method
  ];

/** The checks on their own: nothing is aligned. */
export async function checkBench(rig: Rig): Promise<Checked> {
  const { instruments, rfOn } = await setUpBench(rig, { offsetsDb: rig.plan.alignment.offsetsDb });
  const checklist = new Checklist(rig, instruments);
  return checklist.guard(async () => checklist.run(rfOn === 'none' ? await readBaseline(rig) : emptyBaseline(rig)));
}

/** Sets up, checks and aligns the bench. */
export async function alignBench(rig: Rig, aligner = alignerOf(rig.plan)): Promise<Aligned & { checklist: Checklist }> {
  const setUp = await setUpBench(rig, aligner);
  const checklist = new Checklist(rig, setUp.instruments);
  return { ...(await checklist.guard(() => aligner.align(rig, checklist, setUp))), checklist };
}

/** Reads the angles that the session still lacks, and then whatever needs RF switched. */
async function sweep(
  rig: Rig,
  session: Session,
  aligned: Aligned & { checklist: Checklist },
  responses: Responses,
): Promise<void> {
  const compensator = new DriftCompensator(rig, aligned, responses, session.drift.at(-1)?.driftDeg);
  const earlierReadings = session.readingCount;
  if (rig.plan.sweep.mode === 'fast') {
    const job = { role: 'spot', indexes: spotIndexes(rig.plan, responses), alreadyDone: 0, earlierReadings } as const;
    const innovations: Innovation[] = [];
    await new PointReader(rig, compensator, job).run((reading) => innovations.push(compensator.innovation(reading)));
    judgeSpots(rig, innovations, aligned.calibration.fit.scatterShare);
  } else {
    const done = new Set(session.points.map(({ index }) => index));
    const indexes = range(pointCount(rig.plan.sweep)).filter((index) => !done.has(index));
    await new PointReader(rig, compensator, { role: 'point', indexes, alreadyDone: done.size, earlierReadings }).run();
  }
  await aligned.afterSweep?.(compensator.tracker);
  if (aligned.calibration.floorDbm !== undefined) return;
  aligned.checklist.addLateFloor(aligned.verification.peakDbm, await readFloorDbm(rig));
}

/** Checks, aligns and reads whatever the session still lacks. `aligner` replaces the plan's. Leaves RF to the caller. */
export async function measure(rig: Rig, session: Session, aligner?: Aligner): Promise<void> {
  const { hooks, plan } = rig;
  const { alignment, responses } = session;
  rig.earlierFrequenciesHz = session.band?.frequenciesHz;
  const beamformer = beamformerOf(rig);
  // An earlier release ran a board as it does generators, and kept no states.
  if (beamformer && (session.states || !responses)) return measureBeamformer(rig, beamformer, session);
  if (alignment && responses) {
    // The generators may have lost their phases during the break.
    const aligned = await alignBench(rig, realignTo(alignment, responses));
    const changeDb = assertSameLevels(rig, aligned.calibration.fit.estimate, responses);
    notify(hooks, 'info', 'Continued, after realigning to the stored element responses.');
    if (changeDb > NOTABLE_LEVEL_CHANGE_DB) {
      const text = `An element’s level changed by ${formatNumber(changeDb)} dB during the break, so the curve may step.`;
      notify(hooks, 'warning', text);
    }
    return sweep(rig, session, aligned, responses);
  }
  if (session.readingCount > 0 && ['offsets', 'none'].includes(plan.alignment.method)) {
    const text = 'The run broke off before the elements had been measured, so there is nothing to realign to.';
    notify(hooks, 'warning', `${text} If a generator lost its phase meanwhile, the curve is wrong.`);
  }
  const aligned = await alignBench(rig, aligner);
  hooks.record({ type: 'alignment', time: now(), ...aligned.alignment });
  hooks.record({ type: 'responses', time: now(), ...aligned.responses });
  await sweep(rig, session, aligned, aligned.responses);
  // The sweep has shown better how the bench drifts, and so how far it had drifted when the elements were measured.
  const revised = plan.sweep.mode === 'stepped' && (await aligned.revisedResponses?.());
  if (revised) hooks.record({ type: 'responses', time: now(), ...revised });
}
