export interface PhaserOptions {
  /** The source runs free, this far above the plan's frequency. By default it is seeded within ±3 MHz. */
  readonly sourceOffsetHz?: number;
  /** The beamformer chips are also labelled BEAM0 and BEAM1. */
  readonly labelled?: boolean;
  /** The chips' driver is the old one, whose gains are in decibels. */
  readonly oldDriver?: boolean;
  /** The Pluto is as sold, with one receiver. */
  readonly oneReceiver?: boolean;
  /** The phase between the Pluto's receivers changes whenever it is retuned. */
  readonly retuningTurnsPhase?: boolean;
}
