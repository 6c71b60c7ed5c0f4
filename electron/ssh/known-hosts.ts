import { createHash, createHmac } from 'node:crypto';
import { appendFile, readFile } from 'node:fs/promises';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { Refusal } from '../../shared/common/errors';
import { printable } from '../../shared/common/text';
import { parseHost, portOf } from '../../shared/link/address';
import type { Ask } from '../../shared/link/capture-status';
import type { Destination } from '../../shared/link/forward-spec';
import type { Session } from '../../shared/link/session';
import { makeFolder } from '../files/disk';
import { inBackground } from '../files/disk-work';
import { configFolder } from '../settings/places';
import { type KnownKey, puttyHostKeys } from './putty-host-keys';

const [REMEMBER, ONCE] = ['Trust and remember', 'Connect once'];

/** Keys accepted here go into our own file, in OpenSSH's format. OpenSSH's and PuTTY's are only read. */
function ownFile(): string {
  return join(configFolder(), 'known_hosts');
}

/** The host and port that the session's key is filed under. */
function ownerOf(session: Session): Destination {
  const owner = session.hostKeyName ? { ...session, port: 0, ...parseHost(session.hostKeyName) } : session;
  return { host: owner.host.toLowerCase(), port: portOf(owner) };
}

function nameOf(session: Session): string {
  const { host, port } = ownerOf(session);
  return port === 22 ? host : `[${host}]:${port}`;
}

function matchesHost(patterns: string, name: string): boolean {
  const [, version, salt, hash] = patterns.split('|');
  if (version === '1')
    return (
      createHmac('sha1', Buffer.from(salt ?? '', 'base64'))
        .update(name)
        .digest('base64') === hash
    );
  const matching = patterns.split(',').filter((pattern) => {
    const source = pattern
      .replace(/^!/, '')
      .replace(/[^\w*?]/g, '\\$&')
      .replaceAll('*', '.*')
      .replaceAll('?', '.');
    return new RegExp(`^${source}$`, 'i').test(name);
  });
  return matching.length > 0 && !matching.some((pattern) => pattern.startsWith('!'));
}

export async function knownKeys(session: Session): Promise<KnownKey[]> {
  const files = [ownFile(), join(homedir(), '.ssh', 'known_hosts'), '/etc/ssh/ssh_known_hosts'];
  const texts = await Promise.all(files.map((path) => readFile(path, 'utf8').catch(() => '')));
  const listed = files.flatMap((path, fileIndex) =>
    texts[fileIndex].split('\n').flatMap((line, index) => {
      const [, marker, hosts, type, key] = /^\s*(?:@(\S+)\s+)?([^#\s]\S*)\s+(\S+)\s+(\S+)/.exec(line) ?? [];
      if (!key || marker === 'cert-authority' || !matchesHost(hosts, nameOf(session))) return [];
      return {
        type,
        key: Buffer.from(key, 'base64'),
        revoked: marker === 'revoked',
        where: `line ${index + 1} of ${path}`,
      };
    }),
  );
  return [...listed, ...(await inBackground(puttyHostKeys(ownerOf(session))))];
}

function fingerprintOf(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** `-hostkey` takes a SHA256 or MD5 fingerprint, or the whole key, with or without the words around it. */
function isPinned(key: Buffer, pins: string): boolean {
  const md5 = createHash('md5')
    .update(key)
    .digest('hex')
    .replace(/..(?!$)/g, '$&:');
  return pins
    .split(/[\s,]+/)
    .some(
      (pin) =>
        pin === fingerprintOf(key) ||
        pin === key.toString('base64') ||
        pin.replace(/^MD5:/, '').toLowerCase() === md5,
    );
}

/** Throws unless the key is known, pinned, welcome, or accepted by the user now. */
export async function verifyHostKey(
  key: Buffer,
  session: Session,
  known: KnownKey[],
  welcomeKeys: string,
  ask: Ask,
): Promise<void> {
  const type = printable(key.subarray(4, 4 + key.readUInt32BE(0)).toString(), 40).replaceAll(' ', '');
  const shown = `${type} ${fingerprintOf(key)}`;
  const name = nameOf(session);
  const revoked = known.find((entry) => entry.revoked && entry.key.equals(key));
  if (revoked) throw new Refusal(`The host key of ${name} is revoked on ${revoked.where}.`);
  if (session.hostKeys) {
    if (isPinned(key, session.hostKeys)) return;
    throw new Refusal(`The host key of ${name} is not the one that was given. It offers ${shown}.`);
  }
  const trusted = known.filter((entry) => !entry.revoked);
  if (trusted.some((entry) => entry.key.equals(key)) || isPinned(key, welcomeKeys)) return;
  if (trusted.length > 0) {
    throw new Refusal(
      `The host key of ${name} has changed, to ${shown}. Someone may be listening in, so nothing was sent. ` +
        `If you know that the host was set up anew, remove ${trusted[0].where}.`,
    );
  }
  const text = `${name} is not known yet. Its key is\n${shown}\nCheck that against the host itself before you trust it.`;
  const answer = await ask({
    title: 'Unknown host key',
    text,
    answers: [ONCE, REMEMBER],
    piped: { y: REMEMBER, n: ONCE },
  });
  if (answer !== ONCE && answer !== REMEMBER) {
    throw new Refusal(
      `The host key of ${name} is unknown and was not accepted. If it is right, add -hostkey ${fingerprintOf(key)}`,
    );
  }
  if (answer === ONCE) return;
  await inBackground(makeFolder(configFolder()));
  await appendFile(ownFile(), `${name} ${type} ${key.toString('base64')}\n`);
}
