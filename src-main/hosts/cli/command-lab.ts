import { join } from 'node:path';
import type { PlanFile } from '../../../shared/plan/schema';
import { LabError } from '../../../shared/problem';
import { createLab, type Lab } from '../../lab/lab';
import { openPlan } from '../../lab/open-plan';
import { findDataFolder } from '../../support/data-folder';
import { writeAtomically } from '../../support/write-atomically';
import { keepAwake } from '../system/keep-awake';

const unavailable = (): never => {
  throw new LabError('The command cannot do that.');
};

/** The same lab that the window has. The only file that a command has it save is the traffic log. */
export const commandLab = (command: string, trafficPath?: string): Lab =>
  createLab({
    dataFolder: findDataFolder(),
    name: `aflab ${command}`,
    desktop: {
      async save({ contents }) {
        if (trafficPath !== undefined) await writeAtomically(trafficPath, await contents(trafficPath));
        return trafficPath ?? null;
      },
      keepAwake,
      noteRecent() {},
      copyImage: unavailable,
      moveToBin: unavailable,
    },
  });

export const openCommandPlan = (path: string): Promise<PlanFile> =>
  openPlan(path, [join(findDataFolder(), 'profiles')]);
