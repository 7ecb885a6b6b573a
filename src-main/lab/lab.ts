import { join } from 'node:path';
import type * as z from 'zod';
import type { SafetyReport } from '../../shared/bench/rf';
import {
  type Handlers,
  type ParsedRequest,
  type Replies,
  type Request,
  type RequestName,
  type Result,
  requests,
} from '../../shared/contract/contract';
import type { LabEvent } from '../../shared/contract/state';
import { LabError, toProblem } from '../../shared/problem';
import { parseOrExplain } from '../../shared/validation';
import { Thread } from '../support/thread';
import type { Timing } from '../virtual-chamber/physics/options';
import { BenchService } from './bench/bench-service';
import { SavedAlignments } from './bench/saved-alignments';
import { SavedSwitchPaths } from './bench/saved-switch-paths';
import type { Desktop } from './desktop';
import { bandHandlers } from './handlers/band';
import { beamHandlers } from './handlers/beams';
import { benchHandlers } from './handlers/bench';
import { curveHandlers } from './handlers/curves';
import { exportHandlers } from './handlers/export';
import { importHandlers } from './handlers/imports';
import { libraryHandlers } from './handlers/library';
import { runHandlers } from './handlers/run';
import { workspaceHandlers } from './handlers/workspace';
import { ImportStore } from './import-store';
import { OpenSessions } from './open-sessions';
import type { Services } from './services';

/** The one service behind the window, the browser and the command. A host only carries its requests and events. */
export interface Lab {
  /** Checks what it is given, and never rejects. */
  request(channel: unknown, payload: unknown): Promise<Result<unknown>>;
  /** The same for a client in this process. It rejects on a failure. */
  call<Name extends RequestName>(name: Name, payload: Request<Name>): Promise<Replies[Name]>;
  subscribe(listener: (event: LabEvent) => void): () => void;
  isMeasuring(): boolean;
  /** Stops any run, switches RF off and releases every link. */
  shutdown(): Promise<SafetyReport>;
  /** For a client whose run has ended, and has reported on RF already. */
  close(): Promise<void>;
}

export interface LabOptions {
  readonly dataFolder: string;
  /** Told to another process that wants the same instruments: "aflab measure". */
  readonly name: string;
  readonly desktop: Desktop;
  /** The virtual chamber's pace. Without it, the chamber runs flat out. */
  readonly timing?: Timing;
}

const schemas: { readonly [C in RequestName]: z.ZodType<ParsedRequest<C>> } = requests;

const isRequestName = (name: unknown): name is RequestName => typeof name === 'string' && Object.hasOwn(requests, name);

export function createLab(options: LabOptions): Lab {
  const { dataFolder, desktop } = options;
  const listeners = new Set<(event: LabEvent) => void>();
  const emit = (event: LabEvent): void => {
    for (const listener of listeners) listener(event);
  };
  const benches: BenchService = new BenchService(options, () => emit({ type: 'state', state: benches.state }));
  const services: Services = {
    dataFolder,
    libraryFolder: join(dataFolder, 'sessions'),
    desktop,
    benches,
    alignments: new SavedAlignments(join(dataFolder, 'alignments.json'), benches.virtual),
    switchPaths: new SavedSwitchPaths(join(dataFolder, 'switch-paths.json'), benches.virtual),
    exportThread: new Thread('export'),
    imports: new ImportStore(),
    sessions: new OpenSessions(emit),
    curveThread: new Thread('curves', { kept: true }),
    importThread: new Thread('import', { onProgress: (progress) => emit({ type: 'import-progress', progress }) }),
    emit,
  };
  const { settled, ...workspace } = workspaceHandlers(services);
  const handlers: Handlers = {
    ...workspace,
    ...importHandlers(services),
    ...curveHandlers(services),
    ...bandHandlers(services),
    ...beamHandlers(services),
    ...benchHandlers(services),
    ...runHandlers(services),
    ...libraryHandlers(services),
    ...exportHandlers(services),
  };
  const call = async <Name extends RequestName>(name: Name, payload: unknown): Promise<Replies[Name]> =>
    handlers[name](parseOrExplain(schemas[name], payload, `The request ${name}`));

  return {
    call,
    async request(name, payload) {
      try {
        if (!isRequestName(name)) throw new LabError(`There is no request called ${String(name)}.`);
        return { ok: true, value: await call(name, payload) };
      } catch (error) {
        return { ok: false, ...toProblem(error) };
      }
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
    isMeasuring: () => benches.lock.activity?.view.kind === 'measure',
    shutdown: () => benches.shutdown().finally(settled),
    close: () => benches.virtual.close(),
  };
}
