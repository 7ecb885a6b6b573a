import type { Quantity } from '../../../shared/patterns/imported';
import type { LevelUnit } from '../levels';

export type ColumnKind =
  'theta' | 'phi' | 'angle' | 'step' | 'phase' | 'frequency' | 'time' | 'level' | 'other' | 're' | 'im';

/** Lower-case words and numbers, however they were joined: `powerDbm_2` is "power dbm 2". */
function words(name: string): string {
  return name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/dB/g, ' db')
    .replace(/([kMGT]?)Hz/g, (unit) => ` ${unit.toLowerCase()}`)
    .replace(/(\p{Ll}{2})(\p{Lu}\p{Ll})/gu, '$1 $2')
    .toLowerCase()
    .replace(/[°˚]|(?<=[([])o(?=[)\]])/g, ' deg ')
    .replace(/(\p{L}{2})(\d)/gu, '$1 $2')
    .replace(/[^\p{L}\d/]+/gu, ' ')
    .replace(/(?<!v)\//g, ' ')
    .trim();
}

const any = (choices: string): RegExp => new RegExp(`(^| )(${choices})( |$)`, 'u');

const DECIBELS = any('db[a-z/]*|decibels?');
const LEVEL_WORDS =
  'gain|directivity|power|pwr|level|amp|ampl|amplitude|mag|magnitude|signal|s ?21|s ?12|snr|rssi|rsrp|eirp|field|voltage|pattern|plane|copol|co pol|xpol|cross pol|(theta|phi) \\d+|pegel|leistung|potencia|ganancia|puissance|niveau';

/** In the order that they are tried: "phase (deg)" is no angle, and "gain at phi 0" is a level. */
const KINDS: readonly (readonly [ColumnKind, RegExp])[] = [
  ['re', /^(re|real)( part)?( \d+)?$|^(re|real) |( re| real)$/],
  ['im', /^(im|imag|imaginary)( part)?( \d+)?$|^(im|imag) |( im| imag)$/],
  ['step', any('phase (step|shift|delta|diff|difference|increment|code)|(delta|progressive|d) (phase|psi)|psi|δ?ψ')],
  ['phase', any('phase|ph|phs|pha|arg|fase')],
  [
    'other',
    any(
      'low|high|std|stdev|sd|sigma|err|error|uncertainty|noise|floor|ref|reference|axial|ar|tx|attenuation|atten|loss|s ?11|s ?22|vswr',
    ),
  ],
  ['level', DECIBELS],
  ['time', any('time|timestamp|date|datetime|elapsed|seconds|temp|temperature')],
  // A level's name with the unit of an angle: "S21 (deg)", but not "gain at 90 deg" or "E-plane angle (deg)".
  ['phase', new RegExp(`^(?!.*(angle|plane|pattern))(${LEVEL_WORDS}|step|delta)( [a-z]+)* (deg|degrees|rad)$`)],
  ['level', new RegExp(`^(?!.*angle).*${any(LEVEL_WORDS).source}`)],
  ['frequency', any('freq|frequency|frequenz|frecuencia|frequence|[kmgt]?hz')],
  ['other', any('mm|cm|inch|inches|meters?|metres?')],
  ['theta', any('theta|θ|ϑ')],
  ['phi', any('phi|φ')],
  [
    'angle',
    any(
      'angles?|ang|azimuth|azimut|azim|az|elevation|elev|el|pan|tilt|yaw|roll|bearing|rotation|turntable|position|pos|deg|degs|degrees?|rad|radians?|winkel|grad|angulo|angolo|γωνια|угол|азимут|角度|方位角',
    ),
  ],
];

export function columnKind(name: string): ColumnKind | undefined {
  const text = words(name);
  return KINDS.find(([, pattern]) => pattern.test(text))?.[0];
}

export function angleUnitNamed(name: string): 'deg' | 'rad' | undefined {
  const text = words(name);
  if (any('rad|radians?').test(text)) return 'rad';
  return any('degs?|degrees?|grad|grados|degres').test(text) ? 'deg' : undefined;
}

/** The scale that a name states, and the unit of its values once in decibels. */
export function levelUnitNamed(name: string): { levelUnit: LevelUnit; unit: string } | undefined {
  const text = words(name);
  const decibels = DECIBELS.exec(text)?.[2];
  if (decibels) return { levelUnit: 'db', unit: { dbm: 'dBm', dbi: 'dBi', dbd: 'dBd', dbw: 'dBW' }[decibels] ?? 'dB' };
  const [, , prefix, base] = /(^| )([muμnp]?)(w|watts?|v|volts?|v\/m)$/.exec(text) ?? [];
  if (base) {
    const symbol = base === 'v/m' ? 'V/m' : base[0].toUpperCase();
    return {
      levelUnit: symbol === 'W' ? 'power' : 'field',
      unit: prefix + symbol === 'mW' ? 'dBm' : `dB${prefix}${symbol}`,
    };
  }
  if (!any('lin|linear').test(text)) return undefined;
  if (any('gain|directivity|power').test(text)) return { levelUnit: 'power', unit: 'dB' };
  return any('field|amplitude|mag|magnitude|voltage').test(text) ? { levelUnit: 'field', unit: 'dB' } : undefined;
}

export function quantityNamed(name: string): Quantity {
  if (/reali[sz]ed|grlz/i.test(name)) return 'realized-gain';
  if (/gain/i.test(name)) return 'gain';
  return /directivity/i.test(name) ? 'directivity' : 'level';
}

/** What pairs a real column with its imaginary one: `re03` and `im03` are both "03". */
export const complexPartner = (name: string): string =>
  words(name).replace(any('re|real|im|imag|imaginary'), ' ').replace(any('part'), ' ').trim();
