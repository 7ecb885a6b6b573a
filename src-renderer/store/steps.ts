export const STEPS = [
  'array',
  'simulation',
  'bench',
  'check',
  'align',
  'measure',
  'compare',
  'beams',
  'library',
] as const;
export type Step = (typeof STEPS)[number];

const OWNERS: readonly (readonly [RegExp, Step])[] = [
  [/^bench/, 'bench'],
  [/^(virtual|horn\.\w+Deg|band|gate)/, 'bench'],
  [/^(limits|report)/, 'compare'],
  [/^alignment/, 'align'],
  [/^(name|operator|notes|corrections|sweep\.(mode|settleMs|averages|driftCheck))/, 'measure'],
];

/** Where a plan's field is edited. */
export const stepOfField = (field: string): Step => OWNERS.find(([pattern]) => pattern.test(field))?.[1] ?? 'array';
