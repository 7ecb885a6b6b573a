// Theory and simulation, which the main process computes from the plan, the imports and the view.
import { keyOf } from '../../shared/plan/compare';
import type { Plan } from '../../shared/plan/schema';
import { handlesOf, type ImportsSlice, selectImports } from './imports-slice';
import type { Models, PlanSlice } from './plan-slice';
import { type SessionSlice, selectRelation } from './session-slice';
import type { ShellSlice } from './shell-slice';
import type { ViewSlice } from './view-slice';

export type ModelSources = ShellSlice & ViewSlice & PlanSlice & ImportsSlice & SessionSlice;

/** The session to reconstruct, where the plan is another cut through its array. */
export const selectRecut = (state: ModelSources): string | undefined =>
  selectRelation(state) === 'other-cut' ? state.current?.path : undefined;

const requestOf = (state: ModelSources, plan: Plan) =>
  ({
    plan,
    reconstructFrom: selectRecut(state),
    span: state.view === 'circle' ? 'circle' : 'sweep',
    imports: handlesOf(selectImports(state)),
  }) as const;

export async function requestModels(state: ModelSources, plan: Plan): Promise<Models | undefined> {
  const request = requestOf(state, plan);
  const reply = await state.request('curves:models', request);
  return reply && { ...reply, plan, reconstructFrom: request.reconstructFrom, requestKey: keyOf(request) };
}

export const areCurrent = (state: ModelSources, plan: Plan): boolean =>
  state.models?.requestKey === keyOf(requestOf(state, plan));
