import { randomBytes } from 'node:crypto';
import { readdirSync, readFileSync, statSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import ssh2 from 'ssh2';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { interpret } from '../../../electron/sftp/interpreter';
import { isSafeName } from '../../../electron/sftp/local-names';
import { Remote } from '../../../electron/sftp/remote';
import { DEFAULT_SESSION } from '../../../shared/link/session';
import { startBodeterm, started } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { asPpk, LOOPBACK, startMockSsh, startRelay, startSshd } from '../../support/servers';

const BIG = randomBytes(100_001);
/** More than can be in flight at once. */
const HUGE = randomBytes(3_000_001);
const LONG_AGO_S = 1_500_000_000;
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
  'names that are not UTF-8':
    'mkdir caf\xe9\nput x.csv caf\xe9/\xff\nget -r caf\xe9\nmget caf\xe9/*\nmv caf\xe9 th\xe9\nmput -r caf*',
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
];

let sshd, ppk;
beforeAll(async () => {
  sshd = await startSshd();
  ppk = asPpk(sshd.userKey);
});
afterAll(() => sshd.stop());

/** Names are read as bytes. A file is marked if it still has the time that `oldTree` gave it. */
function treeOf(root, below = '') {
  const pathOf = (name) => Buffer.from(join(root, name), 'latin1');
  return readdirSync(pathOf(below), 'latin1')
    .sort()
    .flatMap((own) => {
      const name = join(below, own);
      const stats = statSync(pathOf(name), { throwIfNoEntry: false });
      if (!stats?.isFile())
        return [`${name} ${stats?.mode.toString(8)}`, ...(stats ? treeOf(root, name) : [])];
      const content = readFileSync(pathOf(name));
      const shown = content.equals(BIG) ? 'BIG' : content.length > 99 ? content.length : content;
      return `${name} ${stats.mode.toString(8)} ${shown}${stats.mtimeMs === 1000 * LONG_AGO_S ? ' old' : ''}`;
    });
}

function oldTree() {
  const root = scratch(FILES);
  for (const name of Object.keys(FILES)) utimesSync(join(root, name), LONG_AGO_S, LONG_AGO_S);
  return root;
}

