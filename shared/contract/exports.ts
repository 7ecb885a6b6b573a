import * as z from 'zod';
import { chartSchema } from '../figures/chart';
import { type Figure, figureSchema } from '../figures/figure';
import { figureOptionsSchema } from '../figures/options';
import { reportDetailsSchema } from '../plan/limits-schema';
import { planSchema } from '../plan/schema';
import { handles } from './imports';
import { path, type Saved } from './workspace';

const withOptions = z.strictObject({ figure: z.union([figureSchema, chartSchema]), options: figureOptionsSchema });

export const exportRequests = {
  'export:preview': withOptions,
  'export:figure': withOptions,
  /** Always as a PNG. */
  'export:copy': withOptions,
  /** One of the paper's two figures, for the export dialog. `path` is the session. */
  'export:paper-figure': z.strictObject({
    which: z.enum(['theory', 'measurement']),
    plan: planSchema,
    imports: handles,
    path: path.optional(),
  }),
  'export:csv': z.strictObject({ figure: figureSchema }),
  /** Without `details`, the session's own. */
  'export:report': z.strictObject({ path, details: reportDetailsSchema.optional() }),
  'export:corrections': z.strictObject({ path }),
};

export interface FigurePreview {
  /** The drawing that would be saved, whatever its format. */
  readonly svg: string;
  readonly widthMm: number;
  readonly heightMm: number;
  /** Characters that the font lacks. */
  readonly missing: string[];
}

export interface ExportReplies {
  'export:preview': FigurePreview;
  'export:figure': Saved;
  'export:copy': null;
  'export:paper-figure': Figure;
  'export:csv': Saved;
  'export:report': Saved;
  'export:corrections': Saved;
}
