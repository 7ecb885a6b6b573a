// Apart from the schemas, which take longer to load than most files take to import.
import type { Imported, PatternGrid, Plane, Radiating } from './imported';

export const isRadiating = (item: Imported): item is Radiating => item.kind === 'pattern' || item.kind === 'table';

/** The one cut that a grid holds, if it holds no more. */
export function gridPlane({ pole, thetaDeg, phiDeg }: PatternGrid): Plane | undefined {
  if (pole !== 'z') return undefined;
  if (thetaDeg.length === 1) return { cut: 'azimuth', atDeg: thetaDeg[0] };
  const opposite = phiDeg.length === 2 && Math.abs(phiDeg[1] - phiDeg[0] - 180) < 1e-6;
  return phiDeg.length === 1 || opposite ? { cut: 'elevation', atDeg: phiDeg[0] } : undefined;
}

export const hasPhase = (item: Radiating): boolean =>
  item.kind === 'pattern' ? item.grid.basis !== 'total' : item.phasesDeg !== undefined;
