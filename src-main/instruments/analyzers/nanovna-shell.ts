import { formatFrequency } from '../../../shared/format';
import type { Complex } from '../../../shared/math/complex';
import type { FrequencyBand } from '../../../shared/plan/schema';
import type { SnapshotSetting } from '../drivers/setting';
import { parseNumber } from '../drivers/values';
import { LinkError, quote } from '../link-error';
import { AnalyzerDriver, isSameAxis, linearAxis } from './analyzer';

const POINTS = { h: 101, h4: 401 };
/** Frequency and S21, calibrated. */
const MASK = 5;
/** The narrowest of older firmware, which cannot say. */
const USUAL_BANDWIDTH_HZ = 100;
const STEP_MS = 10;
/** Above this it works on the fifth harmonic or a higher one. */
const WEAK_ABOVE_HZ = 1.5e9;
const RESTORE_TRIES = 2;

const scanOf = (segmentHz: readonly number[]): string => `scan ${segmentHz[0]} ${segmentHz.at(-1)} ${segmentHz.length}`;

/** Undefined unless every line is that many numbers. */
function rowsIn(reply: string, width: number): number[][] | undefined {
  const rows = reply.split('\n').map((line) =>
    line
      .trim()
      .split(/\s+/)
      .flatMap((field) => parseNumber(field) ?? Number.NaN),
  );
  return rows.every((row) => row.length === width && row.every(Number.isFinite)) ? rows : undefined;
}

/** A NanoVNA-H or H4, through its shell. `scan` makes one sweep of its own, and leaves the analyzer paused. */
export class NanoVnaShell extends AnalyzerDriver {
  readonly switchesRf = false;
  private foundHz?: readonly number[];
  private frequenciesHz: readonly number[] = [];
  private bandwidthHz?: number;
  /** Older firmware has no mask, and prints nothing after a scan. */
  private hasMask?: boolean;
  private lastScan?: string;

  async restore(): Promise<string[]> {
    for (let tries = 0; this.lastScan !== undefined && tries < RESTORE_TRIES; tries++) {
      await this.resume().catch(() => undefined);
    }
    return this.lastScan === undefined ? [] : ['its sweep'];
  }

  protected async ownAxis(): Promise<readonly number[] | undefined> {
    this.foundHz ??= await this.readOwnAxis();
    return this.foundHz;
  }

  protected async setUp(band: FrequencyBand | undefined): Promise<readonly number[]> {
    this.acceptUnknownLevel();
    const ownHz = (await this.ownAxis()) ?? [];
    this.bandwidthHz = await this.readBandwidth();
    this.frequenciesHz = band ? linearAxis(band).map(Math.round) : ownHz;
    if (this.frequenciesHz.some((frequencyHz) => frequencyHz > WEAK_ABOVE_HZ)) {
      this.warnings.add(
        `Above ${formatFrequency(WEAK_ABOVE_HZ)} a NanoVNA-H works on weak harmonics, so expect much noise.`,
      );
    }
    return this.frequenciesHz;
  }

  protected async readS21(): Promise<Complex[]> {
    const mostPoints = Math.max(/H ?4/i.test(this.device.identity) ? POINTS.h4 : POINTS.h, this.foundHz?.length ?? 0);
    return this.inSegments(this.frequenciesHz, mostPoints, async (segmentHz) => {
      const rows = await this.readSegment(segmentHz);
      if (
        !isSameAxis(
          rows.map(([frequencyHz]) => frequencyHz),
          segmentHz,
        )
      ) {
        throw new LinkError(
          'garbled',
          `it answered ${quote(scanOf(segmentHz))} with other frequencies`,
          'Check that the band is within its range.',
        );
      }
      return rows.map(([, re, im]) => ({ re, im }));
    });
  }

  protected async describe(): Promise<SnapshotSetting[]> {
    const bandwidthHz = await this.readBandwidth();
    return bandwidthHz ? [{ name: 'IF bandwidth', value: formatFrequency(bandwidthHz), readBack: true }] : [];
  }

  /** Asked twice, since it is what the analyzer gets back. Empty if the firmware lacks the command. */
  private async readOwnAxis(): Promise<number[]> {
    const [reply, again] = [await this.ask('frequencies'), await this.ask('frequencies')];
    if (reply !== again) throw new LinkError('garbled', 'its answers to "frequencies" keep changing');
    const axisHz = rowsIn(reply, 1)?.flat();
    if (!axisHz)
      this.warnings.add('The NanoVNA does not report its sweep, so its point count cannot be put back after the run.');
    return axisHz ?? [];
  }

  /** Rows of frequency, real part and imaginary part. */
  private async readSegment(segmentHz: readonly number[]): Promise<number[][]> {
    const unreadable = (reply: string): never => {
      throw new LinkError('garbled', `it answered ${quote(scanOf(segmentHz))} with ${quote(reply)}`);
    };
    if (this.hasMask !== false) {
      const reply = await this.scan(segmentHz, ` ${MASK}`);
      if (this.hasMask || !/^$|usage/i.test(reply)) {
        const rows = rowsIn(reply, 3) ?? unreadable(reply);
        this.hasMask = true;
        return rows;
      }
    }
    const refusal = await this.scan(segmentHz);
    if (refusal !== '') unreadable(refusal);
    const [axis, data] = [await this.ask('frequencies'), await this.ask('data 1')];
    const [frequencies, values] = [rowsIn(axis, 1) ?? unreadable(axis), rowsIn(data, 2) ?? unreadable(data)];
    this.hasMask = false;
    return values.slice(0, segmentHz.length).map((value, k) => [frequencies[k]?.[0], ...value]);
  }

  private scan(segmentHz: readonly number[], mask = ''): Promise<string> {
    this.lastScan = scanOf(segmentHz);
    // Each point is measured twice, for S11 and S21, and that much again is allowed.
    const pointMs = 4000 / (this.bandwidthHz ?? USUAL_BANDWIDTH_HZ) + STEP_MS;
    return this.ask(this.lastScan + mask, segmentHz.length * pointMs);
  }

  /** A scan overwrites the point count, and so one more puts it back. */
  private async resume(): Promise<void> {
    const { foundHz = [] } = this;
    const { link } = this.device;
    // A scan that was cut short here still runs to its end there.
    if (link.epoch === undefined) await link.transact(async () => undefined, { timeoutMs: 5 * link.timeoutMs });
    if (foundHz.length > 1 && scanOf(foundHz) !== this.lastScan) await this.scan(foundHz);
    await this.ask('resume');
    this.lastScan = undefined;
  }

  private async readBandwidth(): Promise<number | undefined> {
    return Number(/\((\d+) ?Hz\)/.exec(await this.ask('bandwidth'))?.[1]) || undefined;
  }

  private async ask(command: string, extraMs = 0): Promise<string> {
    return (await this.device.exchange([[{ ask: command, accepts: () => true }]], extraMs)).get(command) ?? '';
  }
}
