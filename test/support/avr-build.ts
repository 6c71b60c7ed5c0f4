import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { sketchFiles } from '../../electron/window/save-sketch';
import { scratch } from './scratch';

const RELEASED = '496f34c:firmware/sweep';
/** Test files share what they compile, for the length of one run. */
const shared = process.env.BODETERM_TEST_SCRATCH ?? scratch();
/** It is compiled before any other sketch, and leaves Arduino's core in the cache for them. */
const FIRST = 'Tumbller';

/** Machine code for a classic Nano, built by Debian's tools with no library installed. */
function compile(sketch) {
  const folder = scratch();
  execFileSync('arduino-builder', [
    ...['-compile', '-hardware', '/usr/share/arduino/hardware', '-hardware', '/usr/share/arduino-builder'],
    ...['-tools', '/usr/bin', '-fqbn', 'arduino:avr:nano:cpu=atmega328'],
    ...['-build-path', folder, '-build-cache', shared],
    // Debian 12's Arduino core uses a macro that its compiler does not define for C++.
    ...['-prefs', 'compiler.cpp.extra_flags=-DDECIMAL_DIG=__DECIMAL_DIG__'],
    sketch,
  ]);
  const [elf, binary] = [join(folder, `${basename(sketch)}.elf`), join(folder, 'code.bin')];
  execFileSync('avr-objcopy', ['-O', 'binary', '-R', '.eeprom', elf, binary]);
  const symbols = execFileSync('avr-nm', ['-C', elf], { encoding: 'utf8' });
  const at = (name) => Number.parseInt(new RegExp(`^\\w{4}(\\w{4}) \\w ${name}`, 'm').exec(symbols)?.[1], 16);
  return {
    code: readFileSync(binary, 'base64'),
    overflowsAt: at('timer0_overflow_count'),
    // The library asks for keys in this way only while it waits for a tick. The released sketch has no such clock.
    wait: at('bodeterm::ticks')
      ? { pc: at('HardwareSerial::available\\(') / 2, dueAt: at('bodeterm::ticks') }
      : null,
  };
}

/** One of firmware/examples, just as Help > Save the Arduino Sketch writes it. */
export async function compileExample(name) {
  if (name !== FIRST) await compileExample(FIRST);
  const folder = join(shared, `avr-${name}`);
  const kept = join(folder, 'program.json');
  // Whoever makes the folder compiles, and any other test file waits for that.
  if (mkdirSync(folder, { recursive: true })) {
    const files = (await sketchFiles('firmware')).filter(({ path }) => path.startsWith(`${name}/`));
    const saved = scratch(Object.fromEntries(files.map(({ path, bytes }) => [path, bytes])));
    let program;
    try {
      program = compile(join(saved, name, `${name}.ino`));
    } catch (error) {
      program = { fault: error.message };
    }
    writeFileSync(`${kept}.part`, JSON.stringify(program));
    renameSync(`${kept}.part`, kept);
  }
  while (!existsSync(kept)) await sleep(50);
  const program = JSON.parse(readFileSync(kept, 'utf8'));
  if (program.fault) throw new Error(program.fault);
  return program;
}

/** False in a copy of the project that lacks its history. */
export const hasReleasedSketch = () => spawnSync('git', ['cat-file', '-e', RELEASED]).status === 0;

export async function compileReleased() {
  await compileExample(FIRST);
  const git = (...words) => execFileSync('git', words, { encoding: 'utf8' });
  const names = git('ls-tree', '--name-only', RELEASED).trim().split('\n');
  const folder = scratch(
    Object.fromEntries(names.map((name) => [`sweep/${name}`, git('show', `${RELEASED}/${name}`)])),
  );
  return compile(join(folder, 'sweep', 'sweep.ino'));
}
