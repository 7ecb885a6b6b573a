import { type ComponentProps, type KeyboardEvent, type ReactElement, useState } from 'react';
import { numberText, parseNumber } from './number-text';

export interface NumberInputProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange' | 'step'> {
  readonly value: number | undefined;
  /** Undefined for a blank, NaN for text that is no number. */
  onChange(value: number | undefined, text: string): void;
  /** The displayed unit. Others of its kind may be typed: "5800 MHz" in a field of GHz. */
  readonly unit?: string;
  /** The value of one displayed unit: 1e9 shows hertz as GHz. */
  readonly scale?: number;
  /** What the arrow keys add, in displayed units. */
  readonly step?: number;
}

/** Reports every keystroke. The text stays as typed until the focus moves on, and longer if it is no number. */
export function NumberInput({ value, onChange, unit, scale = 1, step = 1, ...rest }: NumberInputProps): ReactElement {
  const [typed, setTyped] = useState<{ text: string; left?: boolean }>();
  const staysWrong = Number.isNaN(parseNumber(typed?.text ?? '', scale, unit)) && Number.isNaN(value);
  // "26 m" is on the way to "26 mm", and theory would be drawn for an array a thousand times as long.
  const isHalfTyped = (text: string): boolean => (unit === 'mm' || unit === 'λ') && /\d\s*m$/i.test(text);
  const enter = (text: string): void => {
    setTyped({ text });
    if (!isHalfTyped(text)) onChange(parseNumber(text, scale, unit), text);
  };
  const leave = (): void => {
    if (typed && !typed.left && isHalfTyped(typed.text)) onChange(parseNumber(typed.text, scale, unit), typed.text);
    setTyped(typed && { ...typed, left: true });
  };
  const nudge = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') leave();
    if (event.key !== 'ArrowUp' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const shown = Number(numberText(value, scale));
    enter(numberText(Number((shown + (event.key === 'ArrowUp' ? step : -step)).toFixed(10))));
  };
  return (
    <input
      autoComplete="off"
      spellCheck={false}
      value={typed && (!typed.left || staysWrong) ? typed.text : numberText(value, scale)}
      onChange={(event) => enter(event.target.value)}
      onKeyDown={nudge}
      onBlur={leave}
      {...rest}
    />
  );
}
