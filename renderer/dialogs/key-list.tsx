import type { JSX } from 'preact';
import { keyNames, shortcuts } from '../../shared/app/shortcuts';
import { GO_KEY, STOP_KEY } from '../../shared/common/course';

const isMac = navigator.platform.startsWith('Mac');

/** These belong to no menu. */
const MOTOR_KEYS = [
  { group: 'Motors', accelerator: GO_KEY, does: 'Go, typed in the terminal' },
  { group: 'Motors', accelerator: STOP_KEY, does: 'Stop, except in a text field' },
  { group: 'Motors', accelerator: 'Esc', does: 'Stop, from anywhere' },
];

export function KeyList(): JSX.Element {
  const all = [...MOTOR_KEYS, ...shortcuts(isMac)];
  return (
    <>
      <h3>Keys</h3>
      <p>
        In the terminal, Ctrl and a letter goes to the board{isMac ? '' : ', so most shortcuts add Shift'}.
      </p>
      <div class="key-list">
        {[...new Set(all.map(({ group }) => group))].map((title) => (
          <div key={title}>
            <h4>{title}</h4>
            <dl>
              {all
                .filter(({ group }) => group === title)
                .map(({ does, accelerator }) => (
                  <div key={does}>
                    <dt>{does}</dt>
                    <dd>
                      {keyNames(accelerator, isMac).map((key) => (
                        <kbd key={key}>{key}</kbd>
                      ))}
                    </dd>
                  </div>
                ))}
            </dl>
          </div>
        ))}
      </div>
    </>
  );
}
