import type { SelectedBy } from '../session/records';
import type { GateWindow } from './gate';
import type { BandReadings } from './readings';
import { type BandResponses, warningsAt } from './responses';

/** A session's band without its data, for the window. */
export interface BandView {
  readonly frequenciesHz: readonly number[];
  readonly selectedBy?: SelectedBy;
  readonly elementsRead: number;
  /** The one that the session is seen at. Absent until every element has been read. */
  readonly frequencyHz?: number;
  readonly gate?: GateWindow;
  readonly hasImpulse: boolean;
  readonly warnings: readonly string[];
}

export const bandView = (
  { frequenciesHz, selectedBy, elements }: BandReadings,
  seenHz: number,
  responses?: BandResponses,
): BandView => ({
  frequenciesHz: Array.from(frequenciesHz),
  selectedBy,
  elementsRead: elements.filter((spectrum) => spectrum !== null).length,
  frequencyHz: responses && seenHz,
  gate: responses?.gate,
  hasImpulse: responses?.impulse !== undefined,
  warnings: responses ? warningsAt(responses, seenHz) : [],
});
