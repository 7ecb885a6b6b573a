import { extname, join } from 'node:path';
import type { Command } from 'commander';
import { beamRangeSchema, beamTable } from '../../../shared/beams/beam-table';
import { LabError } from '../../../shared/problem';
import { parseOrExplain } from '../../../shared/validation';
import { BEAM_WRITERS } from '../../exporters/beams/beam-files';
import { beamSourceOf } from '../../lab/beamformer/session-states';
import { findDataFolder } from '../../support/data-folder';
import { type BandFlags, readAsAsked, withBandOptions } from './band-options';
import { writeExport } from './file-commands';

interface BeamFlags extends BandFlags {
  readonly to: string;
  readonly fromDeg?: number;
  readonly toDeg?: number;
  readonly stepDeg?: number;
}

async function beamsCommand(path: string, { to, frequencyHz, gate, ...given }: BeamFlags): Promise<void> {
  const format = extname(to).slice(1).toLowerCase();
  if (format !== 'csv' && format !== 'json' && format !== 'h') {
    throw new LabError(`Cannot tell what to write to ${to}.`, 'End its name with .csv, .json or .h.');
  }
  const session = await readAsAsked(path, { frequencyHz, gate });
  const { fromDeg, toDeg, stepDeg } = session.plan.sweep;
  const wanted = parseOrExplain(beamRangeSchema, { fromDeg, toDeg, stepDeg, ...given }, 'The range of angles');
  const source = await beamSourceOf(session, [join(findDataFolder(), 'profiles')]);
  const table = beamTable(source, wanted);
  await writeExport(to, BEAM_WRITERS[format]({ ...session, table }));
  for (const warning of table.warnings) console.error(`Warning: ${warning}`);
}

export function addBeamsCommand(program: Command): void {
  withBandOptions(program.command('beams'))
    .description('write the values to send for each beam, and what it is predicted to do')
    .argument('<session>', 'a session file')
    .requiredOption('--to <file>', 'a .csv, .json or .h file, which is replaced')
    .option('--from-deg <angle>', "the first beam; without it, the sweep's", Number)
    .option('--to-deg <angle>', "the last beam; without it, the sweep's", Number)
    .option('--step-deg <angle>', "between beams; without it, the sweep's", Number)
    .action(beamsCommand);
}
