import type { Command } from './commands';
import { type ErrorQueue, ScpiError } from './errors';
import { shortForm } from './values';

/** Matches a whole header from the root, in capitals. Each node is its short or its long form, and nothing between. */
function headerPattern(header: string): RegExp {
  const source = header
    .replace('*', '\\*')
    .replace(/\[/g, '(?:')
    .replace(/\]/g, ')?')
    .replace(/[A-Z]+[a-z]+/g, (mnemonic) => `(?:${shortForm(mnemonic)}|${mnemonic.toUpperCase()})`)
    .replace(/#/g, '(\\d+)?');
  return new RegExp(`^${source}$`);
}

/** Splits at semicolons outside quotes. */
const programUnits = (message: string): string[] =>
  (message.match(/(?:"[^"]*"|'[^']*'|[^;])+/g) ?? []).map((unit) => unit.trim()).filter((unit) => unit !== '');

/** Runs IEEE 488.2 program messages against a table of commands. */
export class Interpreter {
  private readonly table: readonly { readonly pattern: RegExp; readonly command: Command }[];

  constructor(
    commands: readonly Command[],
    private readonly errors: ErrorQueue,
  ) {
    this.table = commands.map((command) => ({ pattern: headerPattern(command.header), command }));
  }

  /** The answers to the message's queries, joined; nothing if it had none that succeeded. */
  async execute(message: string): Promise<string | undefined> {
    const answers: string[] = [];
    let path = '';
    for (const unit of programUnits(message)) {
      const sent = unit.split(/\s/, 1)[0].toUpperCase();
      // After `;` a header continues in the last one's subsystem, `;:` returns to the root, and `*` leaves it alone.
      const header = /^[:*]/.test(sent) ? sent : `${path}:${sent}`;
      if (header.startsWith(':')) path = header.slice(0, header.lastIndexOf(':'));
      try {
        const answer = await this.dispatch(header, unit.slice(sent.length).trim());
        if (typeof answer === 'string') answers.push(answer);
      } catch (error) {
        if (!(error instanceof ScpiError)) throw error;
        this.errors.push(error.code, unit);
        if (error.isCommandError) break;
      }
    }
    return answers.length > 0 ? `${answers.join(';')}\n` : undefined;
  }

  private async dispatch(header: string, value: string): Promise<unknown> {
    const isQuery = header.endsWith('?');
    const { command, suffix } = this.find(isQuery ? header.slice(0, -1) : header);
    if (isQuery) {
      if (command.query) return command.query(value, suffix);
    } else if (value === '') {
      if (command.run) return command.run(suffix);
      if (command.set) throw new ScpiError(-109);
    } else {
      if (command.set) return command.set(value, suffix);
      if (command.run) throw new ScpiError(-108);
    }
    throw new ScpiError(-113);
  }

  private find(header: string): { command: Command; suffix?: number } {
    for (const { pattern, command } of this.table) {
      const match = pattern.exec(header);
      if (!match) continue;
      const digits = match.slice(1).find((group) => group !== undefined);
      return { command, suffix: digits === undefined ? undefined : Number(digits) };
    }
    throw new ScpiError(-113);
  }
}
