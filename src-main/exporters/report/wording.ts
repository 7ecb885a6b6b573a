/** In UTC, so that a report reads the same wherever it is made. */
export const moment = (isoTime: string): string => `${isoTime.slice(0, 10)} ${isoTime.slice(11, 19)} UTC`;
