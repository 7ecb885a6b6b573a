import { range } from '../math/range';
import { degToRad, radToDeg, wavenumberRadPerM } from '../math/units';
import type { Horn } from '../plan/aim-schema';
import { pointCount, type Sweep } from '../plan/sweep-schema';

export type Vector = readonly [x: number, y: number, z: number];

/** θ from +z, φ from +x towards +y. A negative θ is the far side: (−θ, φ) is (θ, φ + 180°). */
export interface Direction {
  readonly thetaDeg: number;
  readonly phiDeg: number;
}

export const dot = (a: Vector, b: Vector): number => a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
export const distance = (a: Vector, b: Vector): number => Math.hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);

export const X: Vector = [1, 0, 0];
export const Y: Vector = [0, 1, 0];
export const Z: Vector = [0, 0, 1];

export const cross = (a: Vector, b: Vector): Vector => [
  a[1] * b[2] - a[2] * b[1],
  a[2] * b[0] - a[0] * b[2],
  a[0] * b[1] - a[1] * b[0],
];

const scaled = (a: Vector, factor: number): Vector => [a[0] * factor, a[1] * factor, a[2] * factor];
const added = (a: Vector, b: Vector): Vector => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];
export const normalised = (a: Vector): Vector => scaled(a, 1 / Math.hypot(...a));

/** The part of a vector at right angles to a unit vector. */
export const rejection = (a: Vector, unit: Vector): Vector => added(a, scaled(unit, -dot(a, unit)));

const tidyDeg = (angleRad: number): number => Math.round(radToDeg(angleRad) * 1e9) / 1e9 + 0;

export function directionOf([x, y, z]: Vector): Direction {
  const across = Math.hypot(x, y);
  return { thetaDeg: tidyDeg(Math.atan2(across, z)), phiDeg: across < 1e-12 ? 0 : tidyDeg(Math.atan2(y, x)) };
}

export function unitVector({ thetaDeg, phiDeg }: Direction): Vector {
  const [theta, phi] = [degToRad(thetaDeg), degToRad(phiDeg)];
  return [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
}

/** ζ = k·r·û: how far an element at r leads one at the origin, seen from far away along û. */
export const pathPhaseRad = (positionM: Vector, frequencyHz: number, direction: Direction): number =>
  wavenumberRadPerM(frequencyHz) * dot(positionM, unitVector(direction));

/** The same lead seen from the horn, by exact path lengths: ζ = k·(R − |R·û − r|). */
export function hornPhaseRad(positionM: Vector, frequencyHz: number, horn: Horn): number {
  const { distanceM } = horn;
  if (distanceM === undefined) return pathPhaseRad(positionM, frequencyHz, horn);
  const [x, y, z] = unitVector(horn);
  const pathM = distance([x * distanceM, y * distanceM, z * distanceM], positionM);
  return wavenumberRadPerM(frequencyHz) * (distanceM - pathM);
}

/** Azimuth turns from broadside towards +x, and elevation then rises out of that plane. */
export interface BroadsideAngles {
  readonly azimuthDeg: number;
  readonly elevationDeg: number;
}

/** Where the angles from a normal point. Azimuth is towards +x, or +y if the array faces x; elevation towards +z, or +y if it faces z. */
export function broadsideAxes(normal: Direction): Record<'ahead' | Sweep['cut'], Vector> {
  const ahead = unitVector(normal);
  const azimuth = normalised(rejection(Math.abs(ahead[0]) > 0.99 ? Y : X, ahead));
  const up = cross(ahead, azimuth);
  return { ahead, azimuth, elevation: scaled(up, Math.sign(Math.abs(up[2]) > 0.1 ? up[2] : up[1])) };
}

export function fromBroadside(normal: Direction, { azimuthDeg, elevationDeg }: BroadsideAngles): Direction {
  const { ahead, azimuth, elevation } = broadsideAxes(normal);
  const turned = (from: Vector, towards: Vector, angleDeg: number): Vector =>
    added(scaled(from, Math.cos(degToRad(angleDeg))), scaled(towards, Math.sin(degToRad(angleDeg))));
  return directionOf(turned(turned(ahead, azimuth, azimuthDeg), elevation, elevationDeg));
}

export function broadsideAnglesOf(normal: Direction, direction: Direction): BroadsideAngles {
  const axes = broadsideAxes(normal);
  const [ahead, across, up] = [axes.ahead, axes.azimuth, axes.elevation].map((a) => dot(a, unitVector(direction)));
  const level = Math.hypot(ahead, across);
  return {
    azimuthDeg: level < 1e-9 ? 0 : tidyDeg(Math.atan2(across, ahead)),
    elevationDeg: tidyDeg(Math.atan2(up, level)),
  };
}

export type Cut = Pick<Sweep, 'cut' | 'thetaDeg' | 'phiDeg' | 'broadside'>;

export function cutDirection({ cut, thetaDeg, phiDeg, broadside }: Cut, angleDeg: number): Direction {
  if (!broadside) return cut === 'azimuth' ? { thetaDeg, phiDeg: angleDeg } : { thetaDeg: angleDeg, phiDeg };
  const [azimuthDeg, elevationDeg] = cut === 'azimuth' ? [angleDeg, 0] : [0, angleDeg];
  return fromBroadside(broadside, { azimuthDeg, elevationDeg });
}

/** The angles of a sweep, in the order that they are read. */
export function sweepAnglesDeg(sweep: Sweep): number[] {
  const stepDeg = sweep.toDeg < sweep.fromDeg ? -sweep.stepDeg : sweep.stepDeg;
  return range(pointCount(sweep)).map((i) => Number((sweep.fromDeg + i * stepDeg).toFixed(9)) + 0);
}
