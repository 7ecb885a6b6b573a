import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactElement, ReactNode } from 'react';
import type { Problem } from '../../shared/problem';

export type Tone = 'info' | 'good' | 'warn' | 'bad';

type ButtonProps = Omit<ComponentProps<'button'>, 'onClick'> & {
  readonly look?: 'primary' | 'quiet';
  onClick(): unknown;
};

export function Button({ look, onClick, ...rest }: ButtonProps): ReactElement {
  return <button type="button" className={look} onClick={() => onClick()} {...rest} />;
}

export function IconButton({
  icon: Icon,
  label,
  ...rest
}: ButtonProps & { icon: LucideIcon; label: string }): ReactElement {
  return (
    <Button className="quiet icon" aria-label={label} title={label} {...rest}>
      <Icon size={16} aria-hidden="true" />
    </Button>
  );
}

export function Group({ title, children }: { title: string; children: ReactNode }): ReactElement {
  return (
    <section className="group stack" aria-label={title}>
      <h2>{title}</h2>
      {children}
    </section>
  );
}

export function Note({ tone = 'info', children }: { tone?: Tone; children: ReactNode }): ReactElement {
  return <div className={`note ${tone}`}>{children}</div>;
}

export function ProblemNote({ problem, remedy }: Problem): ReactElement {
  return (
    <Note tone="bad">
      <strong>{problem}</strong> {remedy}
    </Note>
  );
}

export function Notes({ tone, texts }: { tone?: Tone; texts: readonly string[] }): ReactElement[] {
  return [...new Set(texts)].map((text) => (
    <Note key={text} tone={tone}>
      {text}
    </Note>
  ));
}

export function Badge({ tone, children }: { tone: Tone; children: ReactNode }): ReactElement {
  return <span className={`badge ${tone}`}>{children}</span>;
}

export function Facts({ rows }: { rows: readonly { label: string; value: string }[] }): ReactElement {
  return (
    <dl className="facts">
      {rows.map(({ label, value }) => (
        <div key={`${label} ${value}`}>
          <dt>{label}</dt>
          <dd>{value}</dd>
        </div>
      ))}
    </dl>
  );
}

const VERDICTS = { pass: ['good', 'Pass'], warn: ['warn', 'Warning'], fail: ['bad', 'Fail'] } as const;

export interface Verdict {
  readonly verdict: keyof typeof VERDICTS;
  readonly title: string;
  readonly detail: string;
  readonly remedy?: string;
}

export function Verdicts({ items }: { items: readonly Verdict[] }): ReactElement {
  return (
    <ul className="verdicts">
      {items.map(({ verdict, title, detail, remedy }) => (
        <li key={`${title} ${detail}`}>
          <Badge tone={VERDICTS[verdict][0]}>{VERDICTS[verdict][1]}</Badge>
          <p>
            <strong>{title}.</strong> <span className="muted">{detail}</span> {remedy}
          </p>
        </li>
      ))}
    </ul>
  );
}

/** A region that scrolls, which the keyboard must be able to reach. */
export function Scroller({ label, ...rest }: ComponentProps<'section'> & { label: string }): ReactElement {
  // biome-ignore lint/a11y/noNoninteractiveTabindex: without focus, the arrow keys cannot scroll it.
  return <section aria-label={label} tabIndex={0} {...rest} />;
}

export function Drawing(props: { label: string; height: number; children: ReactNode }): ReactElement {
  return (
    <svg className="drawing" viewBox={`0 0 440 ${props.height}`} role="img" aria-label={props.label}>
      {props.children}
    </svg>
  );
}
