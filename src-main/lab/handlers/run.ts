import type { Handlers } from '../../../shared/contract/contract';
import type { runRequests } from '../../../shared/contract/run';
import type { Activity } from '../../../shared/contract/state';
import type { Setup } from '../../../shared/contract/workspace';
import type { CheckReport } from '../../../shared/session/records';
import { checkLeadLag } from '../../measurement/alignment/lead-lag';
import { alignBeamformer, beamformerOf, openReader } from '../../measurement/beamformer/run';
import { FailedCheck } from '../../measurement/checks/checklist';
import { phasesSurviveSwitching } from '../../measurement/checks/verify';
import { alignBench, checkBench } from '../../measurement/measure';
import type { Rig } from '../../measurement/rig/rig';
import type { RunningActivity } from '../bench/activity';
import { correctRun, resumeRun, startRun } from '../runs';
import type { Services } from '../services';

async function checksOf(rig: Rig): Promise<CheckReport> {
  const beamformer = beamformerOf(rig);
  if (!beamformer) return (await checkBench(rig)).report;
  return (await alignBeamformer(await openReader(rig, beamformer), true)).checks;
}

export function runHandlers(services: Services): Handlers<keyof typeof runRequests> {
  const { benches, alignments } = services;

  /** Switches RF on like a run, but keeps no readings. Null if it was stopped. */
  const withoutSession = <T>(
    kind: Activity['kind'],
    setup: Setup,
    procedure: (rig: Rig) => Promise<T>,
  ): Promise<T | null> =>
    benches.lock.run(kind, async (activity) => {
      const run = (rig: Rig): Promise<T> => alignments.noteTuning(setup).then(() => procedure(rig));
      const { value, error } = await benches.withRf(setup, activity, { run });
      if (value === undefined && !activity.signal.aborted) throw error;
      return value ?? null;
    });

  const control = (action: (activity: RunningActivity) => void): null => {
    if (benches.lock.activity) action(benches.lock.activity);
    return null;
  };

  return {
    'run:check': (setup) =>
      withoutSession('check', setup, (rig) =>
        checksOf(rig).catch((error: unknown) => (error instanceof FailedCheck ? error.report : Promise.reject(error))),
      ),
    'run:align': (setup) =>
      withoutSession('align', setup, async (rig) => {
        const beamformer = beamformerOf(rig);
        if (beamformer) return (await alignBeamformer(await openReader(rig, beamformer))).calibration.alignment;
        const { alignment, responses, calibration, tracker } = await alignBench(rig);
        if (alignment.method === 'connectors') {
          const survives = await phasesSurviveSwitching(rig, tracker, calibration);
          await alignments.save(setup, alignment, responses, survives);
        }
        return alignment;
      }),
    'run:lead-lag': (setup) =>
      withoutSession('lead-lag', setup, async (rig) => checkLeadLag(rig, (await checkBench(rig)).calibration)),
    'run:saved-alignment': (setup) => alignments.status(setup),
    'run:start': (request) => startRun(services, request),
    'run:correct': (request) => correctRun(services, request),
    'run:resume': (request) => resumeRun(services, request),
    'run:pause': () => control((activity) => activity.pause()),
    'run:continue': () => control((activity) => activity.continue()),
    'run:stop': () => control((activity) => activity.stop()),
    'run:answer': (answer) => control((activity) => activity.answer(answer)),
  };
}
