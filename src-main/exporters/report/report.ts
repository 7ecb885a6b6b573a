import type { Drawing } from '../../../shared/figures/drawing';
import type { TextWidth } from '../../../shared/figures/text';
import type { Session } from '../../../shared/session/session';
import { type SessionSummary, summarise } from '../../../shared/session/summary';
import { loadTypeface } from '../fonts/typeface';
import { toPdf } from '../pdf';
import { bandSection } from './band';
import { alignmentSection, checkSection, importSection, instrumentSection, noticeSection } from './bench';
import { agreementSection, figureSection, lobeSection } from './comparison';
import { driftSection, elementSection, uncertaintySection } from './errors';
import { type Piece, paginate } from './flow';
import { readLogo } from './logo';
import { arraySection, overview } from './overview';
import { statesSection } from './states';
import { Typesetter } from './typesetter';

type Section = (set: Typesetter, session: Session, summary: SessionSummary) => Piece[];

/** After the overview: results first, then how they were got. */
const SECTIONS: readonly Section[] = [
  elementSection,
  statesSection,
  figureSection,
  (set, _, summary) => agreementSection(set, summary),
  (set, _, summary) => lobeSection(set, summary),
  bandSection,
  uncertaintySection,
  driftSection,
  arraySection,
  alignmentSection,
  checkSection,
  instrumentSection,
  importSection,
  noticeSection,
];

function reportPages(session: Session, measure: TextWidth, logo?: string): Drawing[] {
  const [set, summary] = [new Typesetter(measure), summarise(session)];
  // On every page, since a page may be copied out alone.
  const marks = [
    session.virtual && 'Virtual',
    summary.curves.some(({ kind }) => kind === 'reconstructed') && 'Reconstructed',
    session.plan.alignment.method === 'over-the-air' && 'Over the air',
  ].flatMap((mark) => (mark ? [`${mark} · `] : []));
  const pieces = [
    ...overview(set, session, summary, logo),
    ...SECTIONS.flatMap((section) => section(set, session, summary)),
  ];
  return paginate(pieces, session.label.name, marks.join(''), measure);
}

export async function reportPdf(session: Session): Promise<Uint8Array> {
  const typeface = loadTypeface();
  const logoPath = session.plan.report?.logo;
  const logo = logoPath ? await readLogo(logoPath) : undefined;
  return toPdf(reportPages(session, typeface.measure, logo), session.label.name, typeface);
}
