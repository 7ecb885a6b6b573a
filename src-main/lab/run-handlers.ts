import type { Handlers } from '../../shared/contract/contract';
import type { runRequests } from '../../shared/contract/run';
import type { Activity } from '../../shared/contract/state';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import type { Plan } from '../../shared/plan/schema';
import { checkLeadLag } from '../measurement/alignment/lead-lag';
import { FailedCheck } from '../measurement/checks/run-checks';
import { phasesSurviveSwitching } from '../measurement/checks/verify';
import { checkBench, prepareBench } from '../measurement/prepare';
import { Rig } from '../measurement/rig/rig';
import type { RunningActivity } from './activity';
import type { Services } from './services';
import { correctSession, resumeSession, startSession } from './session-runs';

export function runHandlers(services: Services): Handlers<keyof typeof runRequests> {
  const { keeper, alignments } = services;

  /** A procedure that leaves no session. Null if it was stopped. */
  const rehearse = <T>(
    kind: Activity['kind'],
    plan: Plan,
    procedure: (rig: Rig, config: BenchConfig) => Promise<T>,
  ): Promise<T | null> =>
    keeper.exclusively(kind, (activity) =>
      keeper.withRf(plan, activity, async ({ bench, config }, surroundings) => {
        await alignments.noteTuning(plan);
        try {
          return await procedure(new Rig(bench, plan, { ...surroundings, record: () => {} }), config);
        } catch (error) {
          if (activity.signal.aborted) return null;
          throw error;
        }
      }),
    );

  const control = (action: (activity: RunningActivity) => void) => (): null => {
    if (keeper.activity) action(keeper.activity);
    return null;
  };

  return {
    'run:check': ({ plan }) =>
      rehearse('check', plan, async (rig, config) => {
        try {
          return (await checkBench(rig, config)).report;
        } catch (error) {
          if (error instanceof FailedCheck) return error.report;
          throw error;
        }
      }),
    'run:align': ({ plan }) =>
      rehearse('align', plan, async (rig, config) => {
        const { alignment, responses, survey } = await prepareBench(rig, config);
        if (alignment.method === 'connectors') {
          const survives = await phasesSurviveSwitching(rig, survey.latest.estimate, survey.floorDbm);
          await alignments.save(plan, alignment, responses, survives);
        }
        return alignment;
      }),
    'run:lead-lag': ({ plan }) =>
      rehearse('lead-lag', plan, async (rig, config) => checkLeadLag(rig, (await checkBench(rig, config)).survey)),
    'run:saved-alignment': ({ plan }) => alignments.status(plan),
    'run:start': ({ plan, imports }) => startSession(services, plan, imports),
    'run:correct': ({ path }) => correctSession(services, path),
    'run:resume': ({ path }) => resumeSession(services, path),
    'run:pause': control((activity) => activity.pause()),
    'run:continue': control((activity) => activity.continue()),
    'run:stop': control((activity) => activity.stop()),
    'run:answer': control((activity) => activity.answer()),
  };
}
