import type { Handlers } from '../../../shared/contract/contract';
import type { exportRequests } from '../../../shared/contract/exports';
import type { Saved } from '../../../shared/contract/workspace';
import type { Figure } from '../../../shared/figures/figure';
import type { FigureOptions } from '../../../shared/figures/options';
import { Thread } from '../../support/thread';
import { saveExport } from '../desktop';
import type { Services } from '../services';
import type { ExportJobs } from '../workers/export.worker';

/** A file's name cannot hold a title's colon. */
const nameOf = ({ title }: Figure): string => title.replaceAll(': ', ', ');

export function exportHandlers({ desktop, sessions, imports }: Services): Handlers<keyof typeof exportRequests> {
  const thread = new Thread<ExportJobs>('export');
  const saveFigure = (figure: Figure, options: FigureOptions): Promise<Saved> =>
    saveExport(desktop, nameOf(figure), options.format, () => thread.run('renderFigure', figure, options));
  return {
    'export:preview': ({ figure, options }) => thread.run('previewFigure', figure, options),
    'export:figure': ({ figure, options }) => saveFigure(figure, options),
    async 'export:paper-figure'({ which, plan, path, ...request }) {
      const items = imports.items(request.imports);
      const figure = await thread.run(
        'paperFigure',
        which,
        plan,
        items,
        path ? await sessions.read(path, true) : undefined,
      );
      return saveFigure(figure, { format: 'pdf', preset: 'journal' });
    },
    async 'export:copy'({ figure, options }) {
      await desktop.copyImage(await thread.run('renderFigure', figure, { ...options, format: 'png' }));
      return null;
    },
    'export:csv': ({ figure }) =>
      saveExport(desktop, nameOf(figure), 'csv', () => thread.run('curvesCsv', figure.curves)),
    async 'export:report'({ path }) {
      const session = await sessions.read(path, true);
      return saveExport(desktop, `${session.label.name} report`, 'pdf', () => thread.run('reportPdf', session));
    },
    async 'export:corrections'({ path }) {
      const session = await sessions.read(path, true);
      // Made first, so that a session with none is refused before the user has chosen a place.
      const csv = await thread.run('correctionsCsv', session);
      return saveExport(desktop, `${session.label.name} corrections`, 'csv', async () => csv);
    },
  };
}
