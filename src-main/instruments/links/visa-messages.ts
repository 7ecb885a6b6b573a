/** What the main thread asks of `visa.worker.ts`. Each worker holds at most one session. */
export type VisaRequest =
  | { readonly call: 'load'; readonly libraries: readonly string[] }
  | { readonly call: 'find' }
  | { readonly call: 'open'; readonly resource: string; readonly timeoutMs: number }
  | { readonly call: 'write'; readonly text: string; readonly timeoutMs: number }
  | { readonly call: 'read' | 'clear' | 'local'; readonly timeoutMs: number }
  | { readonly call: 'close' };

export type VisaReply =
  | { readonly ok: true; readonly text: string }
  /** `status` is VISA's code, unsigned. There is none when the library itself did not load. */
  | { readonly ok: false; readonly status?: number; readonly text: string };

export const VISA_STATUS = { timeout: 0xbfff_0015, notFound: 0xbfff_0011, more: 0x3fff_0006 };
