import type { Handlers } from '../../../shared/contract/contract';
import type { exportRequests } from '../../../shared/contract/exports';
import type { Figure } from '../../../shared/figures/figure';
import { Thread } from '../../support/thread';
import { saveExport } from '../desktop';
import type { Services } from '../services';
import type { ExportJobs } from '../workers/export.worker';

/** A file's name cannot hold a title's colon. */
const nameOf = ({ title }: Figure): string => title.replaceAll(': ', ', ');

export function exportHandlers({ desktop, sessions, imports }: Services): Handlers<keyof typeof exportRequests> {
  const thread = new Thread<ExportJobs>('export');
  return {
    'export:preview': ({ figure, options }) => thread.run('previewFigure', figure, options),
    'export:figure': ({ figure, options }) =>
      saveExport(desktop, nameOf(figure), options.format, () => thread.run('renderFigure', figure, options)),
    async 'export:paper-figure'({ which, plan, path, ...request }) {
      const session = path ? await sessions.read(path, true) : undefined;
      return thread.run('paperFigure', which, plan, imports.items(request.imports), session);
    },
    async 'export:copy'({ figure, options }) {
      await desktop.copyImage(await thread.run('renderFigure', figure, { ...options, format: 'png' }));
      return null;
    },
    'export:csv': ({ figure }) =>
      saveExport(desktop, nameOf(figure), 'csv', () => thread.run('curvesCsv', figure.curves)),
    async 'export:report'({ path, details }) {
      const stored = await sessions.read(path, true);
      const session = { ...stored, plan: { ...stored.plan, report: details ?? stored.plan.report } };
      const name = [session.label.name, session.plan.report?.serialNumber, 'report'].filter(Boolean).join(' ');
      return saveExport(desktop, name, 'pdf', () => thread.run('reportPdf', session));
    },
    async 'export:corrections'({ path }) {
      const session = await sessions.read(path, true);
      // Made first, so that a session with none is refused before the user has chosen a place.
      const csv = await thread.run('correctionsCsv', session);
      return saveExport(desktop, `${session.label.name} corrections`, 'csv', async () => csv);
    },
  };
}
