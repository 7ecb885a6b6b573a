import type { ImportOutcome, ImportQuestion } from '../../shared/patterns/import-options';
import type { Imported } from '../../shared/patterns/imported';
import { LabError } from '../../shared/problem';

/** How to answer a question on the command line. */
export function optionsRemedy(question: ImportQuestion): string {
  const fields = question.fields.map((field) => {
    if (field.type !== 'choice') return field.option;
    const numbered = typeof field.default === 'number';
    const choices = field.choices.slice(0, 12).map(({ value, label }) => (numbered ? `${value} = ${label}` : value));
    return `${field.option} (${choices.join(', ')})`;
  });
  // Not `defaultAnswers`, whose schema takes longer to load than most files take to read.
  const answers = Object.fromEntries(question.fields.map((field) => [field.option, field.default]));
  return `Answer with --options '${JSON.stringify(answers)}', changing what differs: ${fields.join('; ')}.`;
}

/** For callers that cannot ask: a refusal or an open question is an error that names the file. */
export function itemsOrThrow(outcome: ImportOutcome, remedyFor: (question: ImportQuestion) => string): Imported[] {
  if (outcome.status === 'imported') return outcome.items;
  if (outcome.status === 'refused') throw new LabError(outcome.problem.problem, outcome.problem.remedy);
  throw new LabError(`${outcome.fileName} is ambiguous. ${outcome.question.reason}`, remedyFor(outcome.question));
}
