import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { resolve } from 'node:path';
import { environmentFor, scratch } from './scratch';

export const CLI = resolve('dist/cli.js');
/** vitest's own limit cannot end a call that blocks. */
const HANG_MS = 120_000;

/** Runs the built command line in `cwd`, which is also its home. */
export function bodeterm(words, cwd = scratch(), env = {}) {
  const options = { cwd, env: { ...environmentFor(cwd), ...env }, encoding: 'utf8', maxBuffer: 2 ** 28 };
  const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...words], {
    ...options,
    timeout: HANG_MS,
  });
  return { status, stdout, stderr };
}

export function json(words, cwd) {
  const { status, stdout, stderr } = bodeterm([...words, '--json'], cwd);
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout);
}

/** Starts a program and gathers its output as it comes. */
export function started(program, words, cwd, env = {}) {
  const child = spawn(program, words, { cwd, env: { ...environmentFor(cwd), ...env } });
  const running = { child, stdout: '', stderr: '', ended: once(child, 'close').then(([code]) => code) };
  child.stdout.on('data', (text) => (running.stdout += text));
  child.stderr.on('data', (text) => (running.stderr += text));
  child.stdin.on('error', () => {});
  return running;
}

export function startBodeterm(words, cwd, env) {
  return started(process.execPath, [CLI, ...words], cwd, env);
}

export function numbersIn(text) {
  const lines = text.split('\n').filter((line) => line.trim() && !line.startsWith('%'));
  return lines.map((line) => line.trim().split(/\s+/).map(Number));
}

/** Runs Octave code and returns what it printed. */
export function octave(code, cwd = scratch()) {
  const { status, stdout, stderr } = spawnSync(
    'octave-cli',
    ['--no-init-file', '--no-history', '-q', '--eval', code],
    {
      cwd,
      encoding: 'utf8',
    },
  );
  if (status !== 0) throw new Error(`Octave failed: ${stderr}`);
  return stdout;
}

/** Octave code that prints a matrix in full, for `numbersIn`. */
export function printed(name) {
  return `printf([repmat('%.12g ', 1, columns(${name})) '\\n'], (${name}).');`;
}
