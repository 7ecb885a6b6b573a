import type { Handlers } from '../../../shared/contract/contract';
import type { exportRequests } from '../../../shared/contract/exports';
import { saveExport } from '../desktop';
import type { Services } from '../services';

/** A file's name cannot hold a title's colon. */
const nameOf = ({ title }: { title: string }): string => title.replaceAll(': ', ', ');

export function exportHandlers({
  desktop,
  sessions,
  imports,
  exportThread: thread,
}: Services): Handlers<keyof typeof exportRequests> {
  return {
    'export:preview': ({ figure, options }) => thread.run('previewFigure', figure, options),
    'export:figure': ({ figure, options }) =>
      saveExport(desktop, nameOf(figure), options.format, () => thread.run('renderFigure', figure, options)),
    async 'export:paper-figure'({ which, plan, path, ...request }) {
      const session = path ? await sessions.readAsShown(path) : undefined;
      return thread.run('paperFigure', which, plan, imports.items(request.imports), session);
    },
    async 'export:copy'({ figure, options }) {
      await desktop.copyImage(await thread.run('renderFigure', figure, { ...options, format: 'png' }));
      return null;
    },
    'export:csv': ({ figure }) =>
      saveExport(desktop, nameOf(figure), 'csv', () => thread.run('curvesCsv', figure.curves)),
    async 'export:report'({ path, details }) {
      const stored = await sessions.readAsShown(path);
      const session = { ...stored, plan: { ...stored.plan, report: details ?? stored.plan.report } };
      const name = [session.label.name, session.plan.report?.serialNumber, 'report'].filter(Boolean).join(' ');
      return saveExport(desktop, name, 'pdf', () => thread.run('reportPdf', session));
    },
    async 'export:corrections'({ path }) {
      const session = await sessions.readAsShown(path);
      // Made first, so that a session with none is refused before the user has chosen a place.
      const csv = await thread.run('correctionsCsv', session);
      return saveExport(desktop, `${session.label.name} corrections`, 'csv', async () => csv);
    },
  };
}
