import type { AnyAuthMethod, KeyboardInteractiveAuthMethod, ParsedKey } from 'ssh2';
import { Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import type { Ask, Question } from '../../shared/link/capture-status';
import type { Session } from '../../shared/link/session';
import { heldFor } from '../settings/unstored';
import { agents } from './agents';
import type { KeyFile, Opened } from './key-file';

const TRIES = 3;

/** The ways to log in, one after another: key file, agent, locked key file, the server's own questions, password. */
export class Credentials {
  /** What the server takes by now. */
  methods: string[] = [];
  /** The password from the command line. It is tried once, and then nothing is asked. */
  private given: string | undefined;
  private givenWasSent = false;
  /** As in PuTTY, a key that cannot be used leaves the other ways open. */
  private keyFault: string | undefined;
  private questionsAsked = 0;

  constructor(
    private readonly session: Session,
    private readonly username: string,
    private readonly keyFile: KeyFile,
    private readonly ask: Ask,
  ) {
    this.given = heldFor(session).password;
    this.keyFault = keyFile.fault;
  }

  get refusal(): Refusal {
    const advice = this.keyFault || 'Check the user, and the password or key.';
    return new Refusal(
      `${this.session.host} did not let ${this.username} log in. ${advice} It takes: ${printable(this.methods.join(', '))}.`,
    );
  }

  /** `giveUp` is for a user who declines one of the server's questions. */
  async *attempts(giveUp: () => void): AsyncGenerator<AnyAuthMethod> {
    const { session, username, keyFile } = this;
    const offered = (method: string): boolean => this.methods.includes(method);
    yield { type: 'none', username };
    if (keyFile.key && offered('publickey')) yield { type: 'publickey', username, key: keyFile.key };
    // The agent often holds the very key that the session names, and then nobody need type its passphrase.
    for (const agent of session.useAgent ? agents() : []) {
      if (offered('publickey')) yield { type: 'agent', username, agent };
    }
    const key = keyFile.unlock && offered('publickey') && (await this.unlock(keyFile.unlock));
    if (key) yield { type: 'publickey', username, key };

    const prompt = this.prompter(giveUp);
    const mayTry = (method: string, tries: number): boolean =>
      tries < TRIES && offered(method) && !this.givenWasSent;
    // A server that asked nothing will ask nothing the next time either.
    for (let tries = 0; mayTry('keyboard-interactive', tries) && this.questionsAsked >= tries; tries++) {
      yield { type: 'keyboard-interactive', username, prompt };
    }
    for (let tries = 0; mayTry('password', tries); tries++) {
      const text = `${tries ? 'That was refused. ' : ''}Password for ${username}@${session.host}:`;
      const password =
        this.takeGiven() ?? (await this.askWithReason({ title: 'Password', text, answers: 'secret' }));
      if (password === null) return;
      yield { type: 'password', username, password };
    }
  }

  private takeGiven(): string | undefined {
    const { given } = this;
    this.givenWasSent ||= given !== undefined;
    this.given = undefined;
    return given;
  }

  private async unlock(open: (passphrase: string) => Promise<Opened | null>): Promise<ParsedKey | undefined> {
    const path = this.session.keyFile;
    // Scripts for older releases of PuTTY give the passphrase with -pw. One that fits is no server's business.
    let opened = this.given === undefined ? null : await open(this.given);
    if (opened) this.given = undefined;
    let wasTried = this.given !== undefined;
    for (let tries = 0; !opened && tries < TRIES; tries++) {
      const text = `${tries ? 'That was wrong. ' : ''}Passphrase for ${path}:`;
      const passphrase = await this.ask({ title: 'Passphrase', text, answers: 'secret' });
      if (passphrase === null) break;
      [opened, wasTried] = [await open(passphrase), true];
    }
    if (opened) this.keyFault = opened.fault;
    else if (wasTried) this.keyFault = `Wrong passphrase for the key ${path}.`;
    else
      this.keyFault = `The key ${path} needs its passphrase. Type it when asked, give it with -pwfile, or use an agent.`;
    return opened?.key;
  }

  /** A user who named a key should know why they are asked for a password. */
  private askWithReason(question: Question): Promise<string | null> {
    return this.ask({ ...question, text: [this.keyFault, question.text].filter(Boolean).join('\n') });
  }

  private prompter(giveUp: () => void): KeyboardInteractiveAuthMethod['prompt'] {
    return async (_name, instructions, _language, prompts, finish) => {
      const answers: string[] = [];
      this.questionsAsked += prompts.length;
      for (const { prompt: words, echo } of prompts) {
        const [title, text] = [`${this.session.host} asks`, printable(`${instructions} ${words}`.trim())];
        const given = prompts.length === 1 && !echo ? this.takeGiven() : undefined;
        const answer =
          given ?? (await this.askWithReason({ title, text, answers: echo ? 'text' : 'secret' }));
        if (answer === null) return giveUp();
        answers.push(answer);
      }
      finish(answers);
    };
  }
}
