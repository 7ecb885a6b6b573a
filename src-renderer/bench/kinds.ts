import type { ComponentType } from 'react';
import type { BenchConfig } from '../../shared/plan/bench-schema';
import { AlignStep } from '../align/AlignStep';
import { BeamformerForm, BeamformerSetup } from '../beams/BeamformerForm';
import { BeamsStep } from '../beams/BeamsStep';
import { CheckStep } from '../check/CheckStep';
import { BandFields } from '../network/BandFields';
import { FilesForm } from '../network/FilesForm';
import { NetworkForm, NetworkSetup } from '../network/NetworkForm';
import { SwitchStep } from '../network/SwitchStep';
import type { BenchKind, Wiring } from '../plan/bench-drafts';
import type { Step } from '../store/steps';
import { GeneratorDiagram, GeneratorForm } from './GeneratorForm';

export type StepPanels = Partial<Record<Step, ComponentType>>;

interface KindOfBench {
  /** The answer to "What do you have?" */
  readonly label: string;
  readonly guidance: string;
  /** Its steps beyond those that every bench has. It may also replace one of those. */
  steps(wiring: Wiring): StepPanels;
  /** The real instruments or files, in the Bench step's wide column. */
  readonly Form?: ComponentType<{ bench: BenchConfig }>;
  /** The wiring, and whatever else holds in the virtual chamber too, in the narrow column. */
  readonly Setup?: ComponentType;
}

export const KINDS: Readonly<Record<BenchKind, KindOfBench>> = {
  generators: {
    label: 'Generators',
    guidance: 'A generator drives each element, and a receiver reads the horn.',
    steps: () => ({ check: CheckStep, align: AlignStep }),
    Form: GeneratorForm,
    Setup: GeneratorDiagram,
  },
  network: {
    label: 'A network analyzer',
    guidance: 'Port 1 drives one element at a time, and port 2 reads the horn.',
    steps: (wiring) => (wiring === 'switch' ? { align: SwitchStep } : {}),
    Form: NetworkForm,
    Setup: NetworkSetup,
  },
  beamformer: {
    label: 'A beamformer',
    guidance: 'A board sets each element’s phase, and the horn is read.',
    steps: () => ({ check: CheckStep, align: AlignStep, beams: BeamsStep }),
    Form: BeamformerForm,
    Setup: BeamformerSetup,
  },
  files: {
    label: 'Touchstone files',
    guidance: 'Each element’s transmission to the horn, as saved from any network analyzer.',
    steps: () => ({}),
    Form: FilesForm,
    Setup: BandFields,
  },
};
