import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { COURSE_RIG, rigLine } from '../../../shared/common/board-rig';
import { experimentText } from '../../../shared/common/experiment';
import { usualFirmware } from '../../../shared/control/firmware';
import { mirrored, startController } from '../../../shared/control/law';
import { designMove } from '../../../shared/control/move/design';
import { headerText } from '../../../shared/control/move/header';
import { proofsOf } from '../../../shared/control/move/proof';
import { marginsRequest, tryRequest, whyNotOn } from '../../../shared/control/move/requests';
import { rigTrials } from '../../../shared/control/move/rig-trials';
import { supplyOf } from '../../../shared/control/move/supply';
import { moveTask } from '../../../shared/control/move/task';
import { multisineAt } from '../../../shared/maths/multisine';
import { seededRandom } from '../../../shared/maths/random';
import { samplesOf } from '../../../shared/model/samples';
import { openFiles } from '../../support/analysis';
import { bodeterm, json, numbersIn, octave } from '../../support/cli';
import { bangBangS, closeLoop, octaveMarginsCode, RANGE } from '../../support/closed-loop';
import { fitFiles, GEAR_MOTOR, robotLog, steps } from '../../support/gear-motor';
import { scratch } from '../../support/scratch';

const MOTOR = { ...GEAR_MOTOR, delayS: 0.003 };
const HEAVY = { gain: 0.18, timeConstantS: 0.16, delayS: 0.005, friction: 8, deadBand: 0, offset: 0 };
const off = (value, truth) => Math.abs(value / truth - 1);

async function designed(motor) {
  const log = robotLog(motor, [steps()], { wander: 0.3 });
  const { outputs, runs } = await fitFiles({ 'steps.log': log }, 'motor-friction');
  const [model] = outputs;
  const designFor = (choice, given) =>
    designMove(model, moveTask(model, usualFirmware(model), choice), supplyOf(8, runs), given);
  return { log, model, designFor, design: designFor({}) };
}

let own;
beforeAll(async () => {
  own = await designed(MOTOR);
});

describe('a design for a move', () => {
  it.each([
    ['a gear motor', MOTOR],
    ['a fast, heavy wheel', HEAVY],
  ])('turns %s half a turn in 1.3 times the least time, as predicted', async (_, motor) => {
    const { design } = motor === MOTOR ? own : await designed(motor);
    expect([design.task.move, design.task.within, design.verdict.tone]).toEqual([780, 5, 'good']);
    expect(off(design.leastS, bangBangS(motor, 780))).toBeLessThan(0.01);
    const [usual, ...others] = [8, 7, 8.3].map((volts) => {
      const { settleS } = closeLoop(motor, { ...design.task, law: design.law }, 1500, { volts, wander: 0.3 });
      expect(settleS).toBeLessThan(1.3 * bangBangS(motor, 780, volts));
      return settleS;
    });
    expect(off(design.prediction.settleS, usual)).toBeLessThan(0.15);
    expect(Math.max(...others)).toBeLessThanOrEqual(design.settleRangeS[1]);
  });

  it("has Octave's margins, and those that are asked for", () => {
    const asked = own.designFor({}, { crossoverHz: 9, phaseMarginDeg: 50 });
    const [fastest, given] = numbersIn(
      octave([own.design, asked].map(({ law }) => octaveMarginsCode(MOTOR, law)).join('\n')),
    );
    const { phase, gain } = own.design.margins;
    expect(fastest[0]).toBeGreaterThan(30);
    expect(Math.abs(phase.marginDeg - fastest[0])).toBeLessThan(1);
    expect(Math.abs(gain.marginDb - fastest[2])).toBeLessThan(0.4);
    expect(Math.abs(given[0] - 50)).toBeLessThan(1);
    expect(off(given[1], 9)).toBeLessThan(0.02);
  });

  it('is not to be tried if it is unstable, or on another rig', () => {
    const wild = own.designFor({}, { pid: { kp: 20_000, ki: 0, kd: 0 } });
    expect(whyNotOn(COURSE_RIG, wild, own.model)).toMatch(/^Unstable/);
    expect(whyNotOn(COURSE_RIG, own.design, own.model)).toBeNull();
    expect(whyNotOn({ ...COURSE_RIG, tickUs: 1000 }, own.design, own.model)).toMatch(/tick of 2 ms/);
  });

  it("allows for a sensor's noise, and says when too much is asked of it", () => {
    const noisy = { ...own.model, inTime: { ...own.model.inTime, sensorNoise: 2.4 * own.model.count } };
    const taskFor = (choice) => moveTask(noisy, usualFirmware(noisy), choice);
    const kick = ({ law }) => law.kp + law.kd * law.filter;
    const design = designMove(noisy, taskFor({}), null);
    expect([design.task.within, design.verdict.tone]).toEqual([15, 'good']);
    expect(kick(design)).toBeLessThan(kick(own.design) / 2);
    const asked = designMove(noisy, taskFor({ within: 5 }), null, { crossoverHz: 9, phaseMarginDeg: 50 });
    expect(asked.verdict.advice).toMatch(/noise is 2.4 counts rms.*Allow 15/);
  });

  it('is in doubt if the wheel was only ever driven one way', async () => {
    const oneWay = { ...steps([120, 200, 90, 240, 150, 70, 180]), skipped: 190 };
    const [model] = (await fitFiles({ 'a.log': robotLog(MOTOR, [oneWay], { wander: 0.3 }) }, 'motor'))
      .outputs;
    const { warnings } = designMove(model, moveTask(model, usualFirmware(model), {}), null, {
      crossoverHz: 9,
      phaseMarginDeg: 50,
    });
    expect(warnings.join()).toContain('only driven one way');
  });

  it('does not wind up while the command is at its limit', () => {
    const step = startController({ kp: 1, ki: 0.5, kd: 0, filter: 1, friction: 0 }, 5, RANGE);
    for (let tick = 0; tick < 1000; tick++) step(5000, 0);
    expect([step(5000, 0), step(5000, 5000)]).toEqual([255, 0]);
  });
});

