import { execFileSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { isSafeName } from '../../../electron/sftp/transfer';
import { startBodeterm, started } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { LOOPBACK, startMockSsh, startRelay, startSshd } from '../../support/servers';

const BIG = randomBytes(3_000_001);
const FILES = {
  'remote/a.log': 'aaa',
  'remote/b.log': 'bbbb',
  'remote/c.txt': 'c',
  'remote/.hidden.log': 'h',
  'remote/two words': 'w',
  'remote/say "hi"': 'q',
  'remote/-dash': 'd',
  'remote/star*': 's',
  'remote/empty': '',
  'remote/big': BIG,
  'remote/tree/one': '1',
  'remote/tree/deep/two': '22',
  'local/x.csv': 'xxx',
  'local/y.csv': 'y',
  'local/.dot.csv': '.',
  'local/-minus': 'm',
  'local/up/sub/z': 'zz',
  'local/up/large': BIG,
  'local/part': BIG.subarray(0, 70_001),
  'local/half/deep/two': '2',
};

const SCRIPTS = {
  'gets and puts':
    'get a.log\nget b.log renamed\nget big\nget empty\nput x.csv\nput y.csv c.txt\nget -- -dash\nput -- -minus',
  'whole folders': 'get -r tree\nput -r up\nget -r tree/ copy\nput -r -- up up2\nget -r c.txt',
  quoting:
    '# a comment\n\n  get "two words"\nget two" "words "in ""quotes"""\nget "say ""hi""" plain\nmkdir "a b" c\r',
  wildcards: 'mget *.log tree/o?e\nmput *.csv\nmget st?r\\* nothing* */one',
  'character classes': 'mget [a-b].log\nrm [^a].*\nmget -r t[r]*',
  resuming:
    'reget big part\nreget -r tree half\nput part up.bin\nreput up/large up.bin\nmkdir up\nput part up/large\nreput -r up',
  moving:
    'mv a.log z.log\nren *.log tree\nrename c.txt empty tree/deep\ncd tree\nmv deep ../out\npwd\ncd ..\ndir\nls *.log',
  modes:
    'chmod 640 a.log\nchmod go-r,u+x b.log c.txt\nchmod a+w *.log\nchmod +t tree\nchmod g+s tree/deep\nchmod 755 big\nget big',
  removing: 'del a.log\nrm *.log tree/deep/*\nrmdir tree/deep\nmkdir d1 d2\nrmdir d?',
  'local commands': 'lcd up\nlpwd\nget a.log\n!echo "a  b" > made\nput made\nhelp\nhelp get\nquit\nget b.log',
  opening: 'open HOST PORT\nget ROOT/a.log\nbye',
};
const FAILURES = [
  'get missing',
  'put missing',
  'cd a.log',
  'lcd missing',
  'rmdir tree',
  'mkdir tree',
  'rm missing b.log',
  'mv a.log b.log c.txt',
  'chmod x+y a.log',
  'reget a.log missing',
  'reput x.csv missing',
  'rm */one',
  'mput nothing*',
  'get -z a.log',
  'frobnicate',
  '!exit 3',
  'close\npwd',
];

let sshd, ppk;
beforeAll(async () => {
  sshd = await startSshd();
  ppk = join(scratch(), 'key.ppk');
  execFileSync('puttygen', [sshd.userKey.path, '-o', ppk]);
});
afterAll(() => sshd.stop());

function treeOf(root) {
  return readdirSync(root, { recursive: true })
    .sort()
    .map((name) => {
      const stats = statSync(join(root, name));
      const content = stats.isFile() ? readFileSync(join(root, name)) : Buffer.from('/');
      return `${name} ${stats.mode.toString(8)} ${content.equals(BIG) ? 'BIG' : content.length > 99 ? content.length : content}`;
    });
}

async function run(program, script, more = [], root = scratch(FILES)) {
  const host = `${sshd.user}@${LOOPBACK}`;
  const remote = join(root, 'remote');
  const opens = script.startsWith('open');
  const text = `${opens ? '' : `cd ${remote}`}\n${script}\n`
    .replace('HOST', host)
    .replace('PORT', sshd.port)
    .replace('ROOT', remote);
  const home = scratch({ script: text });
  const words = [...(opens ? [] : [host]), ...sshd.flags, '-b', join(home, 'script'), ...more];
  const env = { HOME: home, BODETERM_CONFIG_DIR: home };
  const running =
    program === 'psftp'
      ? started('psftp', words.with(words.indexOf('-i') + 1, ppk), join(root, 'local'), env)
      : startBodeterm(['sftp', ...words], join(root, 'local'), env);
  return { code: await running.ended, tree: treeOf(root), running };
}

async function expectSameAsPsftp(script, more, code) {
  const [theirs, ours] = await Promise.all([run('psftp', script, more), run('ours', script, more)]);
  expect([ours.code, ours.tree], ours.running.stderr).toEqual([theirs.code, theirs.tree]);
  expect(ours.code).toBe(code);
  return ours;
}

describe("a batch script leaves the same files and exit code as with PuTTY's psftp", () => {
  it.each(Object.entries(SCRIPTS))('%s', async (_, script) => {
    expect((await expectSameAsPsftp(script, [], 0)).tree).not.toEqual(treeOf(scratch(FILES)));
  });

  it.each(FAILURES)('stopping at %j', async (failure) => {
    await expectSameAsPsftp(`${failure}\nget c.txt`, [], 2);
  });

  it('going on after failures with -be, and echoing with -bc', async () => {
    const { tree, running } = await expectSameAsPsftp('get missing\nget c.txt', ['-be', '-bc'], 0);
    expect([tree.some((entry) => entry.startsWith('local/c.txt')), running.stdout]).toEqual([
      true,
      expect.stringMatching(/^get missing$/m),
    ]);
    expect(running.stderr).toContain('(100%)');
  });
});

it('goes on after close, which psftp 0.78 counts as a failure', async () => {
  const { code, tree } = await run('ours', 'close\nopen HOST PORT\nget ROOT/a.log');
  expect([code, tree.some((entry) => entry.startsWith('local/a.log'))]).toEqual([0, true]);
});

it.each([
  ['get big', 'reget big', 'local/big'],
  ['put up/large', 'reput up/large', 'remote/large'],
])('finishes "%s" after a dropped connection', async (first, second, path) => {
  const relay = await startRelay(sshd.port);
  onTestFinished(relay.stop);
  relay.cutAfterBytes = 2_400_000;
  const root = scratch(FILES);
  const cut = await run('ours', first, ['-P', String(relay.port)], root);
  expect([cut.code, cut.running.stderr]).toEqual([1, expect.stringContaining('connection was lost')]);
  const part = readFileSync(join(root, path));
  expect([part.length > 0, part.length < BIG.length, part.equals(BIG.subarray(0, part.length))]).toEqual([
    true,
    true,
    true,
  ]);
  // A mark in what has arrived shows that it is not fetched again.
  writeFileSync(join(root, path), '!', { flag: 'r+' });
  expect((await run('ours', second, [], root)).code).toBe(0);
  expect(readFileSync(join(root, path)).equals(Buffer.concat([Buffer.from('!'), BIG.subarray(1)]))).toBe(
    true,
  );
});

it('writes nothing outside the target folder, and no escape code, whatever names a server sends', async () => {
  const root = scratch({ 'inside/keep': '' });
  const names = ['../escaped', join(root, 'absolute'), 'a/../../nested', '..', 'good\x1b[2J'];
  const { STATUS_CODE } = ssh2.utils.sftp;
  const attrsOf = (path) => ({
    mode: /^\/(dir)?\.?$/.test(path) ? 0o40755 : 0o100644,
    size: 0,
    uid: 0,
    gid: 0,
    atime: 0,
    mtime: 0,
  });
  const serve = (sftp) => {
    let listed;
    sftp.on('REALPATH', (id) => sftp.name(id, [{ filename: '/', longname: '', attrs: {} }]));
    sftp.on('STAT', (id, path) => sftp.attrs(id, attrsOf(path)));
    sftp.on('OPEN', (id) => sftp.handle(id, Buffer.from('f')));
    sftp.on('OPENDIR', (id) => {
      listed = false;
      sftp.handle(id, Buffer.from('d'));
    });
    sftp.on('READDIR', (id) => {
      if (listed) sftp.status(id, STATUS_CODE.EOF);
      else
        sftp.name(
          id,
          names.map((filename) => ({ filename, longname: filename, attrs: attrsOf(filename) })),
        );
      listed = true;
    });
    sftp
      .on('READ', (id) => sftp.status(id, STATUS_CODE.EOF))
      .on('CLOSE', (id) => sftp.status(id, STATUS_CODE.OK));
  };
  const mock = await startMockSsh((client) =>
    client
      .on('authentication', (attempt) => attempt.accept())
      .on('session', (accept) => accept().on('sftp', (start) => serve(start()))),
  );
  onTestFinished(mock.stop);
  const ours = startBodeterm(
    ['sftp', LOOPBACK, '-P', String(mock.port), '-hostkey', mock.hostKey.fingerprint],
    join(root, 'inside'),
  );
  ours.child.stdin.end('mget *\nget -r dir\nls\n');
  expect(await ours.ended).toBe(0);
  expect(readdirSync(root, { recursive: true }).sort()).toEqual([
    'inside',
    'inside/dir',
    'inside/dir/good\x1b[2J',
    'inside/good\x1b[2J',
    'inside/keep',
  ]);
  expect([ours.stderr.match(/Skipped/g).length, (ours.stdout + ours.stderr).includes('\x1b')]).toEqual([
    6,
    false,
  ]);
  expect(['..\\x', 'C:x', 'NUL.txt', '.. '].map((name) => isSafeName(name, 'win32'))).toEqual([
    false,
    false,
    false,
    false,
  ]);
});

it("connects by the name of one of PuTTY's sessions", async () => {
  const session = `Protocol=ssh\nHostName=${sshd.user}@${LOOPBACK}\nPortNumber=${sshd.port}\nPublicKeyFile=${sshd.userKey.path}\nSSHManualHostKeys=${sshd.hostKey.fingerprint}=\n`;
  const ours = startBodeterm(['sftp', 'lab', '-batch'], scratch({ '.putty/sessions/lab': session }));
  ours.child.stdin.end('pwd\n');
  expect([await ours.ended, ours.stdout]).toEqual([0, expect.stringContaining('Remote directory is /')]);
});
