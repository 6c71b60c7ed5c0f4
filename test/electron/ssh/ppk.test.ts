import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { readKeyFile } from '../../../electron/ssh/key-file';
import { scratch } from '../../support/scratch';
import { asPpk, makeKey } from '../../support/servers';
import { sharedSshd } from '../../support/ssh-links';

const { sshd, open, expectLogin } = sharedSshd();
const PHRASE = 'très secret';
const locking = (encoding = 'utf8') => [
  '-P',
  '--new-passphrase',
  join(scratch({ p: Buffer.from(PHRASE, encoding) }), 'p'),
];
const quick = (kdf) => ['--ppk-param', `kdf=${kdf},memory=256,passes=2,parallelism=2`];

it.each([
  ['rsa', '1024', 'argon2d'],
  ['ecdsa', '256', 'argon2i'],
  ['ecdsa', '384', 'argon2id'],
  ['ecdsa', '521', 'argon2d'],
  ['ed25519', '255', 'argon2id'],
])(
  "logs in with PuTTYgen's %s key of %s bits, and reads it in both versions, plain and under %s",
  async (type, bits, kdf) => {
    const key = { path: join(scratch(), 'made.ppk') };
    execFileSync('puttygen', [
      '-q',
      '-t',
      type,
      '-b',
      bits,
      '-o',
      key.path,
      '--new-passphrase',
      '/dev/null',
      '--random-device',
      '/dev/urandom',
    ]);
    const publicKey = execFileSync('puttygen', ['-L', key.path], { encoding: 'utf8' }).trim();
    sshd.authorize({ publicKey });
    await expectLogin({ keyFile: asPpk(key, ...locking(), ...quick(kdf)) }, [PHRASE]);

    const old = ['--ppk-param', 'version=2'];
    for (const path of [key.path, asPpk(key, '-C', 'é', ...old), asPpk(key, ...locking('latin1'), ...old)]) {
      const file = await readKeyFile(path);
      const read = (file.key ? file : await file.unlock(PHRASE)).key;
      expect(publicKey).toContain(read.getPublicSSH().toString('base64'));
      expect(read.verify('text', read.sign('text'))).toBe(true);
    }
  },
);

it('tells a wrong passphrase from a damaged file, and names a kind of key that it lacks', async () => {
  const keyFile = asPpk(sshd.userKey, ...locking(), ...quick('argon2id'));
  const asked = [];
  await expect(open({ keyFile }, ['wrong', ''], asked)).rejects.toThrow(
    /Wrong passphrase for the key .*my key.ppk/,
  );
  expect(asked[1].text).toMatch(/^That was wrong/);
  const text = readFileSync(keyFile, 'utf8');
  const faultWith = async (from, to) => {
    writeFileSync(keyFile, text.replace(from, to));
    const file = await readKeyFile(keyFile);
    return file.fault ?? (await file.unlock(PHRASE)).fault;
  };
  expect(await faultWith(/\n/g, '\r\n')).toBe(undefined);
  expect(await faultWith('Comment: ', 'Comment: x')).toMatch(/is damaged.*MAC/);
  expect(await faultWith(/Private-MAC.*/, '')).toMatch(/is damaged.*Private-MAC/);
  expect(await faultWith('Memory: 256', 'Memory: 99999999')).toMatch(/too much/);
  expect(await faultWith('ssh-ed25519', 'ssh-ed448')).toMatch(/ssh-ed448, which is not available/);
  expect(await faultWith('File-3', 'File-4')).toMatch(/version 4/);
});

it('gives the right key or a reason, wherever a byte of the file is changed', async () => {
  const key = makeKey();
  const path = asPpk(key);
  const whole = readFileSync(path);
  const property = fc.asyncProperty(fc.nat(whole.length - 1), fc.nat(255), async (at, byte) => {
    writeFileSync(path, whole.with(at, byte));
    const { key: read, fault } = await readKeyFile(path);
    if (read) expect(key.publicKey).toContain(read.getPublicSSH().toString('base64'));
    else expect(fault).toMatch(/is (damaged|of the type|a \.ppk of version|in a format)/);
  });
  await fc.assert(property, { seed: 1, numRuns: 100 });
});
