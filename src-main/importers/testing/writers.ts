// Each format as its program writes it, from a field given in closed form.
import type { Direction } from '../../../shared/array/geometry';
import { type Field, rad, steps } from '../../../shared/patterns/testing/model';

type Parts = ReturnType<Field>;

/** θ changes fastest. */
export const mesh = (thetas: number[], phis: number[]): Direction[] =>
  phis.flatMap((phiDeg) => thetas.map((thetaDeg) => ({ thetaDeg, phiDeg })));

export const SPHERE = mesh(steps(0, 180, 15), steps(0, 360, 15));

const exponent = (value: number, digits: number): string =>
  value.toExponential(digits).replace(/e([+-])(\d)$/, 'e$10$2');
const decibels = (size: number, floor: number): number => Math.max(floor, 20 * Math.log10(size));
const phaseDeg = (re: number, im: number): number => ((Math.atan2(im, re) * 180) / Math.PI + 360) % 360;
const text = (...lines: (string | string[])[]): string => `${lines.flat().join('\n')}\n`;

export const CST_SCALES = {
  'Grlz)[dBi   ]': (size: number) => decibels(size, -200),
  'Gain)[dB    ]': (size: number) => decibels(size, -200),
  'Dir.)[      ]': (size: number) => size ** 2,
  'E   )[V/m   ]': (size: number) => size,
  'E   )[dB(V/m)]': (size: number) => decibels(size, -200),
  'V   )[V     ]': (size: number) => size,
};

const ludwig3 = ([a, b, c, d]: Parts, phiDeg: number): Parts => {
  const [cos, sin] = [Math.cos(rad(phiDeg)), Math.sin(rad(phiDeg))];
  return [a * cos - c * sin, b * cos - d * sin, a * sin + c * cos, b * sin + d * cos];
};
const circular = ([a, b, c, d]: Parts): Parts => {
  const root = Math.SQRT2;
  return [(a + d) / root, (b - c) / root, (a - d) / root, (b + c) / root];
};

const CST_BASES = {
  spherical: ['Theta', 'Phi  ', (parts: Parts) => parts],
  ludwig3: ['Horiz', 'Verti', ludwig3],
  circular: ['Left ', 'Right', circular],
  circularLudwig3: ['Left ', 'Right', (parts: Parts, phiDeg: number) => circular(ludwig3(parts, phiDeg))],
  crossCopolar: ['Cross', 'Copol', ludwig3],
} as const;

export function cstTable(
  field: Field,
  directions: readonly Direction[] = mesh(steps(0, 180, 15), steps(0, 345, 15)),
  scale: keyof typeof CST_SCALES = 'Grlz)[dBi   ]',
  basis: keyof typeof CST_BASES = 'spherical',
): string {
  const [first, second, convert] = CST_BASES[basis];
  const unit = scale.slice(5);
  const size = (...parts: number[]): string => exponent(CST_SCALES[scale](Math.hypot(...parts)), 3);
  const rows = directions.map(({ thetaDeg, phiDeg }) => {
    const [a, b, c, d] = convert(field(thetaDeg, phiDeg), phiDeg);
    const cells = [
      size(a, b, c, d),
      size(a, b),
      phaseDeg(a, b).toFixed(3),
      size(c, d),
      phaseDeg(c, d).toFixed(3),
      '4.000e+01',
    ];
    return [thetaDeg.toFixed(3), phiDeg.toFixed(3), ...cells].map((cell) => cell.padStart(14)).join('');
  });
  const components = [first, second].map((name) => `Abs(${name})${unit}  Phase(${name})[deg.]`).join('  ');
  return text(`Theta [deg.]  Phi   [deg.]  Abs(${scale}   ${components}  Ax.Ratio[dB    ]`, '-'.repeat(150), rows);
}

const fieldRow = (field: Field, { thetaDeg, phiDeg }: Direction): string =>
  field(thetaDeg, phiDeg)
    .map((part) => exponent(part, 6))
    .join(' ');

