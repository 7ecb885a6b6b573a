// VISA calls block, so they run here, off the thread that serves the window and the other instruments.
import { createRequire } from 'node:module';
import { toProblem } from '../../../shared/problem';
import { serve } from '../../support/thread';
import { VISA_STATUS, type VisaReply, type VisaRequest } from './visa-messages';

const ATTRIBUTE_TIMEOUT = 0x3fff_001a;
const ATTRIBUTE_TERMINATOR_ENABLED = 0x3fff_0038;
const GO_TO_LOCAL = 6;
const READ_BYTES = 16_384;
const NAME_BYTES = 256;

const PARAMETERS = {
  viOpenDefaultRM: ['void *'],
  viOpen: ['uint32', 'const char *', 'uint32', 'uint32', 'void *'],
  viClose: ['uint32'],
  viClear: ['uint32'],
  viWrite: ['uint32', 'void *', 'uint32', 'void *'],
  viRead: ['uint32', 'void *', 'uint32', 'void *'],
  // The value is as wide as a pointer.
  viSetAttribute: ['uint32', 'uint32', 'uintptr_t'],
  viFindRsrc: ['uint32', 'const char *', 'void *', 'void *', 'void *'],
  viFindNext: ['uint32', 'void *'],
  viStatusDesc: ['uint32', 'int32', 'void *'],
  viGpibControlREN: ['uint32', 'uint16'],
};

type FunctionName = keyof typeof PARAMETERS;
type NativeFunction = (...args: unknown[]) => number;
type Bind = (name: FunctionName) => NativeFunction;

class StatusError extends Error {
  constructor(
    readonly status: number,
    description: string,
  ) {
    super(description);
  }
}

const cString = (bytes: Buffer): string => bytes.toString('latin1').split('\0')[0];

function loadLibrary(candidates: readonly string[]): Bind {
  const koffi: typeof import('koffi') = createRequire(__filename)('koffi');
  const failures: string[] = [];
  for (const path of candidates) {
    try {
      const library = koffi.load(path);
      // koffi ignores the convention except on 32-bit Windows, where VISA needs it.
      return (name) => library.func('__stdcall', name, 'int32', PARAMETERS[name]);
    } catch (error) {
      failures.push(`${path}: ${toProblem(error).problem}`);
    }
  }
  throw new Error(candidates.length === 1 ? failures[0] : `tried ${candidates.join(', ')}`);
}

class Visa {
  private readonly functions = new Map<FunctionName, NativeFunction>();
  private manager = 0;
  private session?: number;
  private bind?: Bind;

  handle(request: VisaRequest): string {
    if ('timeoutMs' in request && this.session !== undefined) {
      this.call('viSetAttribute', this.session, ATTRIBUTE_TIMEOUT, Math.max(1, request.timeoutMs));
    }
    switch (request.call) {
      case 'load':
        this.bind = loadLibrary(request.libraries);
        this.manager = this.output((out) => this.call('viOpenDefaultRM', out));
        return '';
      case 'find':
        return this.find().join('\n');
      case 'open':
        this.session = this.output((out) =>
          this.call('viOpen', this.manager, request.resource, 0, request.timeoutMs, out),
        );
        // Some instruments end a reply with a line feed and no EOI. An interface without the attribute does without.
        this.native('viSetAttribute')(this.session, ATTRIBUTE_TERMINATOR_ENABLED, 1);
        return '';
      case 'write':
        return this.write(Buffer.from(request.text, 'latin1'));
      case 'read':
        return this.read();
      case 'clear':
        this.call('viClear', this.session);
        return '';
      case 'local':
        this.call('viGpibControlREN', this.session, GO_TO_LOCAL);
        return '';
      case 'close':
        if (this.session !== undefined) this.native('viClose')(this.session);
        if (this.bind) this.native('viClose')(this.manager);
        return '';
    }
  }

  private write(bytes: Buffer): string {
    const written = this.output((out) => this.call('viWrite', this.session, bytes, bytes.length, out));
    if (written < bytes.length) throw new StatusError(VISA_STATUS.timeout, 'the message was only partly sent');
    return '';
  }

  /** A whole message ends in a line feed, even where the instrument ends it with EOI alone. */
  private read(): string {
    const bytes = Buffer.alloc(READ_BYTES);
    const count = new Uint32Array(1);
    const status = this.call('viRead', this.session, bytes, bytes.length, count);
    const text = bytes.toString('latin1', 0, count[0]);
    return status === VISA_STATUS.more || text.endsWith('\n') ? text : `${text}\n`;
  }

  private find(): string[] {
    const name = Buffer.alloc(NAME_BYTES);
    const [list, count] = [new Uint32Array(1), new Uint32Array(1)];
    try {
      this.call('viFindRsrc', this.manager, '?*INSTR', list, count, name);
    } catch (error) {
      if (error instanceof StatusError && error.status === VISA_STATUS.notFound) return [];
      throw error;
    }
    const names = [cString(name)];
    while (names.length < count[0] && this.native('viFindNext')(list[0], name) >= 0) names.push(cString(name));
    this.native('viClose')(list[0]);
    return names;
  }

  private output(fill: (out: Uint32Array) => void): number {
    const out = new Uint32Array(1);
    fill(out);
    return out[0];
  }

  private call(name: FunctionName, ...args: unknown[]): number {
    const status = this.native(name)(...args);
    if (status >= 0) return status;
    throw new StatusError(status >>> 0, `${name} failed with 0x${(status >>> 0).toString(16)}${this.describe(status)}`);
  }

  private describe(status: number): string {
    const text = Buffer.alloc(NAME_BYTES);
    try {
      return this.native('viStatusDesc')(this.manager, status, text) >= 0 ? `, ${cString(text)}` : '';
    } catch {
      // The status still counts where the library cannot put it in words.
      return '';
    }
  }

  /** Bound on first use, so that a library may lack the functions that a bench does not need. */
  private native(name: FunctionName): NativeFunction {
    const bound = this.functions.get(name) ?? this.bind?.(name);
    if (!bound) throw new Error('the library is not loaded');
    this.functions.set(name, bound);
    return bound;
  }
}

function answer(visa: Visa, request: VisaRequest): VisaReply {
  try {
    return { ok: true, text: visa.handle(request) };
  } catch (error) {
    const status = error instanceof StatusError ? error.status : undefined;
    return { ok: false, status, text: toProblem(error).problem.split('\n')[0] };
  }
}

const visa = new Visa();
const jobs = { call: (request: VisaRequest): VisaReply => answer(visa, request) };
export type VisaJobs = typeof jobs;
serve(jobs);
