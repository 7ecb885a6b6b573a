import type { ReceiverTable } from './schema';

const setting = (header: string, suffix = ''): { set: string; query: string } => ({
  set: `${header} {value}${suffix}`,
  query: `${header}?`,
});

const scpiAnalyzer = {
  role: 'receiver',
  frequency: { ...setting(':FREQ:CENT'), minHz: 9e3, maxHz: 110e9 },
  span: setting(':FREQ:SPAN'),
  resolutionBandwidth: setting(':BAND:RES'),
  referenceLevel: setting(':DISP:WIND:TRAC:Y:RLEV'),
  attenuation: setting(':POW:ATT'),
  singleSweep: { set: ':INIT:CONT 0', query: ':INIT:CONT?' },
  sweepTime: setting(':SWE:TIME'),
  reading: { start: ':INIT', peak: ':CALC:MARK1:MAX', query: ':CALC:MARK1:Y?' },
  release: [':INIT:CONT 1'],
  headroomDb: 5,
} satisfies Partial<ReceiverTable>;

const keysightX = {
  ...scpiAnalyzer,
  id: 'keysight-x-series',
  model: 'Keysight X-series',
  match: String.raw`\bN90\d\d[AB]`,
  setup: [':INST SA', ':UNIT:POW DBM', ':POW:ATT:AUTO 0', ':DET:TRAC1 POS', ':TRAC1:TYPE WRIT', ':CALC:MARK1:MODE POS'],
  overload: { query: ':STAT:QUES:INT:COND?', bits: 16 | 32 },
  stale: { query: ':STAT:QUES:INT:COND?', bits: 4096 },
  unconfirmed: [':DISP:WIND:TRAC:Y:RLEV'],
} satisfies ReceiverTable;

const keysightPsa = {
  ...scpiAnalyzer,
  id: 'keysight-psa-esa',
  model: 'Keysight PSA, ESA',
  match: String.raw`\bE44(4\dA|0[1-8]B|11B)`,
  setup: [':UNIT:POW DBM', ':POW:ATT:AUTO 0', ':DET POS', ':TRAC1:MODE WRIT', ':AVER OFF', ':CALC:MARK1:MODE POS'],
  unconfirmed: [':DISP:WIND:TRAC:Y:RLEV', ':DET', ':TRAC1:MODE', ':AVER'],
} satisfies ReceiverTable;

const rohdeSchwarz = {
  ...scpiAnalyzer,
  id: 'rs-analyzer',
  model: 'R&S FSV, FSW, FPC',
  match: String.raw`Rohde[^,]*,\s*F(S[VWLPUQ]|P[CLS])`,
  setup: [':UNIT:POW DBM', ':DET:FUNC POS', ':DISP:TRAC:MODE WRIT', ':CALC:MARK:STAT ON'],
  referenceLevel: setting(':DISP:WIND:TRAC:Y:SCAL:RLEV'),
  attenuation: setting(':INP:ATT'),
  singleSweep: { set: ':INIT:CONT OFF', query: ':INIT:CONT?' },
  release: [':INIT:CONT ON'],
  // Bit 2 is an underload, which is what a null looks like.
  overload: { query: ':STAT:QUES:POW:COND?', bits: 1 | 4 | 8 },
  unconfirmed: ['zero span', ':STAT:QUES:POW:COND? on the FPC'],
} satisfies ReceiverTable;

const rigol = {
  ...scpiAnalyzer,
  id: 'rigol-analyzer',
  model: 'Rigol DSA800, RSA',
  match: String.raw`Rigol[^,]*,\s*[DR]SA`,
  variants: [{ match: 'DSA815', maxHz: 1.5e9 }],
  setup: [':UNIT:POW DBM', ':DET POS', ':TRAC1:MODE WRIT', ':CALC:MARK1:STAT ON'],
  referenceLevel: rohdeSchwarz.referenceLevel,
  reading: { start: ':INIT:IMM', waitSweepTime: true, peak: ':CALC:MARK1:MAX:MAX', query: ':CALC:MARK1:Y?' },
  unconfirmed: ['zero span', ':POW:ATT', ':DET', 'that *OPC? covers the sweep'],
} satisfies ReceiverTable;

const siglent = {
  ...scpiAnalyzer,
  id: 'siglent-ssa',
  model: 'Siglent SSA3000X',
  match: String.raw`\bS(SA|VA)\d{4}`,
  variants: [
    { match: 'SSA3021', maxHz: 2.1e9 },
    { match: 'SSA3032', maxHz: 3.2e9 },
  ],
  setup: [':UNIT:POW DBM', ':DET:TRAC1 POS', ':TRAC1:MODE WRIT', ':CALC:MARK1:STAT 1'],
  resolutionBandwidth: setting(':BWID'),
  // A restart begins a new sweep even while it runs free.
  singleSweep: { set: ':INIT:CONT 0', optional: true },
  reading: { ...scpiAnalyzer.reading, start: ':INIT:REST', waitSweepTime: true },
  unconfirmed: [':INIT:CONT', 'that *OPC? covers the sweep'],
} satisfies ReceiverTable;

