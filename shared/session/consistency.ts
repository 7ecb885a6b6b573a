import { arrayElements } from '../array/elements';
import { sweepAnglesDeg } from '../array/geometry';
import type { Plan } from '../plan/schema';
import type { ReadingRecord, SessionRecord } from './records';

/** Checks one session's records against its plan, in order. The function returned says why one does not fit. */
export function consistencyCheck(plan: Plan): (record: SessionRecord) => string | undefined {
  const elements = arrayElements(plan);
  const anglesDeg = sweepAnglesDeg(plan.sweep);
  const pointsSeen = new Set<number>();
  let frequencyCount = 0;

  const wrongLength = (lists: Record<string, readonly unknown[] | undefined>): string | undefined => {
    const [name, list] = Object.entries(lists).find(([, list]) => list && list.length !== elements.length) ?? [];
    return list && `${name} has ${list.length} entries, but the array has ${elements.length} elements`;
  };

  const offGrid = (spectra: readonly ReadingRecord['spectrum'][]): string | undefined => {
    const lists = spectra.flatMap((spectrum) => (spectrum ? [spectrum.powersDbm, spectrum.phasesDeg ?? []] : []));
    const wrong = lists.find(({ length }) => length !== frequencyCount);
    return wrong && `a spectrum has ${wrong.length} values, but the band has ${frequencyCount} frequencies`;
  };

  function notOfAnElement({ role, index = elements.length, spectrum }: ReadingRecord): string | undefined {
    if (role !== 'element' && role !== 'repeat') return undefined;
    if (index >= elements.length) return `index does not name one of the array's ${elements.length} elements`;
    return spectrum || frequencyCount === 1 ? offGrid([spectrum]) : 'spectrum is missing';
  }

  function outsideCut({ role, index, angleDeg }: ReadingRecord): string | undefined {
    if (role !== 'point' && role !== 'spot') return undefined;
    if ((role === 'spot') !== (plan.sweep.mode === 'fast')) return `a ${plan.sweep.mode} sweep has no ${role}s`;
    if (index === undefined) return 'index is missing';
    if (index >= anglesDeg.length) return `index is ${index}, but the cut has ${anglesDeg.length} points`;
    if (angleDeg !== undefined && Math.abs(angleDeg - anglesDeg[index]) > 1e-6) {
      return `angleDeg is ${angleDeg}, but index ${index} of the cut lies at ${anglesDeg[index]}°`;
    }
    // A resumed run reads its spots again, but never a point.
    if (role === 'point' && pointsSeen.has(index)) return `the point with index ${index} is there twice`;
    pointsSeen.add(index);
    return undefined;
  }

  return (record) => {
    switch (record.type) {
      case 'header':
        return 'a second session begins here';
      case 'reading':
        return (
          outsideCut(record) ??
          notOfAnElement(record) ??
          wrongLength({ phasesDeg: record.phasesDeg, gainsDb: record.gainsDb })
        );
      case 'frequencies':
        frequencyCount = record.frequenciesHz.length;
        return frequencyCount > 0 ? undefined : 'frequenciesHz is empty';
      case 'spectra':
      case 'switch-paths':
        return wrongLength({ elements: record.elements }) ?? offGrid(record.elements.map((each) => each ?? undefined));
      case 'alignment':
        return wrongLength({ offsetsDeg: record.offsetsDeg, offsetsDb: record.offsetsDb });
      case 'checks':
        return wrongLength({ elementLevelsDbm: record.elementLevelsDbm });
      case 'states':
        return wrongLength({ channels: record.channels });
      case 'drift':
        return wrongLength({ driftDeg: record.driftDeg });
      case 'responses': {
        const missing = elements.findIndex(({ amplitude }, n) => amplitude > 0 && record.elements[n] === null);
        return (
          wrongLength({ elements: record.elements }) ??
          (missing < 0 ? undefined : `element ${missing + 1} has no response`)
        );
      }
      default:
        return undefined;
    }
  };
}