describe('the header', () => {
  it.each([
    ['gcc', '-xc', '-std=c99', false],
    ['g++', '-xc++', '-std=c++11', true],
  ])("gives the simulation's very commands, compiled by %s", (compiler, language, standard, turnedRound) => {
    const [folder, random] = [scratch(), seededRandom(3)];
    writeFileSync(
      join(folder, 'controller.h'),
      headerText(own.design, { ...own.model, name: '*/ x ??/', turnedRound }, true),
    );
    const main = `#include "controller.h"
#include <stdio.h>
int main(void) { static Controller c; long at; while (scanf("%ld", &at) == 1) printf("%d\\n", controller_step(&c, 100000780L, at)); return 0; }\n`;
    const flags = [
      language,
      standard,
      '-Wall',
      '-Wextra',
      '-pedantic',
      '-Werror',
      '-ffp-contract=off',
      '-I.',
      '-',
    ];
    execFileSync(compiler, flags, { cwd: folder, input: main });
    const positions = Array.from(
      { length: 4000 },
      (_, k) => 100_000_780 + Math.round(800 * 0.99 ** k + 20 * Math.sin(k / 90) + 2 * random()),
    );
    const commands = numbersIn(
      execFileSync('./a.out', { cwd: folder, input: positions.join('\n'), encoding: 'utf8' }),
    ).flat();
    const step = startController(turnedRound ? mirrored(own.design.law) : own.design.law, 5, RANGE);
    expect(commands).toEqual(positions.map((at) => step(100_000_780, at)));
    expect(new Set(commands).size).toBeGreaterThan(300);
  });

  it('is written by bodeterm design, which replaces no file and names what it cannot do', () => {
    const home = scratch();
    writeFileSync(join(home, 'steps.log'), own.log);
    const words = ['design', 'steps.log', '--model', 'motor-friction', '--out', 'controller.h'];
    expect(bodeterm([...words, '--move', '3'], home)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('already within'),
    });
    expect(existsSync(join(home, 'controller.h'))).toBe(false);
    const { outputs } = json([...words, '--move', '-300', '--within', '3', '--for', 'right'], home);
    const { settleS } = closeLoop(MOTOR, outputs[1], 1000);
    expect(off(outputs[1].predicted.settleS, settleS)).toBeLessThan(0.15);
    expect(readFileSync(join(home, 'controller.h'), 'utf8')).toContain(`CONTROLLER_KP (${outputs[1].law.kp}`);
    expect(bodeterm(words, home)).toMatchObject({ status: 1, stderr: expect.stringContaining('--force') });
  });
});

