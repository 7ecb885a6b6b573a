import type { Complex } from '../../../../shared/math/complex';
import type { BandModel } from '../../band/model';
import type { Family } from '../../rack';
import { ErrorQueue } from '../../scpi/errors';
import { scpiDevice } from '../../scpi/scpi-device';
import type { Device } from '../device';
import { NetworkAnalyzer, tracking } from './analyzer';
import { COPPER_MOUNTAIN, ENA, FIELDFOX, SHOCKLINE, SIGLENT_SNA } from './numbered-dialects';
import { PNA } from './pna';
import { ZNB, ZVA } from './rohde-schwarz';
import { type NetworkDialect, Panel } from './scpi-panel';
import type { AnalyzerSettings } from './settings';

/** An analyzer as someone at its front panel sees it. For tests only. */
export interface FrontPanel {
  /** A copy, to compare before and after. */
  settings(): AnalyzerSettings;
  /** Presets, and anything else that destroyed the user's traces or calibration. */
  resets(): number;
  /** The commands that it refused, each with the reason. */
  refused(): string[];
  /** What multiplies the true S21 in its readings: 1 while a calibration is applied. */
  tracking(frequencyHz: number): Complex;
}

export interface Emulated {
  readonly device: Device;
  readonly analyzer: NetworkAnalyzer;
  readonly refused: ReadonlySet<string>;
}

interface NetworkFamily extends Family {
  readonly create: (serial: string, model: BandModel, found?: Partial<AnalyzerSettings>) => Emulated;
}

const speaking = (dialect: NetworkDialect): NetworkFamily => ({
  create(serial, model, found) {
    const analyzer = new NetworkAnalyzer(model, dialect, found);
    const panel = new Panel(analyzer, dialect);
    const errors = new ErrorQueue(dialect.signsNumbers ? '+' : '');
    const device = scpiDevice({
      identity: dialect.identity(serial),
      errors,
      commands: [...dialect.commands(panel), { header: ':ABORt', run: () => analyzer.abort() }],
      idle: async () => (panel.awaitsSweep ? analyzer.done() : undefined),
      reset: () => analyzer.reset(),
    });
    const deviceFaults = { 'not-a-number': analyzer.faults.setters['not-a-number'] };
    return {
      device: { ...device, deviceFaults, selfAlignment: analyzer.selfAlignment },
      analyzer,
      refused: errors.seen,
    };
  },
});

export const NETWORK_FAMILIES = {
  pna: speaking(PNA),
  ena: speaking(ENA),
  fieldfox: speaking(FIELDFOX),
  znb: speaking(ZNB),
  zva: speaking(ZVA),
  'copper-mountain': speaking(COPPER_MOUNTAIN),
  'siglent-sna': speaking(SIGLENT_SNA),
  shockline: speaking(SHOCKLINE),
} satisfies Record<string, NetworkFamily>;

export type NetworkModel = keyof typeof NETWORK_FAMILIES;

export const frontPanel = ({ analyzer, refused }: Emulated): FrontPanel => ({
  settings: () => structuredClone(analyzer.settings),
  resets: () => analyzer.resets,
  refused: () => [...refused],
  tracking: (frequencyHz) => (analyzer.settings.corrected ? { re: 1, im: 0 } : tracking(frequencyHz)),
});
