import type { JSX } from 'preact';
import { messageOf } from '../../shared/common/errors';
import { parseHost } from '../../shared/link/address';
import { parseEnvironment } from '../../shared/link/environment';
import type { Session } from '../../shared/link/session';
import { request } from '../bridge';
import { Check, Choice, TextField } from '../controls/fields';
import { session } from '../state/app';

const PROXIES = { none: 'none', ssh: 'SSH jump host', socks5: 'SOCKS 5', socks4: 'SOCKS 4', http: 'HTTP' };

function bound<Key extends keyof Session>(
  key: Key,
): { value: Session[Key]; onChange(value: Session[Key]): unknown } {
  return { value: session.value[key], onChange: (value) => request('changeSession', { [key]: value }) };
}

function faultIn(read: (text: string) => unknown): (text: string) => string {
  return (text) => {
    try {
      if (text) read(text);
      return '';
    } catch (error) {
      return messageOf(error);
    }
  };
}

/** Whatever is typed here is saved, so a password must not be. */
function checkProxy(text: string): void {
  if (/:[^,]*@/.test(text)) throw new Error('Leave the password out. It is asked for, and never saved.');
  if (session.peek().proxyKind !== 'ssh') parseHost(text);
}

function ProxyFields(): JSX.Element {
  const { proxyKind } = session.value;
  const isJump = proxyKind === 'ssh';
  const options =
    proxyKind === 'command' ? { ...PROXIES, command: 'the command given with -proxycmd' } : PROXIES;
  return (
    <>
      <Choice label="Proxy" options={options} {...bound('proxyKind')} />
      {proxyKind !== 'none' && proxyKind !== 'command' && (
        <TextField
          label={isJump ? 'Jump host' : 'Proxy address'}
          placeholder={isJump ? 'user@host:22, or a saved session' : 'host:port, or user@host:port'}
          check={faultIn(checkProxy)}
          {...bound('proxyAddress')}
        />
      )}
      {proxyKind !== 'none' && (
        <TextField label="Not for these hosts" placeholder="*.lab, 10.*" {...bound('proxyExcept')} />
      )}
    </>
  );
}

/** How the session in use reaches its host, and what it takes along. */
export function SessionRoute(): JSX.Element {
  return (
    <div class="form">
      <ProxyFields />
      <TextField label="Terminal type" placeholder="an xterm" {...bound('terminalType')} />
      <TextField
        label="Environment variables"
        placeholder='LANG=C NAME="two words"'
        check={faultIn(parseEnvironment)}
        {...bound('environment')}
      />
      <Choice
        label="Terminal on the server"
        options={{ auto: 'for a shell, not for a command', always: 'always', never: 'never' }}
        {...bound('remoteTerminal')}
      />
      <Check
        label="Forward the SSH agent: the server can use your keys meanwhile"
        {...bound('forwardAgent')}
      />
      <Check label="Forward X11: the server can see and use your display" {...bound('forwardX11')} />
      {session.value.forwardX11 && (
        <TextField label="X display" placeholder="as DISPLAY says" {...bound('x11Display')} />
      )}
      <p class="remark">These belong to the settings in use, from the next Connect on.</p>
    </div>
  );
}
