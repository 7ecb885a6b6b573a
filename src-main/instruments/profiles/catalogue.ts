import { readdir, readFile, stat } from 'node:fs/promises';
import { basename, join } from 'node:path';
import type { ProfileSummary } from '../../../shared/bench/status';
import { type BenchChoice, channelsOf, isProfilePath } from '../../../shared/plan/bench-schema';
import { LabError, toProblem } from '../../../shared/problem';
import { parseOrExplain } from '../../../shared/validation';
import beamformer from '../../assets/profiles/beamformer-6bit.json';
import phaseShifter from '../../assets/profiles/phase-shifter-6bit.json';
import varactorBoard from '../../assets/profiles/varactor-board.json';
import { ANALYZER_TABLES, SWITCH_TABLE } from './analyzers';
import { GENERATOR_TABLES } from './generators';
import { RECEIVER_TABLES } from './receivers';
import { type Profile, profileSchema } from './schema';

const MAX_PROFILE_BYTES = 100_000;

const BUILT_IN: readonly Profile[] = [
  ...GENERATOR_TABLES,
  phaseShifter,
  beamformer,
  varactorBoard,
  ...RECEIVER_TABLES,
  ...ANALYZER_TABLES,
  SWITCH_TABLE,
].map((table) => profileSchema.parse(table));

export const isBuiltIn = (profile: Profile): boolean => BUILT_IN.includes(profile);

export async function readProfileFile(path: string): Promise<Profile> {
  let json: unknown;
  try {
    const file = await stat(path);
    if (!file.isFile() || file.size > MAX_PROFILE_BYTES) throw new Error('it is not a file of 100 kB or less');
    // TextDecoder drops the byte-order mark that Windows editors add.
    json = JSON.parse(new TextDecoder().decode(await readFile(path)));
  } catch (error) {
    const cause = toProblem(error).problem;
    throw new LabError(`The profile ${path} cannot be read: ${cause}.`, 'Check the path, and that the file is JSON.');
  }
  return parseOrExplain(profileSchema, json, `The profile ${path}`);
}

async function profileFiles(folder: string): Promise<string[]> {
  const names = await readdir(folder).catch(() => []);
  return names
    .filter((name) => /\.json$/i.test(name))
    .sort()
    .map((name) => join(folder, name));
}

/** The user's profiles, then the built-in ones that they do not replace. */
export class Catalogue {
  private constructor(
    readonly profiles: readonly Profile[],
    private readonly files: readonly string[],
  ) {}

  /** A damaged file hides no others. It is explained when a bench names it. */
  static async load(folders: readonly string[]): Promise<Catalogue> {
    const files = (await Promise.all(folders.map(profileFiles))).flat();
    const results = await Promise.allSettled(files.map(readProfileFile));
    const all = [...results.flatMap((result) => (result.status === 'fulfilled' ? [result.value] : [])), ...BUILT_IN];
    return new Catalogue(
      all.filter((profile) => all.find(({ id }) => id === profile.id) === profile),
      files,
    );
  }

  /** `name` is an id, or the path of a JSON file. */
  async named(name: string): Promise<Profile> {
    if (isProfilePath(name)) return readProfileFile(name);
    const file = this.files.find((path) => basename(path) === `${name}.json`);
    if (file) return readProfileFile(file);
    const profile = this.profiles.find(({ id }) => id === name);
    if (profile) return profile;
    const ids = this.profiles.map(({ id }) => id).join(', ');
    throw new LabError(`there is no profile "${name}"`, `Set "profile" to the path of a JSON file, or one of: ${ids}.`);
  }
}

/** Whether the bench's channels are a switch's. Nothing is connected, which is why a switch must name its profile. */
export async function hasSwitch(bench: BenchChoice, folders: readonly string[]): Promise<boolean> {
  const name = channelsOf(bench)?.find(({ profile }) => profile)?.profile;
  // A profile that cannot be found is explained when the bench is opened.
  const profile = name && (await (await Catalogue.load(folders)).named(name).catch(() => undefined));
  return typeof profile === 'object' && profile.role === 'switch';
}

export async function listProfiles(folders: readonly string[]): Promise<ProfileSummary[]> {
  return (await Catalogue.load(folders)).profiles.map((profile) => ({
    id: profile.id,
    model: profile.model,
    role: profile.role,
    channels: 'channels' in profile ? profile.channels : 1,
    board: profile.role === 'generator' && !profile.frequency,
    custom: !isBuiltIn(profile),
    unconfirmed: profile.unconfirmed,
  }));
}
