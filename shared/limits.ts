export const MAX_FILE_BYTES = 512 * 1024 * 1024;
export const MAX_ELEMENTS = 4096;
export const MAX_CUT_POINTS = 100_000;
/** Solving for the element responses grows with the cube of this. */
export const MAX_GENERATORS = 256;
/** Outside this, a power is a "no data" code such as −999, or has lost its decimal point. */
export const CREDIBLE_DBM = { min: -400, max: 70 };
export const MAX_BAND_POINTS = 20_001;
/** A reading this near the noise floor is marked, and not relied on. */
export const NEAR_FLOOR_DB = 10;
