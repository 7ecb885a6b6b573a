import { ArrowLeft, X } from 'lucide-react';
import { type MouseEvent, type ReactElement, useEffect, useRef, useState } from 'react';
import type { Manual } from '../../shared/manual';
import { toProblem } from '../../shared/problem';
import { Button, IconButton } from '../controls/blocks';
import { useActions, useApp } from '../store/context';
import { selectBenchKind } from '../store/plan-slice';
import { CONTENTS, linkTarget, type Topic, topicOf } from './topics';

function Pages({ manual, first, onClose }: { manual: Manual; first: Topic; onClose(): void }): ReactElement {
  const [visited, setVisited] = useState<readonly Topic[]>([first]);
  const topic = visited[visited.length - 1];
  const { title, html } = manual[topic.page] ?? manual[CONTENTS.page];
  const article = useRef<HTMLElement>(null);
  useEffect(() => {
    const heading = topic.anchor && article.current?.querySelector<HTMLElement>(`#${CSS.escape(topic.anchor)}`);
    article.current?.scrollTo(0, heading ? heading.offsetTop - 8 : 0);
    article.current?.focus();
  }, [topic]);
  const follow = (event: MouseEvent): void => {
    const href = event.target instanceof Element && event.target.closest('a')?.getAttribute('href');
    if (!href) return;
    event.preventDefault();
    setVisited([...visited, linkTarget(href, topic)]);
  };
  return (
    <aside className="help" aria-label="Help" onKeyDown={({ key }) => key === 'Escape' && onClose()}>
      <div className="row tight">
        <IconButton
          icon={ArrowLeft}
          label="Previous page"
          disabled={visited.length === 1}
          onClick={() => setVisited(visited.slice(0, -1))}
        />
        <Button className="quiet" onClick={() => setVisited([...visited, CONTENTS])}>
          Contents
        </Button>
        <strong className="clipped">{title}</strong>
        {topic.page === CONTENTS.page && (
          <Button className="quiet" onClick={() => setVisited([...visited, { page: 'notices' }])}>
            {manual.notices.title}
          </Button>
        )}
        <IconButton icon={X} label="Close help" onClick={onClose} />
      </div>
      {/* biome-ignore lint/a11y/useKeyWithClickEvents: Enter on a link is a click. */}
      <article
        ref={article}
        // biome-ignore lint/a11y/noNoninteractiveTabindex: It scrolls, so the keyboard must reach it.
        tabIndex={0}
        onClick={follow}
        onAuxClick={(event) => event.preventDefault()}
        // biome-ignore lint/security/noDangerouslySetInnerHtml: The build makes it from docs/.
        dangerouslySetInnerHTML={{ __html: html }}
      />
    </aside>
  );
}

/** The manual, over the plot. It follows the step, and leaves the step and RF off within reach. */
export function HelpPanel(): ReactElement | null {
  const { setView, report } = useActions();
  const open = useApp((state) => state.helpOpen);
  const step = useApp((state) => state.step);
  const kind = useApp(selectBenchKind);
  const [manual, setManual] = useState<Manual>();
  useEffect(() => {
    if (!open) return undefined;
    fetch('manual.json')
      .then((response) => response.json())
      .then(setManual, (error: unknown) => {
        setView({ helpOpen: false });
        report({
          problem: `The manual could not be opened: ${toProblem(error).problem}`,
          remedy: 'Install the app again.',
        });
      });
    const opener = document.activeElement;
    return () => void (opener instanceof HTMLElement && opener.focus());
  }, [open, setView, report]);
  if (!open || !manual) return null;
  const close = (): void => setView({ helpOpen: false });
  return <Pages key={`${kind} ${step}`} manual={manual} first={topicOf(manual, kind, step)} onClose={close} />;
}