const hpProtocol = { identify: 'ID?', separator: ';', oneQueryPerMessage: true, done: 'DONE?' };

const hp859x = {
  id: 'hp-859x',
  model: 'HP 859x',
  role: 'receiver',
  match: String.raw`^HP\s?859\d`,
  protocol: hpProtocol,
  setup: ['AUNITS DBM', 'LG 10 DB', 'DET POS', 'TDF P', 'CLRW TRA', 'VAVG OFF'],
  frequency: { ...setting('CF', ' HZ'), minHz: 9e3, maxHz: 26.5e9 },
  span: setting('SP', ' HZ'),
  resolutionBandwidth: setting('RB', ' HZ'),
  referenceLevel: setting('RL', ' DBM'),
  attenuation: setting('AT'),
  singleSweep: { set: 'SNGLS' },
  sweepTime: { query: 'ST?' },
  reading: { start: 'TS', peak: 'MKPK HI', query: 'MKA?' },
  release: ['CONTS'],
  // The trace is clipped at the top of the screen.
  headroomDb: 0,
  unconfirmed: ['SNGLS, TS, DONE?, MKPK and MKA?', 'TDF P', 'CLRW', 'VAVG', 'CONTS'],
} satisfies ReceiverTable;

const hp856x = {
  ...hp859x,
  id: 'hp-856x',
  model: 'HP 856x',
  match: String.raw`^HP\s?856[0-5]`,
  protocol: { ...hpProtocol, errors: 'ERR?' },
  frequency: { ...hp859x.frequency, minHz: 30, maxHz: 50e9 },
  unconfirmed: ['CLRW', 'VAVG', 'CONTS'],
} satisfies ReceiverTable;

const tinySaUltra = {
  id: 'tinysa-ultra',
  model: 'tinySA Ultra',
  role: 'receiver',
  matchUsb: 'tinySA',
  protocol: { identify: 'version', terminator: 'CR', prompt: 'ch> ' },
  serial: { baudRate: 115_200 },
  // The Ultra calls itself tinySA4.
  variants: [{ match: 'tinySA_v', maxHz: 960e6 }],
  setup: ['pause', 'ultra on', 'trace dBm'],
  frequency: { minHz: 100e3, maxHz: 12e9 },
  // It reads at one frequency on its own reference, so the filter is wide enough to hold the carrier.
  resolutionBandwidth: { set: 'rbw {value}', unit: 'kHz', default: 100e3 },
  attenuation: { set: 'attenuate {value}' },
  reading: { query: 'scan {frequencyHz} {frequencyHz} 3 3', rows: 3, allowMs: 1000 },
  release: ['resume'],
  headroomDb: 0,
  unconfirmed: ['trace dBm'],
} satisfies ReceiverTable;

const keysightMeter = {
  id: 'keysight-power-meter',
  model: 'Keysight U2000, N1913A power meters',
  role: 'receiver',
  match: String.raw`\b(U20\d\d|U848\d|N191[1-4]A|E441[6-9][AB])`,
  setup: [':UNIT:POW DBM', ':SENS:AVER:COUN:AUTO 0', ':SENS:AVER:COUN 4'],
  frequency: { ...setting(':SENS:FREQ'), minHz: 9e3, maxHz: 120e9 },
  singleSweep: scpiAnalyzer.singleSweep,
  reading: { start: ':INIT:IMM', query: ':FETC?', allowMs: 1000 },
  release: scpiAnalyzer.release,
} satisfies ReceiverTable;

const rohdeSchwarzMeter = {
  id: 'rs-nrp',
  model: 'R&S NRP power sensors',
  role: 'receiver',
  match: String.raw`\bNRP`,
  setup: [':SENS:FUNC "POW:AVG"', ':SENS:AVER:COUN:AUTO OFF', ':SENS:AVER:COUN 4', ':SENS:AVER:TCON REP'],
  frequency: keysightMeter.frequency,
  singleSweep: rohdeSchwarz.singleSweep,
  reading: {
    start: ':INIT:IMM',
    // Sweeping, measuring, or waiting for its trigger.
    busy: { query: ':STAT:OPER:COND?', bits: 8 | 16 | 32 },
    query: ':FETCH?',
    unit: 'W',
    allowMs: 1000,
  },
  unconfirmed: ['which bits of :STAT:OPER:COND? mean busy'],
} satisfies ReceiverTable;

export const RECEIVER_TABLES: readonly ReceiverTable[] = [
  keysightX,
  keysightPsa,
  rohdeSchwarz,
  rigol,
  siglent,
  hp856x,
  hp859x,
  tinySaUltra,
  keysightMeter,
  rohdeSchwarzMeter,
];
