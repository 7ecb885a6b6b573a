/** Interference does not repeat, so a reading that is far out is taken up to this many times before it is believed. */
export const MOST_READS = 3;
