import { signal } from '@preact/signals';
import { ChartSpline } from 'lucide-preact';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { INSIDE, type Manual } from '../../shared/app/manual';
import { request } from '../bridge';
import { Button } from '../controls/buttons';
import { openExample } from '../state/example';
import { closeDialog, helpPlace, showHelp } from '../state/view';
import { Dialog } from './dialog';
import { KeyList } from './key-list';

const manual = signal<Manual | null>(null);

/** No link is left to the page, whose address must not change. */
function follow(event: MouseEvent): void {
  const address = (event.target as Element).closest('a')?.getAttribute('href');
  if (!address) return;
  event.preventDefault();
  if (address.startsWith(INSIDE)) showHelp(address.slice(INSIDE.length));
  else void request('openOutsideLink', address);
}

export function HelpDialog(): JSX.Element {
  const article = useRef<HTMLElement>(null);
  const place = helpPlace.value;
  const [current] = place.target.split('/');
  const pages = manual.value?.pages ?? [];
  const html = pages.find(({ name }) => name === current)?.html;
  useLayoutEffect(() => {
    if (!manual.peek()) void request('manual').then((loaded) => (manual.value = loaded));
    const dialog = article.current?.closest('dialog');
    dialog?.addEventListener('click', follow);
  }, []);
  useLayoutEffect(() => {
    article.current?.scrollTo(0, 0);
    document.getElementById(place.target)?.scrollIntoView();
    // So that the arrow keys scroll it.
    article.current?.focus({ preventScroll: true });
  }, [place, html]);
  return (
    <Dialog title="Help" onClose={closeDialog}>
      <div class="help">
        <nav aria-label="Pages of the manual">
          {[...pages.slice(0, 2), { name: 'keys', title: 'Keys' }, ...pages.slice(2)].map(
            ({ name, title }) => (
              <a key={name} href={INSIDE + name} aria-current={name === current ? 'page' : undefined}>
                {title}
              </a>
            ),
          )}
        </nav>
        {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must take the keyboard */}
        <article ref={article} tabIndex={0} aria-label="The page">
          {current === 'keys' ? <KeyList /> : <div dangerouslySetInnerHTML={{ __html: html ?? '' }} />}
        </article>
      </div>
      <div class="buttons">
        <Button label="Open an example run" icon={ChartSpline} onClick={openExample} />
        <span class="grow" />
        <Button label="Close" onClick={closeDialog} />
      </div>
    </Dialog>
  );
}