describe('on the rig', () => {
  async function proof(experiment, { position, command }, from = 0, ending = []) {
    const rows = position
      .map((counts, k) => `${2000 * k} ${counts + 5000} ${counts} ${command[k]}`)
      .slice(from);
    const head = [
      rigLine(COURSE_RIG),
      'Go!',
      `Experiment: ${experimentText(experiment)}`,
      'Max command: 255.00',
      'Current voltage 7.41 900',
      'Data',
    ];
    const [{ run, sources }] = await openFiles({
      'try.log': [...head, ...rows, 'Motor stopped.', 'Late cycles: 0', ...ending, 'Sweep done.', ''].join(
        '\r\n',
      ),
    });
    const [one] = rigTrials([run], own.model);
    const samples = await samplesOf(sources.get(one.trial.name), one.trial.points);
    return proofsOf([[{ ...one, samples }]], { outputs: [own.model], nominalVolts: 8 })[0];
  }

  it.each([
    ['the same motor', {}, 'It moved as predicted'],
    ['a wheel that has lost a tenth of its gain', { gain: 0.1 }, 'Settled, but not as predicted'],
    ['one with a long delay', { delayS: 0.015 }, 'It did not settle'],
  ])('a try on %s is judged so', async (_, change, headline) => {
    const request = tryRequest(COURSE_RIG, own.design, own.model);
    const moved = closeLoop({ ...MOTOR, ...change }, request, request.ticks, { volts: 7.41, wander: 0.3 });
    const [tried] = (await proof(request, moved)).tries;
    expect(tried.verdict.headline).toBe(headline);
    expect(tried.settleS).toEqual(change.delayS ? null : expect.closeTo(moved.settleS, 6));
  });

  it('a try that the board cut off is red, and says why', async () => {
    const request = tryRequest(COURSE_RIG, own.design, own.model);
    const moved = closeLoop({ ...MOTOR, gain: -MOTOR.gain, friction: 0 }, request, 40);
    const [{ verdict }] = (await proof(request, moved, 0, ['Cut off: the output ran away.'])).tries;
    expect(verdict).toMatchObject({ tone: 'bad', advice: expect.stringContaining('ran away') });
  });

  async function loopsOn(motor, request, seed) {
    const moved = closeLoop(motor, request, 3500, {
      seed,
      volts: 7.41,
      wander: 0.3,
      ramp: (tick) => Math.trunc((request.rate * tick) / 100),
      added: (tick) => Math.round(request.peak * multisineAt(request.pace * (tick - 500))),
    });
    return (await proof(request, moved, 500)).loops;
  }

  it("the measured margins are the real loop's, and not the model's", async () => {
    const request = marginsRequest(COURSE_RIG, own.design, own.model);
    const motors = [MOTOR, { ...MOTOR, delayS: 0.005 }];
    const truths = numbersIn(
      octave(
        motors
          .map((motor) => octaveMarginsCode({ ...motor, gain: (motor.gain * 7.41) / 8 }, request.law))
          .join('\n'),
      ),
    );
    for (const [k, motor] of motors.entries()) {
      const [{ margins, phaseHalfDeg, verdict }] = await loopsOn(motor, request);
      expect(phaseHalfDeg).toBeLessThan(5);
      expect(Math.abs(margins.phase.marginDeg - truths[k][0])).toBeLessThan(3);
      expect(verdict.tone).toBe(k === 0 ? 'good' : 'doubt');
    }
  });

  it("the gain margin's interval holds the truth, however the noise falls", async () => {
    const request = marginsRequest(COURSE_RIG, own.design, own.model);
    const [[, , trueDb]] = numbersIn(
      octave(octaveMarginsCode({ ...MOTOR, gain: (MOTOR.gain * 7.41) / 8 }, request.law)),
    );
    const holds = [];
    for (let seed = 1; seed <= 20; seed++) {
      const [{ margins, gainHalfDb, leastGainDb }] = await loopsOn(MOTOR, request, seed);
      expect(leastGainDb).toBeGreaterThan(trueDb / 2);
      holds.push(
        gainHalfDb === null ? leastGainDb <= trueDb : Math.abs(margins.gain.marginDb - trueDb) <= gainHalfDb,
      );
    }
    expect(holds.filter(Boolean).length).toBeGreaterThanOrEqual(0.9 * holds.length);
  });

  it('a move that would outlast a try is refused', () => {
    expect(
      whyNotOn(
        COURSE_RIG,
        own.designFor({ move: 60_000 }, { crossoverHz: 8, phaseMarginDeg: 60 }),
        own.model,
      ),
    ).toMatch(/ends a try after 10 s/);
  });
});
