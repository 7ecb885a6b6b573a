import { arrayElements, phasesTowardsDeg } from '../array/elements';
import { cutDirection, hornPhaseRad } from '../array/geometry';
import { relativeDb } from '../curves/curve';
import { formatFrequency } from '../format';
import { type Complex, complexSum, fromPolar, magnitude, multiply } from '../math/complex';
import { range } from '../math/range';
import { degToRad } from '../math/units';
import type { Plan } from '../plan/schema';
import type { ImportedNetwork } from './imported';

/** Ports count from 1. */
export interface PortMatch {
  readonly port: number;
  /** 20·log10|Sₙₙ| */
  readonly reflectionDb: number;
  /** Null where the port reflects everything. */
  readonly vswr: number | null;
  /** 20·log10|Sₘₙ| into each port m, this one included. */
  readonly couplingDb: number[];
  readonly strongestCoupling?: { readonly port: number; readonly db: number };
}

export interface ActiveReflection {
  readonly port: number;
  /** At each angle, not normalised; it can exceed 0 dB. Null where the port is not driven. */
  readonly levelsDb: (number | null)[];
}

const absoluteDb = (ratio: number): number => relativeDb(ratio, 1);

/** The matrix between the two nearest points. Outside the file's range there is none. */
export function matrixAt({ ports, frequenciesHz, s }: ImportedNetwork, frequencyHz: number): Complex[][] | undefined {
  const slackHz = frequencyHz * 1e-9;
  const above = frequenciesHz.findIndex((pointHz) => pointHz >= frequencyHz - slackHz);
  if (above < 0) return undefined;
  const below = frequenciesHz[above] <= frequencyHz + slackHz ? above : above - 1;
  if (below < 0) return undefined;
  const part =
    below === above ? 0 : (frequencyHz - frequenciesHz[below]) / (frequenciesHz[above] - frequenciesHz[below]);
  const size = 2 * ports * ports;
  const at = (k: number): number => s[below * size + k] * (1 - part) + s[above * size + k] * part;
  return range(ports).map((i) =>
    range(ports).map((j) => ({ re: at(2 * (i * ports + j)), im: at(2 * (i * ports + j) + 1) })),
  );
}

export function outOfRange({ name, frequenciesHz }: ImportedNetwork, frequencyHz: number): string {
  const [first, last] = [frequenciesHz[0], frequenciesHz[frequenciesHz.length - 1]].map(formatFrequency);
  return `${name} covers ${first} to ${last}, which leaves out ${formatFrequency(frequencyHz)}.`;
}

/** Each port's match and coupling. No ports and a warning if the file does not reach the frequency. */
export function portMatches(network: ImportedNetwork, frequencyHz: number): { ports: PortMatch[]; warnings: string[] } {
  const matrix = matrixAt(network, frequencyHz);
  if (!matrix) return { ports: [], warnings: [outOfRange(network, frequencyHz)] };
  const ports = matrix.map((_, n) => {
    const reflection = magnitude(matrix[n][n]);
    const couplingDb = matrix.map((row) => absoluteDb(magnitude(row[n])));
    const others = couplingDb.map((db, m) => ({ port: m + 1, db })).filter(({ port }) => port !== n + 1);
    return {
      port: n + 1,
      reflectionDb: couplingDb[n],
      vswr: reflection < 1 ? (1 + reflection) / (1 - reflection) : null,
      couplingDb,
      strongestCoupling: others.sort((a, b) => b.db - a.db).at(0),
    };
  });
  return { ports, warnings: [] };
}

/** Γₙ = Σ Sₙₘ·aₘ / aₙ while the sweep drives aₙ = Iₙ·exp(j(δₙ + ζₙ(θ,φ) − ζₙ(horn))). */
export function activeReflections(
  network: ImportedNetwork,
  plan: Plan,
  anglesDeg: readonly number[],
): { ports: ActiveReflection[]; warnings: string[] } {
  const elements = arrayElements(plan);
  if (elements.length !== network.ports) {
    const counts = `${network.name} has ${network.ports} ports, but the array has ${elements.length} elements`;
    return { ports: [], warnings: [`${counts}, so it gives no active reflection.`] };
  }
  const matrix = matrixAt(network, plan.frequencyHz);
  if (!matrix) return { ports: [], warnings: [outOfRange(network, plan.frequencyHz)] };
  const hornRad = elements.map(({ positionM }) => hornPhaseRad(positionM, plan.frequencyHz, plan.horn));
  const drives = anglesDeg.map((angleDeg) =>
    phasesTowardsDeg(elements, plan.frequencyHz, cutDirection(plan.sweep, angleDeg)).map((phaseDeg, n) =>
      fromPolar(elements[n].amplitude, degToRad(phaseDeg) - hornRad[n]),
    ),
  );
  const ports = elements.map(({ amplitude }, n) => ({
    port: n + 1,
    levelsDb: drives.map((drive) => {
      const returned = complexSum(matrix[n].map((entry, m) => multiply(entry, drive[m])));
      return amplitude > 0 ? absoluteDb(magnitude(returned) / amplitude) : null;
    }),
  }));
  return { ports, warnings: [] };
}
