import type { ReactElement, ReactNode } from 'react';
import {
  type Choices,
  type Labelled,
  NumberField,
  type NumberFieldProps,
  SelectField,
  TextField,
  type TextFieldProps,
} from '../controls/fields';
import { NumberInput } from '../controls/NumberInput';
import { useActions, useApp } from '../store/context';
import { selectBenchDraft, selectDraft, selectIssues } from '../store/plan-slice';
import { selectBusy } from '../store/shell-slice';
import { type PlanField, valueAt } from './field-paths';

interface Binding<T> {
  readonly value: T | undefined;
  readonly issue?: string;
  onChange(value: T | undefined): void;
}

export function usePlanField<T>(field: string): Binding<T> {
  const { setField } = useActions();
  return {
    value: useApp(
      (state) => valueAt({ ...selectDraft(state), bench: selectBenchDraft(state) }, field) as T | undefined,
    ),
    issue: useApp((state) => selectIssues(state).find((issue) => issue.field === field)?.message),
    onChange: (value) => setField(field, value),
  };
}

type PlanNumberProps = Omit<NumberFieldProps, 'value' | 'onChange'> & { readonly field: PlanField<number> };

/** A field with a placeholder, which says what a blank means, may be left blank. In any other a blank is an error. */
export function PlanNumber({ field, ...rest }: PlanNumberProps): ReactElement {
  const binding = usePlanField<number>(field);
  const blank = rest.placeholder === undefined ? Number.NaN : undefined;
  return <NumberField {...binding} {...rest} onChange={(value) => binding.onChange(value ?? blank)} />;
}

interface PlanCellProps extends Pick<PlanNumberProps, 'field' | 'label' | 'unit' | 'scale' | 'step'> {
  /** For a list that the plan does not have yet: what it implies, and how to make it. */
  readonly absent?: { readonly value: number; create(): void };
}

/** A number in a table, whose heading is its visible label. */
export function PlanCell({ field, label, absent, ...rest }: PlanCellProps): ReactElement {
  const { value, issue, onChange } = usePlanField<number>(field);
  const change = (entered: number | undefined): void => {
    if (value === undefined) absent?.create();
    onChange(entered ?? Number.NaN);
  };
  const marks = { 'aria-label': label, 'aria-invalid': issue !== undefined, title: issue };
  return <NumberInput value={value ?? absent?.value} onChange={change} {...marks} {...rest} />;
}

type PlanTextProps = Omit<TextFieldProps, 'value' | 'onChange'> & {
  readonly field: PlanField<string>;
  readonly required?: boolean;
};

export function PlanText({ field, required, ...rest }: PlanTextProps): ReactElement {
  const { value = '', issue, onChange } = usePlanField<string>(field);
  const change = (text: string): void => onChange(text === '' && !required ? undefined : text);
  const marked = useApp(({ showBlankIssues }) => showBlankIssues) || value !== '';
  return <TextField value={value} issue={marked ? issue : undefined} onChange={change} {...rest} />;
}

export function PlanSelect<T extends string | number>(
  props: Labelled & { readonly field: PlanField<string | number>; readonly choices: Choices<T | undefined> },
): ReactElement {
  const { field, ...rest } = props;
  return <SelectField {...usePlanField<T>(field)} {...rest} />;
}

/** The plan holds still while the bench is working to it. */
export function PlanForm({ children }: { children: ReactNode }): ReactElement {
  return (
    <fieldset className="stack plan-form" onBlur={useActions().endTyping} disabled={useApp(selectBusy)}>
      {children}
    </fieldset>
  );
}
