import type { Bridge, FileChoice, Replies, Request, RequestName } from '../../shared/contract/contract';
import type { LabState } from '../../shared/contract/state';
import type { Saved } from '../../shared/contract/workspace';
import type { Problem } from '../../shared/problem';
import type { Tone } from '../controls/blocks';
import type { SliceOf } from './slice';
import type { Step } from './steps';

const MAX_MESSAGES = 3;

export interface Message {
  readonly tone: Tone;
  readonly text: string;
  readonly detail?: string;
  readonly action?: { readonly label: string; run(): unknown };
  /** Stays when the step changes. */
  readonly lasting?: boolean;
  /** The session that it is about. It goes when that is opened or binned. */
  readonly sessionPath?: string;
  onDismiss?(): unknown;
}

export interface ShellSlice {
  readonly step: Step;
  readonly theme: 'light' | 'dark';
  readonly messages: readonly Message[];
  readonly bridge: Bridge<File>;
  readonly lab: LabState;
  /** False until the host has told its state, and while it cannot be reached. */
  readonly connected: boolean;
  /** A request for the bench is on its way. */
  readonly requested: boolean;
  chooseFiles(choice: FileChoice): Promise<string[]>;
  show(step: Step): void;
  toggleTheme(): void;
  notify(message: Message): void;
  report(problem: Problem): void;
  dismiss(message: Message): void;
  /** Undefined if the request failed, which the user has then been told. */
  request<C extends RequestName>(channel: C, request: Request<C>): Promise<Replies[C] | undefined>;
  /** The same for a request that takes the bench. */
  requestBench<C extends RequestName>(channel: C, request: Request<C>): Promise<Replies[C] | undefined>;
  notifySaved(saved: Saved | undefined): void;
}

export const selectBusy = ({ lab, requested }: ShellSlice): boolean => lab.activity !== undefined || requested;
export const selectMeasuring = ({ lab }: ShellSlice): boolean => lab.activity?.kind === 'measure';

export const createShellSlice: SliceOf<ShellSlice> = (set, get, bridge) => ({
  step: 'array',
  theme: 'light',
  messages: [],
  bridge,
  lab: { rf: [] },
  connected: false,
  requested: false,
  chooseFiles: (choice) => bridge.chooseFiles(choice),
  show: (step) => set({ step, messages: get().messages.filter(({ lasting }) => lasting) }),
  toggleTheme: () => set({ theme: get().theme === 'dark' ? 'light' : 'dark' }),
  notify(message) {
    const others = get().messages.filter(({ text, tone }) => text !== message.text && tone !== 'good');
    set({ messages: [...others, message].slice(-MAX_MESSAGES) });
  },
  report: ({ problem, remedy }) => get().notify({ tone: 'bad', text: problem, detail: remedy }),
  dismiss(message) {
    set({ messages: get().messages.filter(({ text }) => text !== message.text) });
    message.onDismiss?.();
  },
  async request(channel, request) {
    const outcome = await bridge.request(channel, request);
    if (outcome.ok) return outcome.value;
    get().report(outcome);
    return undefined;
  },
  requestBench(channel, request) {
    set({ requested: true, messages: get().messages.filter(({ lasting }) => lasting) });
    return get()
      .request(channel, request)
      .finally(() => set({ requested: false }));
  },
  notifySaved(saved) {
    if (saved?.savedTo) get().notify({ tone: 'good', text: 'Saved.', detail: saved.savedTo });
  },
});
