import { type ReactElement, useId } from 'react';
import { capitalise } from '../../shared/format';
import { NumberInput, type NumberInputProps } from './NumberInput';

export interface Labelled {
  readonly label: string;
  readonly unit?: string;
  readonly issue?: string;
  /** Columns of the three in a row of fields. */
  readonly span?: 2 | 3;
}

interface ControlProps {
  readonly id: string;
  readonly 'aria-invalid'?: boolean;
  readonly 'aria-describedby'?: string;
}

function Field(props: Labelled & { children(control: ControlProps): ReactElement }): ReactElement {
  const { label, unit, issue, span, children } = props;
  const id = useId();
  return (
    <div className={span ? `field span-${span}` : 'field'}>
      <label htmlFor={id}>{unit ? `${label} (${unit})` : label}</label>
      {children(issue ? { id, 'aria-invalid': true, 'aria-describedby': `${id}issue` } : { id })}
      {issue && (
        <span className="issue" id={`${id}issue`} role="alert">
          {capitalise(issue)}
        </span>
      )}
    </div>
  );
}

export type NumberFieldProps = Labelled &
  Pick<NumberInputProps, 'value' | 'onChange' | 'scale' | 'step' | 'placeholder'>;

export function NumberField({ label, unit, issue, span, ...input }: NumberFieldProps): ReactElement {
  return (
    <Field {...{ label, unit, issue, span }}>{(control) => <NumberInput {...control} {...input} unit={unit} />}</Field>
  );
}

export interface TextFieldProps extends Labelled {
  readonly value: string;
  onChange(value: string): void;
  readonly placeholder?: string;
  /** The id of a list of suggestions. */
  readonly list?: string;
  readonly rows?: number;
}

export function TextField({ value, onChange, placeholder, list, rows, ...labelled }: TextFieldProps): ReactElement {
  const shared = {
    value,
    placeholder,
    spellCheck: false,
    onChange: (event: { target: { value: string } }) => onChange(event.target.value),
  };
  return (
    <Field {...labelled}>
      {(control) =>
        rows ? <textarea rows={rows} {...control} {...shared} /> : <input list={list} {...control} {...shared} />
      }
    </Field>
  );
}

export type Choices<T> = readonly (readonly [value: T, label: string])[];

export const choicesOf = <T extends string>(labels: Readonly<Record<T, string>>): Choices<T> =>
  (Object.keys(labels) as T[]).map((value) => [value, labels[value]]);

export interface SelectProps<T> {
  readonly value: T;
  readonly choices: Choices<T>;
  onChange(value: T): void;
}

export function Select<T>(props: SelectProps<T> & Partial<ControlProps> & { 'aria-label'?: string }): ReactElement {
  const { value, choices, onChange, ...control } = props;
  const pick = (text: string): void => {
    const choice = choices.find(([candidate]) => String(candidate) === text);
    if (choice) onChange(choice[0]);
  };
  return (
    <select {...control} value={String(value)} onChange={(event) => pick(event.target.value)}>
      {choices.map(([choice, text]) => (
        <option key={String(choice)} value={String(choice)}>
          {text}
        </option>
      ))}
    </select>
  );
}

export function SelectField<T>({ value, choices, onChange, ...labelled }: SelectProps<T> & Labelled): ReactElement {
  return <Field {...labelled}>{(control) => <Select {...control} {...{ value, choices, onChange }} />}</Field>;
}

export function Segmented<T>({ label, value, choices, onChange }: SelectProps<T> & { label: string }): ReactElement {
  return (
    <fieldset className="segmented" aria-label={label}>
      {choices.map(([choice, text]) => (
        <button key={text} type="button" aria-pressed={choice === value} onClick={() => onChange(choice)}>
          {text}
        </button>
      ))}
    </fieldset>
  );
}

export function Toggle(props: { label: string; value: boolean; onChange(value: boolean): void }): ReactElement {
  return (
    <label className="toggle">
      <input type="checkbox" checked={props.value} onChange={(event) => props.onChange(event.target.checked)} />
      {props.label}
    </label>
  );
}
