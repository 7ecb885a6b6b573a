import { basename } from 'node:path';
import { LabError, toProblem } from '../../../shared/problem';
import { isNetworkPath } from '../../support/paths';
import { readWholeFile } from '../../support/read-file';
import { loadResvg } from '../libraries';

const MAX_LOGO_BYTES = 10 * 2 ** 20;
const PIXELS_PER_PT = 8;
const SIGNATURES = { '89504e': 'png', ffd8ff: 'jpeg' } as const;

export const LOGO_PT = { width: 130, height: 44 };

/** The logo at the right of its box, as a PNG data URL. It is drawn anew, so a damaged file never reaches the PDF. */
export async function readLogo(path: string): Promise<string> {
  const refusal = (cause: string, remedy = 'Choose a PNG or JPEG file.'): LabError =>
    new LabError(`The logo ${basename(path)} ${cause}.`, remedy);
  if (isNetworkPath(path)) throw refusal('is on the network', 'Copy it to this PC.');
  const bytes = await readWholeFile(path, MAX_LOGO_BYTES).catch((error: unknown) => {
    throw new LabError(`The report’s logo cannot be used. ${toProblem(error).problem}`, 'Choose another, or none.');
  });
  const [, type] = Object.entries(SIGNATURES).find(([start]) => bytes.toString('hex', 0, 3) === start) ?? [];
  if (!type) throw refusal('is not a PNG or JPEG picture');
  const size = `width="${LOGO_PT.width * PIXELS_PER_PT}" height="${LOGO_PT.height * PIXELS_PER_PT}"`;
  const picture = `<image ${size} preserveAspectRatio="xMaxYMin meet" href="data:image/${type};base64,${bytes.toString('base64')}"/>`;
  const renderer = new (await loadResvg())(`<svg xmlns="http://www.w3.org/2000/svg" ${size}>${picture}</svg>`);
  const image = renderer.render();
  const [isBlank, png] = [image.pixels.every((part) => part === 0), Buffer.from(image.asPng())];
  image.free();
  renderer.free();
  if (isBlank) throw refusal('is damaged or blank');
  return `data:image/png;base64,${png.toString('base64')}`;
}
