import { execFileSync, spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { experimentDurationS, quickExperiments, refusalOf } from '../../shared/board/experiments';
import { applyCommand, DEFAULT_PLAN, planFrequenciesHz } from '../../shared/board/plan';
import { readRigLine } from '../../shared/common/board-rig';
import { experimentText } from '../../shared/common/experiment';
import { startController } from '../../shared/control/law';
import { rowsIn } from '../support/avr-board';
import { scratch } from '../support/scratch';

let program;
beforeAll(() => {
  const sources = readdirSync('firmware/src').filter((name) => name.endsWith('.cpp'));
  const folder = scratch({ 'library.cpp': sources.map((name) => `#include "${name}"\n`).join('') });
  program = join(folder, 'board');
  execFileSync('g++', [
    ...'-std=c++11 -Wall -Wextra -Werror -fsanitize=undefined -fno-sanitize-recover'.split(' '),
    ...['-Ifirmware/src', '-Itest/firmware/usb-board', join(folder, 'library.cpp')],
    ...['test/firmware/usb-board/board.cpp', '-o', program],
  ]);
});

/** Runs the board until `endS`. See usb-board/board.cpp for the settings and the script. */
function run(env, script, endS) {
  const SCRIPT = [...script, `${endS} end`, ''].join('\n');
  const { stdout: log, stderr, status } = spawnSync(program, { env: { ...env, SCRIPT }, encoding: 'utf8' });
  expect(status, stderr.slice(-300)).toBe(0);
  const changes = stderr.trim().split('\n');
  const unfedS = Number(changes.pop().split(' ')[1]);
  const inputs = changes.map((line) => line.split(' ').map(Number));
  const rig = readRigLine(/^Rig: .*/m.exec(log)?.[0] ?? '');
  return { log, rig, inputs, unfedS, offS: inputs.at(-1)?.[1] === 0 ? inputs.at(-1)[0] : Number.NaN };
}
const typing = (...lines) => ['0 open', `1 type ${lines.map((line) => `:${line}\r`).join('')}`];

describe('the library behind native USB', () => {
  it.each(['plain', 'silent'])('greets each host that comes, and forgets half a line: %s core', (CORE) => {
    const script = ['3 open', '4 type :count 3\r:jump 0 ', '5 close', '6 open', '7 type 50\r'];
    const { log, inputs } = run({ CORE }, script, 8);
    expect(log.match(/^bodeterm|(?<=0 )bodeterm|count \d+ pace/gm)).toEqual([
      ...['bodeterm', 'count 24 pace', 'count 3 pace'],
      ...['bodeterm', 'count 3 pace'],
    ]);
    expect(inputs).toEqual([[0, 0]]);
  });

  it.each([
    ['plain', 'close', 0.11],
    ['lossy', 'close', 0.11],
    ['silent', 'close', 0.11],
    ['plain', 'stall', 0.11],
    ['silent', 'stall', 0.22],
  ])('switches off when the host of a %s core does a %s', (CORE, action, withinS) => {
    const { offS } = run({ CORE }, [...typing('multi 150 50'), `3 ${action}`], 5);
    expect(offS).toSatisfy((s) => s > 3 && s < 3 + withinS);
  });

  it('loses no byte in a stall, and ends the trial only after a long one', () => {
    const stalled = (endS) => run({}, [...typing('jump 100 50'), '3 stall', `${endS} resume`], 7).log;
    expect(stalled(3.05)).toMatch(
      /Data\r\n(\d+ \d+ \d+\r\n){2150,}Motor stopped\.\r\nLate cycles: [12]\r\nSweep done/,
    );
    expect(stalled(4)).toMatch(
      /Data\r\n(\d+ \d+ \d+\r\n)+Motor stopped\.\r\n.*\r\nCut off: the computer stopped reading/,
    );
  });
});

describe('the library on other rigs', () => {
  it.each([
    { TICK_US: 200, LOW: -65_535, HIGH: 65_535, OUTPUTS: 4 },
    { TICK_US: 3333, LOW: -100, HIGH: 1000 },
    { TICK_US: 1_000_000, LOW: 0, HIGH: 100 },
  ])('runs what the app expects of %j', (env) => {
    const { rig, log: banner } = run(env, ['0 open'], 1);
    const { plan } = applyCommand(DEFAULT_PLAN, /Plan: (.*)/.exec(banner)[1], rig);
    expect(new Set(planFrequenciesHz(plan)).size).toBe(plan.count);

    const experiments = quickExperiments(rig);
    const durationS = experiments.reduce((sum, one) => sum + experimentDurationS(one, rig), 0);
    const { log, offS, unfedS } = run(env, typing('quick'), 2 + 1.01 * durationS);
    expect(log.match(/(?<=Experiment: ).*|Late.*/g)).toEqual(
      experiments.flatMap((one) => [experimentText(one), 'Late cycles: 0']),
    );
    expect([rowsIn(log).length, (offS - 1) / durationS]).toEqual([9200, expect.closeTo(1, 3)]);
    expect(unfedS).toBeLessThan(0.001);

    const tooFast = {
      kind: 'tone',
      level: 50,
      peak: 10,
      frequencyHz: Math.ceil(25e6 / env.TICK_US) / 100,
      cycles: 5,
    };
    const refused = ['amplitude 0', 'wait 0', 'band 0 0'];
    expect(run(env, typing(experimentText(tooFast), ...refused), 2).log.match(/(?<=Refused: ).*/g)).toEqual([
      refusalOf(tooFast, rig),
      ...refused.map((line) => applyCommand(plan, line, rig).refusal),
    ]);
  });

  it('swings a one-sided input about its middle, and obeys s within a long tick', () => {
    const env = { TICK_US: 1_000_000, LOW: 0, HIGH: 100 };
    const { log, offS } = run(env, [...typing('amplitude 50 wait 100 one 0.05'), '270.5 type s'], 272);
    const inputs = rowsIn(log).map((row) => row[2]);
    expect([Math.min(...inputs), Math.max(...inputs), offS]).toEqual([0, 100, expect.closeTo(270.5, 2)]);
    expect(log).toContain('Max command: 100.00\r\nFrequency: 0.05\r\n0 ');
  });

  it("gives the law's very commands on a one-sided input", () => {
    const law = { kp: 7.654321, ki: 0.3333333, kd: 0.0000000012, filter: 1, friction: 0.7 };
    const experiment = { kind: 'try', output: 0, move: 3000, within: 3, ticks: 400, law };
    const { log, rig } = run({ LOW: 0, HIGH: 4095 }, typing(experimentText(experiment)), 3);
    const controller = startController(law, 3, rig.input);
    const rows = rowsIn(log);
    expect(rows.map((row) => row[2])).toEqual(rows.map(([, count]) => controller(3000, count)));
    expect([rows.length, rows.at(-1)[1]]).toEqual([400, expect.closeTo(3000, -0.5)]);
  });

  it('announces names and units as they were given', () => {
    const env = { RIG: 'Oven no. 2', INPUT: 'max command', INPUT_UNIT: '%', UNIT: '°C', SIZE: 3.125e-7 };
    expect(run(env, ['0 open'], 1).rig).toEqual({
      name: 'Oven no. 2',
      tickUs: 2000,
      input: { name: 'max command', unit: '%', low: -255, high: 255 },
      outputs: [{ name: 'level', countsPerTurn: null, countSize: 3.125e-7, unit: '°C' }],
    });
  });

  it.each([
    [{ NO_BEGIN: 1 }, 'must call begin()'],
    [{ TICK_US: 2 }, 'the tick'],
    [{ LOW: 5 }, "input's low"],
    [{ HIGH: 100_000 }, "input's low"],
    [{ OUTPUTS: 0 }, '1 to 4 outputs'],
    [{ OUTPUTS: 5 }, '1 to 4 outputs'],
    [{ OUTPUTS: 2, OUTPUT: 'b' }, 'same name'],
    [{ SIZE: 'nan' }, 'size of its count'],
    ...[{ RIG: 'a; b' }, { INPUT: '' }, { OUTPUT: 'a, b' }, { UNIT: 'V\nGo!' }, { RIG: 'x'.repeat(41) }].map(
      (env) => [env, 'a name or unit'],
    ),
  ])('refuses to run %j', (env, words) => {
    const { log, inputs } = run(env, [...typing('quick'), '2 type g'], 3);
    expect(log.match(/^(Refused|Rig|Plan|Go).*/gm)).toEqual(Array(3).fill(expect.stringContaining(words)));
    expect(inputs.filter(([, input]) => input !== 0)).toEqual([]);
  });
});