/** One field per frequency, from 1 GHz in steps of 1 GHz. */
export const cstSource = (fields: Field[], powersW = [0.25, 0.4, 0.5]): string =>
  text(
    [
      '// CST Farfield Source File',
      ' ',
      '// Version:',
      '3.0 ',
      '// Data Type',
      'Farfield ',
      '// #Frequencies',
      `${fields.length}`,
    ],
    [
      '// Position',
      '0.1 0.0 -0.2',
      '// zAxis',
      '0.0 0.0 1.0',
      '// xAxis',
      '1.0 0.0 0.0',
      '// Radiated/Accepted/Stimulated Power , Frequency',
    ],
    fields.flatMap((_, i) => [...powersW, (i + 1) * 1e9].map((value) => exponent(value, 6))),
    fields.flatMap((field) => [
      '// >> Total #phi samples, total #theta samples',
      '25 13',
      '// >> Phi, Theta, Re(E_Theta), Im(E_Theta), Re(E_Phi), Im(E_Phi):',
      ...SPHERE.map((at) => `${at.phiDeg.toFixed(3)} ${at.thetaDeg.toFixed(3)} ${fieldRow(field, at)}`),
    ]),
  );

export function hfssFields(fields: Field[], withFrequencies = true): string {
  const directions = steps(0, 180, 15).flatMap((theta) => mesh([theta], steps(-180, 180, 15)));
  return text(
    ['0 180 13', '-180 180 25', ...(withFrequencies ? [`Frequencies ${fields.length}`] : [])],
    fields.flatMap((field, i) => [
      ...(withFrequencies ? [`Frequency ${i + 1}.0e+09`] : []),
      ...directions.map((at) => fieldRow(field, at)),
    ]),
  );
}

/** The fields are written seven times too large, since the gain columns set the scale. */
export const fekoFields = (fields: Field[]): string =>
  text(
    ['##File Type: Far field', '##File Format: 8', '** A comment'],
    fields.flatMap((field, i) => [
      ...['#Request Name: Far', `#Frequency:   ${i + 1}.00000000E+009`, '#Coordinate System: Spherical'],
      ...['#No. of Theta Samples: 13', '#No. of Phi Samples: 25', '#Result Type: Gain', '#No. of Header Lines: 1'],
      '#   "Theta"  "Phi"  "Re(Etheta)"  "Im(Etheta)"  "Re(Ephi)"  "Im(Ephi)"  "Gain(Theta)""Gain(Phi)""Gain(Total)"',
      ...SPHERE.map(({ thetaDeg, phiDeg }) => {
        const parts = field(thetaDeg, phiDeg);
        const gains = [parts.slice(0, 2), parts.slice(2), parts].map((some) => decibels(Math.hypot(...some), -999));
        return [thetaDeg, phiDeg, ...parts.map((part) => 7 * part), ...gains]
          .map((value) => exponent(value, 8).toUpperCase())
          .join('  ');
      }),
    ]),
  );

/** As a Fortran build prints it. */
export const necListing = (fields: Field[]): string =>
  text(
    [
      '      NUMERICAL ELECTROMAGNETICS CODE (NEC-2D)',
      ' ***** DATA CARD NO.  3   RP   0    13    25  1000  0.00000E+00',
    ],
    fields.flatMap((field, i) => [
      ...[`      FREQUENCY= ${i + 1}.0000E+03 MHZ`, '', '      - - - RADIATION PATTERNS - - -', ''],
      '  - - ANGLES - -    - POWER GAINS -   - - - POLARIZATION - - -    - - - E(THETA) - - -    - - - E(PHI) - - -',
      '  THETA     PHI     VERT.   HOR.    TOTAL    AXIAL     TILT   SENSE     MAGNITUDE    PHASE      MAGNITUDE    PHASE',
      ...SPHERE.map(({ thetaDeg, phiDeg }) => {
        const [a, b, c, d] = field(thetaDeg, phiDeg);
        const gains = [
          [a, b],
          [c, d],
          [a, b, c, d],
        ].map((some) => (Math.hypot(...some) < 1e-9 ? -999.99 : decibels(Math.hypot(...some), -999.99)));
        const polar = (re: number, im: number): string =>
          `${exponent(3 * Math.hypot(re, im), 5).toUpperCase()} ${phaseDeg(re, im).toFixed(2)}`;
        const start = [thetaDeg, phiDeg, ...gains].map((value) => value.toFixed(2).padStart(7)).join('');
        return `${start}    0.00000     0.00  ${gains[2] < -999 ? '' : 'LINEAR'}  ${polar(a, b)}  ${polar(c, d)}`;
      }),
    ]),
    ' RUN TIME = 0.010',
  );

export const csv = (header: string, rows: (string | number)[][]): string =>
  text(
    header,
    rows.map((row) => row.join(',')),
  );
