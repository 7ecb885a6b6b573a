import type { ChamberModel } from '../physics/model';
import {
  accepted,
  type Cell,
  type Command,
  choiceSetting,
  numberSetting,
  stored,
  switchSetting,
} from '../scpi/commands';
import { ErrorQueue, ScpiError } from '../scpi/errors';
import { PowerUnit } from '../scpi/power-unit';
import { scpiDevice } from '../scpi/scpi-device';
import { DECIBELS, HERTZ, type Limits, PLAIN, packFloats, SECONDS, scientific, type Units } from '../scpi/values';
import type { AnalyzerDialect } from './analyzer-dialects';
import type { Device } from './device';
import { NOT_A_NUMBER, Sweeper } from './sweeper';

const MARKER = ':CALCulate#:MARKer#';
const DETECTORS = ['NORMal', 'POSitive', 'NEGative', 'SAMPle', 'AVERage', 'RMS', 'APEak'];

class Analyzer {
  readonly sweeper: Sweeper;
  private readonly centreHz: Cell<number>;
  private readonly spanHz: Cell<number>;
  private readonly points: Cell<number>;
  private readonly bandwidthHz = stored(1e6);
  private readonly attenuationDb = stored(10);
  private readonly unit = new PowerUnit(['DBM', 'DBUV', 'V', 'W']);
  private readonly markerOn = stored(false);
  /** Undefined while the marker is on the carrier. */
  private readonly markerHz = stored<number | undefined>(undefined);

  constructor(
    private readonly dialect: AnalyzerDialect,
    private readonly model: ChamberModel,
  ) {
    this.centreHz = stored(dialect.maxFrequencyHz / 2);
    this.spanHz = stored(dialect.maxFrequencyHz);
    this.points = stored(dialect.points);
    this.sweeper = new Sweeper(model, () => ({
      centreHz: this.centreHz.get(),
      widthHz: this.spanHz.get() + this.bandwidthHz.get(),
      attenuationDb: this.attenuationDb.get(),
    }));
  }

  commands(): Command[] {
    return [...this.sweepCommands(), ...this.markerCommands(), ...this.setUpCommands(), ...this.traceCommands()];
  }

  private format(value: number): string {
    if (value === NOT_A_NUMBER) return '9.91E+37';
    return this.dialect.signsNumbers ? scientific(value) : String(Number(value.toFixed(6)));
  }

  private formatLevel(levelDbm: number): string {
    if (levelDbm === NOT_A_NUMBER || this.unit.name === 'DBM') return this.format(levelDbm);
    return scientific(this.unit.show(levelDbm));
  }

  private referenceLevel(): Command {
    const { headers, referenceBelowAttenuationDb = -Infinity } = this.dialect;
    const askedDbm = stored(0);
    return numberSetting(
      headers.referenceLevel,
      { units: this.unit.suffixes, limits: [-130, 30], format: (levelDbm) => this.formatLevel(levelDbm) },
      { ...askedDbm, get: () => Math.min(askedDbm.get(), this.attenuationDb.get() - referenceBelowAttenuationDb) },
    );
  }

  private number(header: string, units: Units, limits: Limits, cell: Cell<number>): Command {
    const format = units === PLAIN ? String : (value: number) => this.format(value);
    return numberSetting(header, { units, limits, format }, cell);
  }

  private setUpCommands(): Command[] {
    const { headers, maxFrequencyHz, maxAttenuationDb, points, pointsAreFixed } = this.dialect;
    const [resolution, video] = [`${headers.bandwidth}[:RESolution]`, `${headers.bandwidth}:VIDeo`];
    const coupled = [resolution, video, headers.attenuation, headers.detector, '[:SENSe]:SWEep:TIME'];
    return [
      this.number('[:SENSe]:FREQuency:CENTer', HERTZ, [0, maxFrequencyHz], this.centreHz),
      this.number('[:SENSe]:FREQuency:SPAN', HERTZ, [0, maxFrequencyHz], this.spanHz),
      this.number(resolution, HERTZ, [1, 8e6], this.bandwidthHz),
      this.number(video, HERTZ, [1, 50e6], stored(1e6)),
      this.number(headers.attenuation, DECIBELS, [0, maxAttenuationDb], this.attenuationDb),
      this.referenceLevel(),
      this.number('[:SENSe]:SWEep:POINts', PLAIN, pointsAreFixed ? [points, points] : [1, 40001], this.points),
      this.number('[:SENSe](?::SWEep|:AVERage):COUNt', PLAIN, [0, 32767], stored(1)),
      ...coupled.map((header) => switchSetting(`${header}:AUTO`, stored(true))),
      choiceSetting(headers.detector, DETECTORS),
      choiceSetting(headers.traceMode, ['WRITe']),
      this.unit.command('[:CALCulate#]:UNIT:POWer'),
      choiceSetting(':TRIGger[:SEQuence]:SOURce', ['IMMediate']),
      switchSetting('[:SENSe]:AVERage[:STATe#]'),
    ];
  }

