import { z } from 'zod';
import { path, type Saved } from './workspace';

export const exportRequests = {
  'export:report': z.strictObject({ path }),
  'export:corrections': z.strictObject({ path }),
};

export interface ExportReplies {
  'export:report': Saved;
  'export:corrections': Saved;
}
