import type { BandOptions } from '../band/options';
import type { BoardOptions } from '../band/shifters';
import type { NetworkModel } from '../devices/network/families';
import type { AnalyzerSettings } from '../devices/network/settings';
import type { PhaserOptions } from '../devices/phaser/options';
import type { LinkKind } from '../links/serve';
import type { ModelOptions } from '../physics/options';
import type { Models } from '../rack';

/** Each rack takes the options that apply to it. */
export interface ChamberOptions extends ModelOptions, BandOptions, BoardOptions {
  /** By default `socket`. */
  readonly link?: LinkKind;
  /** By default Keysight and R&S generators in turn, a Keysight spectrum analyzer, and a PNA. */
  readonly models?: Models & { readonly networkAnalyzer?: NetworkModel };
  /** How the network analyzer's last user left it, where that is not the usual way. */
  readonly analyzerSettings?: Partial<AnalyzerSettings>;
  readonly phaser?: PhaserOptions;
  /** Also answer VXI-11's portmapper on port 111, which other programs need. It takes root, and only one can. */
  readonly portmapper?: boolean;
  /** Written into `bench` for every instrument. */
  readonly timeoutMs?: number;
}
