import { strToU8, zipSync } from 'fflate';
import { radToDeg } from '../../../shared/math/units';
import { type Field, rad, steps } from '../../../shared/patterns/testing/model';

/** Polar cuts right round, in the components that ICOMP names: θ and φ, right and left, or co- and cross-polar. */
export function graspCuts(field: Field, components: 1 | 2 | 3, title = 'Field data in cuts'): string {
  const row = (thetaDeg: number, phiDeg: number): number[] => {
    // Past the pole, the cut's θ̂ and φ̂ point against those of the same direction at φ + 180°.
    const [a, b, c, d] = thetaDeg < 0 ? field(-thetaDeg, phiDeg + 180).map((part) => -part) : field(thetaDeg, phiDeg);
    if (components === 1) return [a, b, c, d];
    const [cos, sin] = [Math.cos(rad(phiDeg)), Math.sin(rad(phiDeg))];
    const [coRe, coIm, cxRe, cxIm] = [a * cos - c * sin, b * cos - d * sin, a * sin + c * cos, b * sin + d * cos];
    if (components === 3) return [coRe, coIm, cxRe, cxIm];
    return [coRe - cxIm, coIm + cxRe, coRe + cxIm, coIm - cxRe].map((part) => part * Math.SQRT1_2);
  };
  const cut = (phiDeg: number): string[] => [
    title,
    `-180.0 10.0 37 ${phiDeg}.0 ${components} 1 2`,
    ...steps(-180, 180, 10).map((thetaDeg) =>
      row(thetaDeg, phiDeg)
        .map((part) => part.toExponential(6))
        .join(' '),
    ),
  ];
  return `${steps(0, 165, 15).flatMap(cut).join('\n')}\n`;
}

export function mininecListing(field: Field): string {
  const db = (...parts: number[]): string => Math.max(-999, 20 * Math.log10(Math.hypot(...parts))).toFixed(4);
  const rows = steps(0, 350, 10).map((phiDeg) => {
    const parts = field(60, phiDeg);
    return ` 60   ${phiDeg}   ${db(...parts.slice(0, 2))}   ${db(...parts.slice(2))}   ${db(...parts)}`;
  });
  return [
    '   MINI-NUMERICAL ELECTROMAGNETICS CODE',
    'FREQUENCY (MHZ): 7.15',
    'ZENITH ANGLE : INITIAL,INCREMENT,NUMBER: 60 , 0 , 1',
    'AZIMUTH ANGLE: INITIAL,INCREMENT,NUMBER: 0 , 10 , 36',
    '********************    PATTERN DATA    ********************',
    'ZENITH        AZIMUTH       VERTICAL      HORIZONTAL    TOTAL',
    ' ANGLE         ANGLE        PATTERN (DB)  PATTERN (DB)  PATTERN (DB)',
    ...rows,
    '',
  ].join('\n');
}

/** Its other table: volts per metre, under the headings that the BASIC program prints. */
export function mininecFieldListing(field: Field): string {
  const polar = (re: number, im: number): string =>
    `${Math.hypot(re, im).toExponential(5).toUpperCase()}   ${radToDeg(Math.atan2(im, re)).toFixed(4)}`;
  const rows = steps(0, 330, 30).flatMap((phiDeg) =>
    steps(0, 90, 30).map((thetaDeg) => {
      const [a, b, c, d] = field(thetaDeg, phiDeg);
      return `  ${thetaDeg.toFixed(1)}   ${phiDeg.toFixed(1)}      ${polar(a, b)}      ${polar(c, d)}`;
    }),
  );
  return [
    '   MINI-NUMERICAL ELECTROMAGNETICS CODE',
    'FREQUENCY (MHZ): 7.15',
    'ZENITH ANGLE : INITIAL,INCREMENT,NUMBER: 0 , 30 , 4',
    'AZIMUTH ANGLE: INITIAL,INCREMENT,NUMBER: 0 , 30 , 12',
    '********************    PATTERN DATA    ********************',
    '              RADIAL DISTANCE =  1000  METERS',
    '              POWER LEVEL =  100  WATTS',
    'ZENITH   AZIMUTH                 E(THETA)                    E(PHI)',
    ' ANGLE    ANGLE              MAG(V/M)    PHASE(DEG)      MAG(V/M)    PHASE(DEG)',
    ...rows,
    '',
  ].join('\n');
}

/** The attenuation is a tenth of the angle in the horizontal cut, and a twentieth in the vertical one. */
export function msiFile(gainLine: string): string {
  const cut = (divisor: number): string[] =>
    steps(0, 359, 1).map((angle) => `${angle}.0 ${(angle / divisor).toFixed(2)}`);
  return ['NAME Panel', 'FREQUENCY 1800', gainLine, 'HORIZONTAL 360', ...cut(10), 'VERTICAL 360', ...cut(20), ''].join(
    '\n',
  );
}

type Cell = string | number | undefined;

export const sheetXml = (rows: string): Uint8Array => strToU8(`<worksheet><sheetData>${rows}</sheetData></worksheet>`);

/** The least that makes an `.xlsx` file. `parts` replaces some of its entries. */
export function workbook(
  sheets: Record<string, readonly (readonly Cell[])[]>,
  parts: Record<string, Uint8Array> = {},
): Buffer {
  const cell = (value: Cell, address: string): string => {
    if (value === undefined) return '';
    return typeof value === 'number'
      ? `<c r="${address}"><v>${value}</v></c>`
      : `<c r="${address}" t="inlineStr"><is><t>${value}</t></is></c>`;
  };
  const row = (cells: readonly Cell[], i: number): string =>
    `<row r="${i + 1}">${cells.map((value, j) => cell(value, String.fromCharCode(65 + j) + (i + 1))).join('')}</row>`;
  const names = Object.keys(sheets);
  const relations = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships';
  const listed = names.map((name, k) => `<sheet name="${name}" sheetId="${k + 1}" r:id="r${k}"/>`);
  const targets = names.map(
    (_, k) => `<Relationship Id="r${k}" Type="${relations}/worksheet" Target="worksheets/${k}.xml"/>`,
  );
  return Buffer.from(
    zipSync({
      'xl/workbook.xml': strToU8(`<workbook xmlns:r="${relations}"><sheets>${listed.join('')}</sheets></workbook>`),
      'xl/_rels/workbook.xml.rels': strToU8(`<Relationships>${targets.join('')}</Relationships>`),
      ...Object.fromEntries(
        names.map((name, k) => [`xl/worksheets/${k}.xml`, sheetXml(sheets[name].map(row).join(''))]),
      ),
      ...parts,
    }),
  );
}