async function run(program, script, more = [], root = scratch(FILES)) {
  const host = `${sshd.user}@${LOOPBACK}`;
  const remote = join(root, 'remote');
  const opens = script.startsWith('open');
  const text = `${opens ? '' : `cd ${remote}`}\n${script}\n`
    .replace('HOST', host)
    .replace('PORT', sshd.port)
    .replace('ROOT', remote);
  const home = scratch({ script: Buffer.from(text, 'latin1') });
  const words = [...(opens ? [] : [host]), ...sshd.flags, '-b', join(home, 'script'), ...more];
  const env = { HOME: home, BODETERM_CONFIG_DIR: home, PUTTYDIR: home };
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

describe.concurrent("a batch script leaves the same files and exit code as with PuTTY's psftp", () => {
  it.each(Object.entries(SCRIPTS))('%s', async (_, script) => {
    expect((await expectSameAsPsftp(script, [], 0)).tree).not.toEqual(treeOf(scratch(FILES)));
  });

  it('stopping at the first command that fails', async () => {
    await expectSameAsPsftp('get a.log\nget missing\nget c.txt', [], 2);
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

describe("a command fails, and leaves the same files, as with PuTTY's psftp", () => {
  // Ours run in this process and share a login, as starting one for each would take most of this file's time.
  let remote;
  const startFolder = process.cwd();
  beforeAll(async () => {
    remote = await Remote.open({ ...DEFAULT_SESSION, ...sshd.session });
  });
  afterAll(() => {
    process.chdir(startFolder);
    return remote.close();
  });

  it.each(FAILURES)('%s', async (failure) => {
    const root = scratch(FILES);
    const theirs = run('psftp', failure);
    process.chdir(join(root, 'local'));
    await remote.changeFolder(join(root, 'remote'));
    await expect(interpret({ remote, print() {}, sayFault() {}, transfer: {} }, failure)).rejects.toThrow();
    expect(await theirs).toMatchObject({ code: 2, tree: treeOf(root) });
  });
});

describe.concurrent("a copy leaves the same files and exit code as with PuTTY's pscp", () => {
  async function copy(program, line) {
    const root = oldTree();
    const there = `${sshd.user}@${LOOPBACK}:${join(root, 'remote')}`;
    const words = [
      ...sshd.flags.with(sshd.flags.indexOf('-i') + 1, ppk),
      ...line.replace('THERE', there).split(' '),
    ];
    const [cwd, home] = [join(root, 'local'), scratch()];
    const env = { HOME: home, BODETERM_CONFIG_DIR: home, PUTTYDIR: home };
    const running =
      program === 'pscp' ? started('pscp', words, cwd, env) : startBodeterm(['pscp', ...words], cwd, env);
    return [await running.ended, treeOf(root)];
  }

  it.each([
    ['-q -v -2 -sftp THERE/big renamed', 0],
    ['-r -p THERE/t* up', 0],
    ['-p THERE/* .', 1],
    ['-p -r x.csv up half/ THERE/tree', 0],
    ['missing up y.csv THERE', 1],
    ['x.csv y.csv THERE/c.txt', 1],
  ])('%s', async (line, code) => {
    const [theirs, ours] = await Promise.all([copy('pscp', line), copy('ours', line)]);
    expect([ours, ours[0]]).toEqual([theirs, code]);
  });
});

it('skips folders in mget and mput, and fails only at the end for a file that cannot be had', async () => {
  const root = scratch(FILES);
  writeFileSync(Buffer.from(join(root, 'remote/tree/d\xe9j\xe0'), 'latin1'), 'latin');
  symlinkSync('nowhere', join(root, 'remote/0 broken'));
  const script = `mget tree/*\nmput u* y*\nget tree/${Buffer.from('déjà').toString('latin1')} typed\nmget *\nmkdir never`;
  const { code, tree, running } = await run('ours', script, [], root);
  const names = tree.map((entry) => entry.replace(/ \d{5,6}.*/s, ''));
  expect([code, running.stdout]).toEqual([2, expect.stringMatching(/tree\/deep: skipped.*déjà/s)]);
  expect(names).toEqual(
    expect.arrayContaining([
      'local/one',
      'local/d\xe9j\xe0',
      'remote/y.csv',
      'local/typed',
      'local/two words',
    ]),
  );
  expect(names.filter((name) => /^(local\/(deep|tree)|remote\/(up|never))$/.test(name))).toEqual([]);
});

it('goes on after close, which psftp 0.78 counts as a failure, until a command needs the server', async () => {
  const { code, tree } = await run('ours', 'close\nopen HOST PORT\nget ROOT/a.log\nclose\npwd');
  expect([code, tree.some((entry) => entry.startsWith('local/a.log'))]).toEqual([2, true]);
});

it.each([
  ['get big', 'reget big', 'local/big'],
  ['put up/large', 'reput up/large', 'remote/large'],
])('finishes "%s" after a dropped connection', async (first, second, path) => {
  const relay = await startRelay(sshd.port);
  onTestFinished(relay.stop);
  relay.cutAfterBytes = 2_400_000;
  const root = scratch({ 'remote/big': HUGE, 'local/up/large': HUGE });
  const cut = await run('ours', first, ['-P', String(relay.port)], root);
  expect([cut.code, cut.running.stderr]).toEqual([1, expect.stringContaining('connection was lost')]);
  const part = readFileSync(join(root, path));
  expect([part.length > 0, part.length < HUGE.length, part.equals(HUGE.subarray(0, part.length))]).toEqual([
    true,
    true,
    true,
  ]);
  // A mark in what has arrived shows that it is not fetched again.
  writeFileSync(join(root, path), '!', { flag: 'r+' });
  expect((await run('ours', second, [], root)).code).toBe(0);
  expect(readFileSync(join(root, path)).equals(Buffer.concat([Buffer.from('!'), HUGE.subarray(1)]))).toBe(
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
  const words = ['sftp', '-P', String(mock.port), '-hostkey', mock.hostKey.fingerprint];
  const copying = startBodeterm(
    [...words, '-r', '-p', `${LOOPBACK}:*`, `${LOOPBACK}:dir`, `${LOOPBACK}:..`, '.'],
    join(root, 'inside'),
  );
  expect([await copying.ended, copying.stderr]).toEqual([
    1,
    expect.stringContaining('Give a local name for ..'),
  ]);
  const ours = startBodeterm([...words, LOOPBACK], join(root, 'inside'));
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
  const session = `Protocol=ssh\nHostName=${sshd.user}@${LOOPBACK}\nPortNumber=${sshd.port}\nPublicKeyFile=${ppk}\nSSHManualHostKeys=${sshd.hostKey.fingerprint}=\n`;
  const ours = startBodeterm(['sftp', 'lab', '-batch'], scratch({ '.putty/sessions/lab': session }));
  ours.child.stdin.end('pwd\n');
  expect([await ours.ended, ours.stdout]).toEqual([0, expect.stringContaining('Remote directory is /')]);
});
