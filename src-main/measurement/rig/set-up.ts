import type { InstrumentSnapshot } from '../../../shared/bench/status';
import { capitalise, formatFrequency, formatList } from '../../../shared/format';
import { notify, now, VoidAlignment } from '../context';
import { assertPlanAllowed, correctionOf } from './levels';
import { onEach } from './retry';
import type { Channel, Rig } from './rig';

/** Generators are tuned to whole hertz, and retuned if they are further off than this. */
const FREQUENCY_TOLERANCE_HZ = 0.05;

export interface SetUp {
  readonly instruments: InstrumentSnapshot[];
  /** Switching RF now cannot spoil an alignment that switching it on would not. */
  readonly rfWasOff: boolean;
}

/** What to do about a generator that is off frequency, since a retune moves its phase. */
export type OnRetune = 'refuse' | 'warn' | 'allow';

/** Tunes every instrument, with no new RF on. */
export async function setUpBench(rig: Rig, levelsDbm: readonly number[], onRetune: OnRetune): Promise<SetUp> {
  const { plan, bench, context, channels } = rig;
  assertPlanAllowed(plan, bench, levelsDbm);
  const states = await rig.onGenerators((generator) => generator.readState());
  const offTune = states.flatMap(({ frequencyHz }, i) =>
    frequencyHz !== undefined && Math.abs(frequencyHz - Math.round(plan.frequencyHz)) > FREQUENCY_TOLERANCE_HZ
      ? [`${channels[i].generator.label} was at ${formatFrequency(frequencyHz)}`]
      : [],
  );
  const found = `${capitalise(formatList(offTune))}, not on the plan’s frequency of ${formatFrequency(plan.frequencyHz)}`;
  if (offTune.length > 0 && onRetune === 'refuse') {
    throw new VoidAlignment(`${found}, so the offsets are void.`, 'Align again, at the connectors or over the air.');
  }
  if (offTune.length > 0 && onRetune === 'warn') {
    notify(context, 'warning', `${found}. A retune can move a generator’s phase, and nothing aligned it afterwards.`);
  }

  const hasGainCorrection = ({ index, generator }: Channel): boolean =>
    !generator.setsLevel && (correctionOf(plan, index).gainDb !== 0 || Boolean(plan.alignment.offsetsDb?.[index]));
  if (channels.some(hasGainCorrection)) {
    notify(context, 'warning', 'This bench has no level control for each element, so only phases are adjusted.');
  }

  const undriven = bench.generators.filter((generator) => !channels.some((c) => c.generator === generator));
  await rig.retrying(() => onEach(undriven, (generator) => generator.setRf(false)));
  // An output that cannot tell may be on, and is switched off so that the noise floor is a true one.
  await rig.onGenerators(async (generator, i) => (states[i].rfOn === undefined ? generator.setRf(false) : undefined));
  rig.assumeRf(states.map(({ rfOn }) => rfOn === true));
  await rig.onGenerators((generator, i) => generator.prepare(plan.frequencyHz, levelsDbm[channels[i].index]));
  await rig.retrying(() => onEach([bench.receiver], (receiver) => receiver.prepare(plan.frequencyHz)));
  return { instruments: await takeSnapshots(rig), rfWasOff: states.every(({ rfOn }) => !rfOn) };
}

/** Records every instrument as it is now. */
export async function takeSnapshots(rig: Rig): Promise<InstrumentSnapshot[]> {
  const { bench } = rig;
  const each = [...bench.generators, bench.receiver];
  // The bench's own list has a board's source too, but only one instrument at a time can be recovered.
  const instruments = await bench.snapshot().catch(() => rig.retrying(() => onEach(each, (one) => one.snapshot())));
  rig.context.record({ type: 'instruments', time: now(), instruments });
  return instruments;
}
