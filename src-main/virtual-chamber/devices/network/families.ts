import type { Complex } from '../../../../shared/math/complex';
import type { Family } from '../../rack';
import { ErrorQueue } from '../../scpi/errors';
import { scpiDevice } from '../../scpi/scpi-device';
import { type Emulate, type Emulated, NetworkAnalyzer, tracking } from './analyzer';
import { libreVna } from './librevna';
import { nanoVnaH } from './nanovna-h';
import { nanoVnaV2 } from './nanovna-v2';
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

export interface NetworkFamily extends Family {
  readonly create: Emulate;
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

const NANOVNA_H = { profile: 'nanovna', serialOnly: true };
const NANOVNA_V2 = { profile: 'nanovna-v2', serialOnly: true };

export const NETWORK_FAMILIES = {
  pna: speaking(PNA),
  ena: speaking(ENA),
  fieldfox: speaking(FIELDFOX),
  znb: speaking(ZNB),
  zva: speaking(ZVA),
  'copper-mountain': speaking(COPPER_MOUNTAIN),
  'siglent-sna': speaking(SIGLENT_SNA),
  shockline: speaking(SHOCKLINE),
  librevna: { create: libreVna },
  'nanovna-h': { ...NANOVNA_H, create: nanoVnaH({ board: 'NanoVNA-H', maxPoints: 101, takesMask: true }) },
  'nanovna-h4': { ...NANOVNA_H, create: nanoVnaH({ board: 'NanoVNA-H 4', maxPoints: 401, takesMask: true }) },
  'nanovna-h-old': { ...NANOVNA_H, create: nanoVnaH({ board: 'NanoVNA-H', maxPoints: 101, takesMask: false }) },
  'nanovna-v2': { ...NANOVNA_V2, create: nanoVnaV2({ hardware: 2, firmware: [1, 1], maxHz: 3e9 }) },
  'nanovna-v2-plus4': { ...NANOVNA_V2, create: nanoVnaV2({ hardware: 4, firmware: [1, 3], maxHz: 4.4e9 }) },
  litevna: { ...NANOVNA_V2, create: nanoVnaV2({ hardware: 2, firmware: [2, 2], maxHz: 6.3e9, isLite: true }) },
} satisfies Record<string, NetworkFamily>;

export type NetworkModel = keyof typeof NETWORK_FAMILIES;

export const frontPanel = ({ analyzer, refused }: Emulated): FrontPanel => ({
  settings: () => structuredClone(analyzer.settings),
  resets: () => analyzer.resets,
  refused: () => [...(refused ?? [])],
  tracking: (frequencyHz) => (analyzer.settings.corrected ? { re: 1, im: 0 } : tracking(frequencyHz)),
});
