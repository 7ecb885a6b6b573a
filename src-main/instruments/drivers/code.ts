import type { StateValue } from '../../../shared/beams/states';
import { leastBy } from '../../../shared/math/statistics';
import { isLinkError, LinkError, quote } from '../link-error';
import { wordQuery } from './exchange';
import type { ScpiSession } from './scpi-session';
import type { SnapshotSetting } from './setting';
import { parseNumber, plainDecimal, withValue } from './values';

const textOf = (value: StateValue): string => (typeof value === 'number' ? plainDecimal(value, 9) : value);

/** A setting that takes one of a list of values, such as a varactor's voltages or an attenuator's codes. */
export class CodeControl {
  private held?: StateValue;

  constructor(
    private readonly scpi: ScpiSession,
    private readonly name: string,
    private readonly commands: { readonly set: string; readonly query?: string; readonly decimalPoint?: boolean },
    private readonly values: () => readonly StateValue[],
  ) {}

  async set(value: StateValue): Promise<void> {
    const query = await this.scpi.query(this.commands.query, wordQuery);
    const before = this.held;
    this.held = value;
    try {
      const reply = await this.scpi.run({ commands: [withValue(this.commands, textOf(value))], wait: true, query });
      if (reply !== undefined && !this.shows(reply, value)) {
        throw new LinkError('instrument-error', `${this.name} reads back as ${quote(reply)}`);
      }
    } catch (error) {
      // A value that was refused must not be what a recovery sends.
      if (isLinkError(error, 'instrument-error')) this.held = before;
      throw error;
    }
  }

  async restore(): Promise<void> {
    if (this.held !== undefined) await this.set(this.held);
  }

  async describe(): Promise<SnapshotSetting[]> {
    const reply = await this.scpi.readWord(this.commands.query);
    const value = reply ?? this.held;
    return value === undefined ? [] : [{ name: this.name, value: textOf(value), readBack: reply !== undefined }];
  }

  /** A converter rounds a voltage, so a number counts if no other state is nearer to it. */
  private shows(reply: string, value: StateValue): boolean {
    const read = parseNumber(reply);
    if (typeof value === 'string' && reply.replaceAll('"', '').toLowerCase() === value.toLowerCase()) return true;
    return read !== undefined && leastBy(this.values(), (each) => Math.abs(Number(each) - read)) === value;
  }
}
