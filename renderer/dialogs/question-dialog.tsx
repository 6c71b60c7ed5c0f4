import type { JSX } from 'preact';
import { useRef } from 'preact/hooks';
import type { PendingQuestion } from '../../shared/app/contract';
import { request } from '../bridge';
import { Dialog } from './dialog';

export function QuestionDialog({ question }: { question: PendingQuestion }): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  const { id, title, text, answers } = question;
  const answer = (value: string | null): Promise<void> => request('answer', id, value);
  return (
    <Dialog title={title} onClose={() => answer(null)}>
      <form
        onSubmit={(event) => {
          event.preventDefault();
          void answer(input.current?.value ?? null);
        }}
      >
        <p class="keeps-lines">{text}</p>
        {answers === 'text' && <input ref={input} class="whole" aria-label={title} />}
        {answers === 'secret' && <input ref={input} class="whole" aria-label={title} type="password" />}
        <div class="buttons">
          <button type="button" onClick={() => answer(null)}>
            Cancel
          </button>
          {typeof answers === 'string' ? (
            <button type="submit" class="primary">
              OK
            </button>
          ) : (
            answers.map((choice) => (
              <button key={choice} type="button" onClick={() => answer(choice)}>
                {choice}
              </button>
            ))
          )}
        </div>
      </form>
    </Dialog>
  );
}
