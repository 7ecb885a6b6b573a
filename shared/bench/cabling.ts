/** How the cables are to be connected. Elements and cables count from 1. */
export type Cabling =
  /** Each cable on its element, the receiver on the horn. An adapter may lengthen one feed. */
  | { readonly kind: 'array'; readonly adapterOn?: number }
  /** A network analyzer's one cable on this element, the others terminated. */
  | { readonly kind: 'element'; readonly element: number }
  /** The horn's cable on this output of the switch, in place of its element. */
  | { readonly kind: 'switch-output'; readonly element: number }
  /** Two cables on a two-way combiner's inputs, the receiver on its output. */
  | { readonly kind: 'combiner'; readonly inputA: number; readonly inputB: number };
