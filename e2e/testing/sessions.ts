import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { referencePlan } from '../../shared/plan/plan';
import type { PlanInput } from '../../shared/plan/schema';
import type { App } from './app';
import { run } from './commands';
import { cliPath } from './environment';

export function libraryFolder({ dataFolder }: App): string {
  const folder = join(dataFolder, 'sessions');
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** By `aflab measure`, which does not keep the app's watchable pace. */
async function measureInto(folder: string, app: App, fileStem: string, changes: Partial<PlanInput>): Promise<string> {
  const planPath = join(app.folder, `${fileStem}.json`);
  const path = join(folder, `${fileStem}.afsession`);
  writeFileSync(planPath, JSON.stringify(referencePlan(changes)));
  await run([process.execPath, cliPath, 'measure', planPath, '--out', path], { env: app.env });
  return path;
}

export const measureIntoLibrary = (app: App, fileStem: string, changes: Partial<PlanInput>): Promise<string> =>
  measureInto(libraryFolder(app), app, fileStem, changes);

/** Outside the library, as a colleague's file is. */
export const measureBeside = (app: App, fileStem: string, changes: Partial<PlanInput>): Promise<string> =>
  measureInto(app.folder, app, fileStem, changes);
