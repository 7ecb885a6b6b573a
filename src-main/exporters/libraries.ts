import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import type * as resvg from '@resvg/resvg-wasm';
import type * as fontkit from 'fontkit';
import type PdfDocument from 'pdfkit';
import type subsetFont from 'subset-font';

// These are large, so they load on first use.
const load = createRequire(__filename);

export const readPackageFile = (specifier: string): Buffer => readFileSync(load.resolve(specifier));

/** The self-contained build, since the main one requires an ES module, which Node 18 refuses. */
export const loadPdfKit = (): typeof PdfDocument => load(join(dirname(load.resolve('pdfkit')), 'pdfkit.standalone.js'));

/** An ES module, which Node 18 cannot require, so the build makes a file of it. */
export const loadFontkit = (): typeof fontkit => require('fontkit');

export const loadSubsetFont = (): typeof subsetFont => load('subset-font');

export async function loadResvg(): Promise<typeof resvg.Resvg> {
  const { initWasm, Resvg }: typeof resvg = load('@resvg/resvg-wasm');
  await initWasm(readPackageFile('@resvg/resvg-wasm/index_bg.wasm')).catch((error: Error) => {
    // The library can be started only once, and has no way to ask whether it has been.
    if (!error.message.includes('Already initialized')) throw error;
  });
  return Resvg;
}
