import * as z from 'zod';
import type { ImportOutcome } from '../patterns/import-options';
import { importOptionsSchema } from '../patterns/import-options';
import type { Imported } from '../patterns/imported';
import { type Plan, planSchema } from '../plan/schema';
import type { LabState } from './state';

export const nothing = z.strictObject({});
export const path = z.string().min(1);

/** Where a file went. Null if the user cancelled. */
export type Saved = { readonly savedTo: string | null };

/** What the window remembers between launches. The main process only stores it. */
export const settingsSchema = z.record(z.string(), z.json());
export type Settings = z.infer<typeof settingsSchema>;

export const workspaceRequests = {
  'app:start': nothing,
  /** Merged into the stored settings, key by key. */
  'app:remember': z.strictObject({ settings: settingsSchema }),
  'plan:open': z.strictObject({ path }),
  'plan:save': z.strictObject({ plan: planSchema }),
  'import:example': nothing,
  'import:paths': z.strictObject({ paths: z.array(path).min(1), options: importOptionsSchema.optional() }),
  'import:cancel': nothing,
};

export interface WorkspaceReplies {
  'app:start': { version: string; settings: Settings; state: LabState; libraryFolder: string };
  'app:remember': null;
  /** `plan.simulation` comes back as absolute paths, and `imports` is what they hold. */
  'plan:open': { plan: Plan; imports: Imported[] };
  'plan:save': Saved;
  'import:example': Imported[];
  'import:paths': ImportOutcome[];
  'import:cancel': null;
}
