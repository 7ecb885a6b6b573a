import type { ReactElement } from 'react';
import { Button } from '../controls/blocks';
import { useActions, useApp } from '../store/context';

export function Messages(): ReactElement[] {
  const { dismiss } = useActions();
  return useApp((state) => state.messages).map((message) => {
    const { tone, text, detail, action } = message;
    const act = (): unknown => {
      dismiss({ ...message, onDismiss: undefined });
      return action?.run();
    };
    return (
      <div key={text} className={`note ${tone} row tight`} role={tone === 'bad' ? 'alert' : 'status'}>
        <p className="grow">
          <strong>{text}</strong> {detail}
        </p>
        {action && <Button onClick={act}>{action.label}</Button>}
        <Button look="quiet" aria-label="Dismiss" onClick={() => dismiss(message)}>
          ×
        </Button>
      </div>
    );
  });
}