  private sweepCommands(): Command[] {
    const { sweeper, dialect } = this;
    const { overload } = dialect;
    const askedSeconds = stored(0);
    return [
      { header: dialect.headers.sweep, run: () => sweeper.start() },
      switchSetting(':INITiate#:CONTinuous', sweeper.continuous),
      accepted(':ABORt'),
      this.number('[:SENSe]:SWEep:TIME', SECONDS, [1e-6, 6000], {
        ...askedSeconds,
        get: () => Math.max(askedSeconds.get(), sweeper.sweepSeconds),
      }),
      { header: ':STATus:OPERation:CONDition', query: () => (sweeper.isSweeping ? '8' : '0') },
      ...(overload ? [{ header: overload.header, query: () => String(sweeper.overloaded ? overload.bit : 0) }] : []),
    ];
  }

  private markerCommands(): Command[] {
    const { markerOn, markerHz } = this;
    const carrierHz = (): number => {
      const inSpan = Math.abs(this.model.frequencyHz - this.centreHz.get()) <= this.spanHz.get() / 2;
      return inSpan ? this.model.frequencyHz : this.centreHz.get();
    };
    const place = (atHz?: number): void => {
      markerOn.set(true);
      markerHz.set(atHz);
    };
    const levelDbm = (): number => {
      if (!markerOn.get()) return NOT_A_NUMBER;
      const offsetHz = this.spanHz.get() > 0 ? (markerHz.get() ?? carrierHz()) - carrierHz() : 0;
      return this.sweeper.filtered(this.sweeper.powerDbm(), offsetHz, this.bandwidthHz.get());
    };
    return [
      { header: this.dialect.headers.peakSearch, run: () => place() },
      { header: `${MARKER}:Y`, query: () => this.formatLevel(levelDbm()) },
      this.number(`${MARKER}:X`, { ...HERTZ, ...SECONDS }, [0, this.dialect.maxFrequencyHz], {
        get: () => markerHz.get() ?? (this.spanHz.get() > 0 ? carrierHz() : 0),
        set: place,
        reset: markerHz.reset,
      }),
      switchSetting(`${MARKER}[:STATe]`, markerOn),
      choiceSetting(`${MARKER}:MODE`, ['POSition', 'OFF'], {
        get: () => (markerOn.get() ? 'POS' : 'OFF'),
        set: (mode) => markerOn.set(mode === 'POS'),
      }),
      { header: `${MARKER}:AOFF`, run: () => markerOn.set(false) },
    ];
  }

  private traceCommands(): Command[] {
    const { dialect } = this;
    const encoding = stored('ASC');
    const byteOrder = stored(dialect.littleEndian ? 'SWAP' : 'NORM');
    const trace = (name: string): string => {
      if (!dialect.traceName.test(name)) throw new ScpiError(name === '' ? -109 : -224);
      const values = this.sweeper
        .traceDbm(this.points.get(), this.spanHz.get(), this.bandwidthHz.get())
        .map((levelDbm) => (levelDbm === NOT_A_NUMBER ? levelDbm : this.unit.show(levelDbm)));
      if (encoding.get() === 'ASC') return dialect.asciiTrace(values.map((value) => scientific(value, 6)));
      const bits = encoding.get() === 'REAL,64' ? 64 : 32;
      return dialect.binaryTrace(packFloats(values, bits, byteOrder.get() === 'SWAP'));
    };
    return [
      { header: ':TRACe#[:DATA]', query: trace },
      choiceSetting(':FORMat[:TRACe][:DATA]', ['ASCii', 'REAL', 'REAL,32', 'REAL,64'], encoding),
      choiceSetting(':FORMat:BORDer', ['NORMal', 'SWAPped'], byteOrder),
    ];
  }
}

export function scpiAnalyzer(dialect: AnalyzerDialect, serial: string, model: ChamberModel): Device {
  const analyzer = new Analyzer(dialect, model);
  const { sweeper } = analyzer;
  const device = scpiDevice({
    identity: dialect.identity(serial),
    errors: new ErrorQueue(dialect.signsNumbers ? '+' : ''),
    takesErrorAll: dialect.takesErrorAll,
    lacksErrorQuery: dialect.lacksErrorQuery,
    commands: [...analyzer.commands(), ...dialect.ownCommands()],
    idle: async () => (dialect.waitsForSweep ? sweeper.done() : undefined),
  });
  const { overload, ...others } = sweeper.deviceFaults;
  return {
    ...device,
    selfAlignment: sweeper.selfAlignment,
    deviceFaults: dialect.overload ? { overload, ...others } : others,
  };
}
