import { bandChart } from '../../../shared/band/charts';
import { paperFigure } from '../../../shared/figures/standard-figures';
import { bandCsv } from '../../exporters/band-csv';
import { correctionsCsv, curvesCsv } from '../../exporters/csv';
import { previewFigure, renderFigure } from '../../exporters/figure';
import { reportPdf } from '../../exporters/report/report';
import { serve } from '../../support/thread';

const jobs = { previewFigure, renderFigure, paperFigure, curvesCsv, correctionsCsv, reportPdf, bandChart, bandCsv };

export type ExportJobs = typeof jobs;
serve(jobs);
