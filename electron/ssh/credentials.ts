import { readFile } from 'node:fs/promises';
import { type AnyAuthMethod, type KeyboardInteractiveAuthMethod, type ParsedKey, utils } from 'ssh2';
import { Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Ask } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { describeFault } from '../files/fault';
import { agents } from './agents';

const TRIES = 3;

function conversionAdvice(path: string, text: string): string {
  const quoted = (name: string): string => `"${name}"`;
  if (text.startsWith('PuTTY-User-Key-File')) {
    const target = `${path.replace(/\.ppk$/i, '')}.openssh`;
    return `Convert it with: puttygen ${quoted(path)} -O private-openssh -o ${quoted(target)}`;
  }
  if (text.includes('PRIVATE KEY')) return `Convert it in place with: ssh-keygen -p -f ${quoted(path)}`;
  return 'Give the private key, not the .pub file.';
}

export async function loadKey(path: string, ask: Ask): Promise<ParsedKey> {
  let text: string;
  try {
    text = await readFile(path, 'utf8');
  } catch (error) {
    throw new Refusal(`Cannot read the key ${path}: ${describeFault(error)}.`);
  }
  let key = utils.parseKey(text);
  const isLocked = key instanceof Error && /passphrase/i.test(key.message);
  for (let tries = 0; isLocked && key instanceof Error; tries++) {
    const passphrase =
      tries < TRIES
        ? await ask({ title: 'Passphrase', text: `Passphrase for ${path}:`, answers: 'secret' })
        : null;
    if (passphrase === null)
      throw new Refusal(`The key ${path} needs its passphrase. Type it when asked, or use an agent.`);
    key = utils.parseKey(text, passphrase);
  }
  if (key instanceof Error || !key?.isPrivateKey()) {
    throw new Refusal(`The key ${path} is in a format that cannot be read. ${conversionAdvice(path, text)}`);
  }
  return key;
}

/**
 * The ways to log in, one after another: key file, agent, the server's own questions, password.
 * `offered` tells what the server takes by now. A password lives only in the attempt that uses it.
 */
export async function* loginAttempts(
  session: Session,
  username: string,
  key: ParsedKey | null,
  ask: Ask,
  offered: (method: string) => boolean,
  giveUp: () => void,
): AsyncGenerator<AnyAuthMethod> {
  yield { type: 'none', username };
  if (key && offered('publickey')) yield { type: 'publickey', username, key };
  for (const agent of session.useAgent ? agents() : []) {
    if (offered('publickey')) yield { type: 'agent', username, agent };
  }

  let asked = 0;
  const prompt: KeyboardInteractiveAuthMethod['prompt'] = async (
    _name,
    instructions,
    _language,
    prompts,
    finish,
  ) => {
    const answers: string[] = [];
    asked += prompts.length;
    for (const { prompt: words, echo } of prompts) {
      const text = printable(`${instructions} ${words}`.trim());
      const answer = await ask({ title: `${session.host} asks`, text, answers: echo ? 'text' : 'secret' });
      if (answer === null) return giveUp();
      answers.push(answer);
    }
    finish(answers);
  };
  // A server that asked nothing will ask nothing the next time either.
  for (let tries = 0; tries < TRIES && asked >= tries && offered('keyboard-interactive'); tries++) {
    yield { type: 'keyboard-interactive', username, prompt };
  }
  for (let tries = 0; tries < TRIES && offered('password'); tries++) {
    const text = `${tries ? 'That was refused. ' : ''}Password for ${username}@${session.host}:`;
    const password = await ask({ title: 'Password', text, answers: 'secret' });
    if (password === null) return;
    yield { type: 'password', username, password };
  }
}
