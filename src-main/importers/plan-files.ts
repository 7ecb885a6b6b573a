import type { Imported } from '../../shared/patterns/imported';
import type { Plan } from '../../shared/plan/schema';

export async function loadPlanSimulation(_plan: Plan, _planFolder: string): Promise<Imported[]> {
  return [];
}

export async function loadExample(): Promise<Imported[]> {
  return [];
}
