import type { Quantity } from './imported';

export const QUANTITY_LABELS: Readonly<Record<Quantity, string>> = {
  directivity: 'Directivity',
  gain: 'Gain',
  'realized-gain': 'Realized gain',
  'e-field': 'E-field',
  'e-pattern': 'E-pattern (r·E)',
  level: 'Level',
};
