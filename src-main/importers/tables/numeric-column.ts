import { damaged, OpenQuestion, quoted } from '../refusal';
import type { Source } from '../source';
import type { Table } from './delimited';

export const columnLabel = ({ names }: Table, index: number): string => names[index] || `Column ${index + 1}`;

export const previewOf = (table: Table): { columns: string[]; rows: readonly (readonly string[])[] } => ({
  columns: table.columns.map((_, index) => columnLabel(table, index)),
  rows: table.preview,
});

/** A column that is about to be used, and so must hold numbers that can be read one way only. */
export function numericColumn({ options }: Source, table: Table, index: number): readonly number[] {
  const { values, texts, fault, marks } = table.columns[index];
  if (fault) throw fault;
  if (texts) throw damaged(table.lines[0], `${quoted(texts[0])} in column ${index + 1} is not a number`);
  if (marks.point && marks.comma) {
    const later = marks.point.line > marks.comma.line ? marks.point : marks.comma;
    throw damaged(later.line, `${quoted(later.text)} has another decimal mark than the rows before it`);
  }
  const { thousands } = marks;
  if (!thousands || table.columns.some((other) => other.marks.comma) || options.decimalMark === 'comma') return values;
  if (options.decimalMark === 'point') {
    throw damaged(thousands.line, `${quoted(thousands.text)} has a thousands separator`);
  }
  throw new OpenQuestion({
    reason: `In ${quoted(thousands.text)} on line ${thousands.line}, the comma may mark decimals or thousands.`,
    preview: previewOf(table),
    fields: [
      {
        option: 'decimalMark',
        label: 'Decimal mark',
        type: 'choice',
        choices: [
          { value: 'comma', label: 'Comma' },
          { value: 'point', label: 'Point' },
        ],
        default: 'comma',
      },
    ],
  });
}
