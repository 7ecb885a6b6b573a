import { type ComponentProps, type KeyboardEvent, type ReactElement, useState } from 'react';
import { numberText, parseNumber } from './number-text';

export interface NumberInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'step'> {
  readonly value: number | undefined;
  /** Undefined for a blank, NaN for text that is no number. */
  onChange(value: number | undefined): void;
  /** The value of one displayed unit: 1e9 shows hertz as GHz. */
  readonly scale?: number;
  /** What the arrow keys add, in displayed units. */
  readonly step?: number;
}

/** Reports every keystroke, and leaves the text as typed until the focus moves on. */
export function NumberInput({ value, onChange, scale = 1, step = 1, ...rest }: NumberInputProps): ReactElement {
  const [typed, setTyped] = useState<string>();
  const enter = (text: string): void => {
    setTyped(text);
    onChange(parseNumber(text, scale));
  };
  const nudge = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const shown = Number(numberText(value, scale));
    enter(numberText(Number((shown + (event.key === 'ArrowUp' ? step : -step)).toFixed(10))));
  };
  return (
    <input
      inputMode="decimal"
      autoComplete="off"
      value={typed ?? numberText(value, scale)}
      onChange={(event) => enter(event.target.value)}
      onKeyDown={nudge}
      onBlur={() => setTyped(undefined)}
      {...rest}
    />
  );
}
