import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import ssh2 from 'ssh2';
import { unpackedServers } from '../../build/test-servers';
import { scratch } from './scratch';

/** Every server here is started by the test itself, and listens on this address alone. */
export const LOOPBACK = '127.0.0.1';

export async function listening(server) {
  await once(server.listen(0, LOOPBACK), 'listening');
  return server.address().port;
}

export async function freePort() {
  const server = createServer();
  const port = await listening(server);
  await new Promise((resolve) => server.close(resolve));
  return port;
}

/** Waits on the kernel's table, since a trial connection would use up a one-client server. */
export async function untilListening(port) {
  const entry = `0100007F:${port.toString(16).toUpperCase().padStart(4, '0')} 00000000:0000 0A`;
  while (!readFileSync('/proc/net/tcp', 'utf8').includes(entry)) await sleep(20);
}

export function makeKey(type = 'ed25519', ...more) {
  const path = join(scratch(), type);
  const told = execFileSync('ssh-keygen', ['-t', type, '-N', '', '-f', path, ...more], { encoding: 'utf8' });
  return {
    path,
    fingerprint: /SHA256:\S+/.exec(told)[0],
    publicKey: readFileSync(`${path}.pub`, 'utf8').split(' ').slice(0, 2).join(' '),
  };
}

/** The key as PuTTYgen saves it. */
export function asPpk(key, ...more) {
  const path = join(scratch(), 'my key.ppk');
  execFileSync('puttygen', [key.path, '-o', path, ...more]);
  return path;
}

const unpacked = (path) => join(unpackedServers(), 'usr', path);

/** Run by root, sshd wants an account that only installing it would make. It is shown one in a file of ours. */
function sshdEnvironment() {
  if (process.getuid() !== 0) return process.env;
  mkdirSync('/run/sshd', { recursive: true });
  const folder = scratch({
    passwd: 'root:*:0:0::/:/bin/bash\nsshd:*:65534:65534::/run/sshd:/usr/sbin/nologin\n',
    group: 'root:x:0:\nnogroup:x:65534:\n',
  });
  const accounts = { NSS_WRAPPER_PASSWD: join(folder, 'passwd'), NSS_WRAPPER_GROUP: join(folder, 'group') };
  return { ...process.env, ...accounts, LD_PRELOAD: 'libnss_wrapper.so' };
}

/** Newer versions of sshd are split into several programs. */
function sshdParts() {
  const parts = { SshdSessionPath: 'sshd-session', SshdAuthPath: 'sshd-auth' };
  return Object.entries(parts)
    .map(([key, name]) => [key, unpacked(`lib/openssh/${name}`)])
    .flatMap(([key, path]) => (existsSync(path) ? `${key} "${path}"` : []));
}

/** OpenSSH's server, which lets this user in with `userKey`. Of two values for a setting, that in `more` counts. */
export async function startSshd({ startFolder = scratch(), more = [] } = {}) {
  const [hostKey, otherHostKey, userKey] = [makeKey(), makeKey('ecdsa'), makeKey()];
  const [folder, port] = [scratch({ authorized: `${userKey.publicKey}\n` }), await freePort()];
  const config = [
    ...more,
    `ListenAddress ${LOOPBACK}:${port}`,
    `HostKey ${hostKey.path}`,
    `HostKey ${otherHostKey.path}`,
    `AuthorizedKeysFile ${join(folder, 'authorized')}`,
    ...[
      'PidFile none',
      'StrictModes no',
      'UsePAM no',
      'PermitRootLogin yes',
      'KbdInteractiveAuthentication no',
      // The quickest exchange, and room for all the tests that log in at once.
      'KexAlgorithms curve25519-sha256',
      'MaxStartups 100',
    ],
    ...sshdParts(),
    // An empty home keeps the user's own start-up files from running.
    `SetEnv HOME=${folder} XAUTHORITY=${join(folder, 'Xauthority')}`,
    `Subsystem sftp internal-sftp -d ${startFolder}`,
  ];
  writeFileSync(join(folder, 'config'), config.join('\n'));
  const child = spawn(unpacked('sbin/sshd'), ['-D', '-e', '-f', join(folder, 'config')], {
    stdio: 'ignore',
    env: sshdEnvironment(),
  });
  await untilListening(port);
  const user = userInfo().username;
  return {
    ...{ port, pid: child.pid, user, hostKey, otherHostKey, userKey },
    authorize: (key) => writeFileSync(join(folder, 'authorized'), `${key.publicKey}\n`, { flag: 'a' }),
    session: {
      protocol: 'ssh',
      host: LOOPBACK,
      port,
      user,
      keyFile: userKey.path,
      hostKeys: hostKey.fingerprint,
      useAgent: false,
    },
    flags: ['-P', String(port), '-i', userKey.path, '-hostkey', hostKey.fingerprint, '-noagent', '-batch'],
    stop: () => void child.kill(),
  };
}

/** ser2net, bridging a TCP port to a serial device. `accepter` is `tcp` or `telnet(rfc2217),tcp`. */
export async function startSer2net(device, accepter) {
  const port = await freePort();
  const config = `connection: &c\n  accepter: ${accepter},${LOOPBACK},${port}\n  connector: serialdev(nouucplock),${device},9600n81,local\n`;
  const child = spawn(unpacked('sbin/ser2net'), ['-n', '-c', join(scratch({ 'c.yaml': config }), 'c.yaml')], {
    stdio: 'ignore',
  });
  await untilListening(port);
  return { port, pid: child.pid, stop: () => void child.kill('SIGKILL') };
}

/** Passes connections on to another of our ports, and breaks them when told or after so many bytes. */
export async function startRelay(targetPort) {
  const sockets = new Set();
  const relay = { cutAfterBytes: Number.POSITIVE_INFINITY };
  relay.cut = () => {
    for (const socket of sockets) socket.resetAndDestroy();
    sockets.clear();
  };
  const server = createServer((near) => {
    const far = connect(targetPort, LOOPBACK);
    let bytes = 0;
    for (const [from, to] of [
      [near, far],
      [far, near],
    ]) {
      sockets.add(from);
      from
        .on('error', () => to.destroy())
        .on('close', () => sockets.delete(from))
        .pipe(to);
      from.on('data', (chunk) => (bytes += chunk.length) > relay.cutAfterBytes && relay.cut());
    }
  });
  relay.port = await listening(server);
  relay.stop = () => {
    relay.cut();
    server.close();
  };
  return relay;
}

/** A stand-in server, for what OpenSSH would need a system account or ill will to do. */
export async function startMockSsh(onClient, hostKey = makeKey()) {
  const server = new ssh2.Server({ hostKeys: [readFileSync(hostKey.path)] }, (client) =>
    onClient(client.on('error', () => {})),
  );
  return { port: await listening(server), hostKey, stop: () => void server.close() };
}
