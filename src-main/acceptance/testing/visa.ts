import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { temporaryFolder } from '../../testing/machine';
import type { Chamber } from '../../virtual-chamber/chamber';

/** A socket chamber as a GPIB card would show it: through a VISA library, which is compiled here for its ports. */
export function throughVisa(chamber: Chamber): Chamber {
  const { generators, receiver } = chamber.bench;
  const ports = [...generators, receiver].map(({ resource }) => resource.split('::')[2]);
  const visaLibrary = join(temporaryFolder(), 'libvisa.so');
  execFileSync('gcc', ['-shared', '-fPIC', `-DPORTS=${ports}`, '-o', visaLibrary, join(__dirname, 'visa-library.c')]);
  const bench = {
    generators: generators.map((generator, n) => ({ ...generator, resource: `GPIB0::${n + 1}::INSTR` })),
    receiver: { ...receiver, resource: `GPIB0::${ports.length}::INSTR` },
    visaLibrary,
  };
  return { ...chamber, bench };
}
