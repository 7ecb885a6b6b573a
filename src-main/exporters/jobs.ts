import type { Figure } from '../../shared/figures/figure';
import type { FigureOptions } from '../../shared/figures/options';
import { curvesCsv } from './csv';
import { previewFigure, renderFigure } from './figure';
import { reportPdf } from './report/report';

type Drawn = { readonly figure: Figure; readonly options: FigureOptions };

/** The work that is too slow for the thread that runs a sweep. */
export const jobs = {
  preview: ({ figure, options }: Drawn) => previewFigure(figure, options),
  figure: ({ figure, options }: Drawn) => renderFigure(figure, options),
  csv: curvesCsv,
  report: reportPdf,
};

export type JobName = keyof typeof jobs;
export type JobInput<Name extends JobName> = Parameters<(typeof jobs)[Name]>[0];
export type JobOutput<Name extends JobName> = Awaited<ReturnType<(typeof jobs)[Name]>>;
