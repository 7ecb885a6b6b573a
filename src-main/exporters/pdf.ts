import { type Drawing, INK, type PathShape, type Shape, type TextShape } from '../../shared/figures/drawing';
import { printable } from '../../shared/figures/text';
import { type Typeface, withinFont } from './fonts/typeface';
import { loadPdfKit } from './libraries';

function drawPath(pdf: PDFKit.PDFDocument, { d, stroke, widthPt = 1, dashPt, fill, fillOpacity }: PathShape): void {
  if (fill) pdf.fillColor(fill, fillOpacity);
  if (stroke) pdf.strokeColor(stroke).lineWidth(widthPt).lineJoin('round');
  if (dashPt) pdf.addContent(`[${dashPt.map((lengthPt) => lengthPt.toFixed(2)).join(' ')}] 0 d`);
  pdf.path(d);
  if (fill && stroke) pdf.fillAndStroke();
  else if (fill) pdf.fill();
  else pdf.stroke();
}

function drawText(pdf: PDFKit.PDFDocument, { text, at, anchor, sizePt, bold, colour = INK, upwards }: TextShape): void {
  pdf.font(bold ? 'bold' : 'regular', sizePt).fillColor(colour);
  pdf.translate(...at);
  if (upwards) pdf.rotate(-90);
  const x = -pdf.widthOfString(text) * { start: 0, middle: 0.5, end: 1 }[anchor];
  pdf.text(text, x, 0, { lineBreak: false, baseline: 'alphabetic' });
}

function draw(pdf: PDFKit.PDFDocument, shape: Shape): void {
  pdf.save();
  if (shape.kind === 'path') drawPath(pdf, shape);
  else if (shape.kind === 'text') drawText(pdf, shape);
  else if (shape.kind === 'image') pdf.image(shape.url, ...shape.at, { width: shape.widthPt, height: shape.heightPt });
  else {
    pdf.transform(shape.scale, 0, 0, shape.scale, ...shape.at);
    for (const inner of shape.shapes) draw(pdf, inner);
  }
  pdf.restore();
}

/** One vector page for each drawing, with real text in embedded fonts. */
export function toPdf(pages: readonly Drawing[], title: string, typeface: Typeface): Promise<Uint8Array> {
  const PdfDocument = loadPdfKit();
  const info = { Title: printable(title), Creator: 'Array Factor Lab' };
  // The empty font name keeps out Helvetica, which would not be embedded.
  const pdf = new PdfDocument({ autoFirstPage: false, font: '', pdfVersion: '1.4', lang: 'en', info });
  pdf.registerFont('regular', typeface.regular.bytes).registerFont('bold', typeface.bold.bytes);
  return new Promise((resolve, reject) => {
    const chunks: Uint8Array[] = [];
    pdf.on('data', (chunk: Uint8Array) => chunks.push(chunk));
    pdf.on('end', () => resolve(Buffer.concat(chunks)));
    pdf.on('error', reject);
    for (const page of pages) {
      pdf.addPage({ size: [page.widthPt, page.heightPt], margin: 0 });
      for (const shape of withinFont(page, typeface).drawing.shapes) draw(pdf, shape);
    }
    pdf.end();
  });
}
