import { type BeamRange, beamMaker, beamTable } from '../../../shared/beams/beam-table';
import { beamsChart } from '../../../shared/beams/charts';
import { diagnoseStates } from '../../../shared/beams/diagnosis';
import type { Session } from '../../../shared/session/session';
import { BEAM_WRITERS } from '../../exporters/beams/beam-files';
import { serve } from '../../support/thread';
import { beamSourceOf } from '../beamformer/session-states';

const jobs = {
  diagnoseStates,
  async table(session: Session, folders: readonly string[], range: BeamRange) {
    const table = beamTable(await beamSourceOf(session, folders), range);
    return { table, chart: beamsChart(table, session.virtual) };
  },
  async file(session: Session, folders: readonly string[], range: BeamRange, format: keyof typeof BEAM_WRITERS) {
    return BEAM_WRITERS[format]({ ...session, table: beamTable(await beamSourceOf(session, folders), range) });
  },
  async beam(session: Session, folders: readonly string[], angleDeg: number) {
    const calibrated = await beamSourceOf(session, folders);
    return { calibrated, beam: beamMaker(calibrated)(angleDeg) };
  },
};

export type BeamJobs = typeof jobs;
serve(jobs);
