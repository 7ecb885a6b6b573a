import { spawnSync } from 'node:child_process';

function have(peer: string, present: boolean): boolean {
  if (present) return true;
  if (process.env.AFLAB_REQUIRE_PEERS) throw new Error(`${peer} is required but absent.`);
  console.warn(`Skipping the tests that need ${peer}: it is absent.`);
  return false;
}

export const havePeer = (command: string): boolean =>
  have(
    `${command} on Linux`,
    process.platform === 'linux' && spawnSync('sh', ['-c', `command -v ${command}`]).status === 0,
  );

export const haveRoot = (): boolean => have('root on Linux', process.platform === 'linux' && process.getuid?.() === 0);

/** A module of the system's Python. */
export const havePython = (module: string): boolean =>
  have(
    `Python's ${module}`,
    spawnSync('/usr/bin/python3', ['-c', `import importlib.util as u, sys; sys.exit(not u.find_spec('${module}'))`])
      .status === 0,
  );
