import { statesChart } from '../../../shared/beams/charts';
import type { ChannelDiagnosis } from '../../../shared/beams/diagnosis';
import { drawChart } from '../../../shared/figures/draw-chart';
import { shown } from '../../../shared/format';
import type { Session } from '../../../shared/session/session';
import type { SessionSummary } from '../../../shared/session/summary';
import { COLUMN_PT, type Piece } from './flow';
import type { Typesetter } from './typesetter';

/** Of more channels than this, the faulty ones and then the least even are drawn. */
const MOST_DRAWN = 16;

const unevenness = ({ faults, rmsErrorDeg, rmsErrorDb }: ChannelDiagnosis): number =>
  faults.length > 0 ? Number.MAX_VALUE : (rmsErrorDeg ?? rmsErrorDb);

export function statesSection(set: Typesetter, _: Session, { states }: SessionSummary): Piece[] {
  if (!states) return [];
  const { channels, sentences, measuredAt } = states;
  const earlier = measuredAt ? [`They were measured in an earlier run, on ${measuredAt.slice(0, 10)}.`] : [];
  const rows = channels.map(({ channel, values, spanDeg, rmsErrorDeg, rmsErrorDb, faults }) => [
    `${channel}${faults.length > 0 ? ' *' : ''}`,
    String(values.length),
    shown(spanDeg, 0),
    shown(rmsErrorDeg),
    shown(rmsErrorDb, 2),
  ]);
  const header = ['Channel', 'States', 'Span (°)', 'Phase error (° rms)', 'Gain error (dB rms)'];
  // One set of files may serve every channel.
  const distinct = channels.filter(
    (own) => channels.find(({ phasesDeg }) => String(phasesDeg) === String(own.phasesDeg)) === own,
  );
  const drawn = [...distinct].sort((a, b) => unevenness(b) - unevenness(a)).slice(0, MOST_DRAWN);
  const figures = distinct
    .filter((channel) => drawn.includes(channel))
    .flatMap((channel) => {
      const chart = statesChart(states, channel, false);
      const block = drawChart(chart, { widthPt: COLUMN_PT }, { sizePt: 8, measure: set.measure });
      return set.figure(
        block,
        distinct.length === 1 && channels.length > 1 ? 'The states of every channel.' : `${chart.title}.`,
      );
    });
  return [
    ...set.heading('The beamformer’s states'),
    ...set.paragraph([...sentences, ...earlier].join('\n')),
    ...(rows.length > 0 ? set.table({ header, rows, numbersFrom: 1 }) : []),
    ...figures,
  ];
}
