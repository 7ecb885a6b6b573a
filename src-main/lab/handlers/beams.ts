import type { beamRequests } from '../../../shared/contract/beams';
import type { Handlers } from '../../../shared/contract/contract';
import { LabError } from '../../../shared/problem';
import { listProfiles } from '../../instruments/profiles/catalogue';
import { checkBeam } from '../../measurement/beamformer/check-beam';
import { Thread } from '../../support/thread';
import { saveController, tryController } from '../beamformer/controller';
import { readSavedStates } from '../beamformer/state-store';
import { claimInstruments } from '../bench/instrument-lock';
import { saveExport } from '../desktop';
import type { Services } from '../services';
import type { BeamJobs } from '../workers/beams.worker';

export function beamHandlers({
  sessions,
  benches,
  desktop,
  dataFolder,
}: Services): Handlers<keyof typeof beamRequests> {
  const thread = new Thread<BeamJobs>('beams');
  const folders = benches.options.profileFolders;
  return {
    'beams:table': async ({ path, range }) => thread.run('table', await sessions.get(path), folders, range),
    async 'beams:export'({ path, range, format }) {
      const session = await sessions.get(path);
      // Made first, so that a session with none is refused before the user has chosen a place.
      const text = await thread.run('file', session, folders, range, format);
      return saveExport(desktop, `${session.label.name} beams`, format, async () => text);
    },
    async 'beams:states'({ path }) {
      const { states, plan } = await sessions.get(path);
      return states ? thread.run('diagnoseStates', states, plan.frequencyHz) : null;
    },
    async 'beams:check'({ path, angleDeg, bench }) {
      const session = await sessions.get(path);
      const { calibrated, beam } = await thread.run('beam', session, folders, angleDeg);
      const responses = session.ungatedResponses ?? calibrated.responses;
      return benches.lock.run('check', async (activity) => {
        const { value, error } = await benches.withRf({ plan: session.plan, bench }, activity, {
          admit({ virtual }) {
            const where = session.virtual ? 'in the virtual chamber' : 'on real instruments';
            if (virtual !== session.virtual)
              throw new LabError(`This session was measured ${where}, and this bench is not.`);
          },
          run: (rig) => checkBeam(rig, { ...calibrated, responses }, beam, session.states?.tableSigma ?? 0),
        });
        if (value === undefined && !activity.signal.aborted) throw error;
        return value ?? null;
      });
    },
    'beams:saved-states': async (setup) => (await readSavedStates(dataFolder, setup))?.measuredAt ?? null,
    'beams:try-controller': (request) =>
      benches.lock.run('test', async () => {
        const { channel, gpibAdapter } = request;
        const lock = await claimInstruments([{ ...channel, gpibAdapter }], {
          description: 'the trial of a controller',
        });
        if ('taken' in lock) throw new LabError(`${lock.taken} is in use by ${lock.description || 'another process'}.`);
        return tryController(request).finally(lock.release);
      }),
    async 'beams:save-controller'({ controller }) {
      await saveController(controller, folders[0]);
      return listProfiles(folders);
    },
  };
}
