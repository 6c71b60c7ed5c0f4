import { describe, expect, it } from 'vitest';
import { fileFromBytes } from '../../../shared/reading/files/source-file';
import { openEachItsWay } from '../../../shared/reading/open/open-each';
import { LiveRun } from '../../../shared/reading/pipeline/live-run';
import { analyse, codesOf, expectTruth } from '../../support/analysis';
import { bytesOf, COUNTS_PER_RAD, sweepBytes, trialRows, truth, WHEELS } from '../../support/sweep';

const HZ = [1, 2.2, 4, 9];
const wired = (signs, change = {}) =>
  WHEELS.map((own, k) => ({ ...own, ...change, gain: signs[k] * own.gain }));
const said = (run) => run.warnings.find(({ code }) => code === 'reversed-output')?.message ?? '';
const CASES = [
  [[1, -1], /^right counts backwards.*--reverse right,/, ['right']],
  [[-1, 1], /^left counts backwards/, ['Left']],
  [[-1, -1], /^left and right count backwards.*--reverse left,right/, [0, 1]],
];

/** An fff table in closed form. */
function table(frequencies, wheels, extraDeg) {
  const row = (hz) =>
    wheels.flatMap((wheel, k) => [truth(wheel, hz).magnitude, (truth(wheel, hz).lagDeg + extraDeg[k]) % 360]);
  const text = frequencies.map((hz) => `${hz} ${row(hz).join(' ')} 8\n`).join('');
  return (options) => analyse(text, { lag: { unit: 'deg', sign: 'lag' }, ...options }, 'fff1.txt');
}

function chirp(wheels) {
  const states = wheels.map(() => ({ speed: 0, angle: 0 }));
  const rows = Array.from({ length: 6000 }, (_, i) => {
    const command = Math.round(150 * Math.sin(2 * Math.PI * 0.002 * i * (1 + 0.001 * i)));
    const counts = states.map(({ angle }) => Math.round(COUNTS_PER_RAD * angle));
    states.forEach((state, k) => {
      state.speed += ((wheels[k].gain * command - state.speed) * 0.002) / wheels[k].tau;
      state.angle += 0.002 * state.speed;
    });
    return [2000 * i, ...counts, command].join(' ');
  });
  return bytesOf(['Data', ...rows, 'Motor stopped.']);
}

describe.each(CASES)('wheels wired %j', (signs, message, reversed) => {
  it('are named in a sweep, which is right once they are turned round', async () => {
    const log = sweepBytes(HZ, { wheels: wired(signs) });
    expect(said(await analyse(log))).toMatch(message);
    const turned = await analyse(log, { reversed });
    expectTruth(turned, HZ);
    expect([codesOf(turned), turned.reading]).toEqual([[], expect.stringMatching(/turned round$/)]);
  });

  it('are named in a chirp', async () => {
    expect(said(await analyse(chirp(wired(signs))))).toMatch(message);
    expect(said(await analyse(chirp(wired(signs)), { reversed }))).toBe('');
  });

  it('are named in an fff table, even behind a long delay', async () => {
    const extraDeg = signs.map((sign) => (sign < 0 ? 180 : 0));
    expect(said(await table(HZ, wired([1, 1], { delay: 0.08 }), extraDeg)())).toMatch(message);
    expectTruth(await table(HZ, WHEELS, extraDeg)({ reversed }), HZ);
  });
});

it('says so after the first trial of a live sweep', () => {
  const live = new LiveRun({ name: 'run1' }, {}, null);
  live.push(sweepBytes([8], { wheels: wired([1, -1]) }));
  expect(said(live.takeNews())).toMatch(/^right counts backwards/);
});

it('blames no wheel for a delay, whatever the motor and the frequencies', async () => {
  for (const frequencies of [[1], [6], [4, 16], [1, 3, 5], [1, 2, 4, 8, 16], [10, 12.5, 15, 20, 25]])
    for (const delay of [0, 0.02, 0.05, 0.08, 0.17, 0.29])
      for (const tau of [0.005, 0.06, 1])
        expect(said(await table(frequencies, wired([1, 1], { delay, tau }), [0, 0])())).toBe('');
});

it("does not take a wheel's speed for its reversed angle", async () => {
  for (const frequencies of [[1], [1, 1.5], [3, 4], [5, 7], [1, 4, 16]]) {
    const row = (hz) =>
      `${2 * Math.PI * hz * truth(WHEELS[0], hz).magnitude} ${truth(WHEELS[0], hz).lagDeg - 90}`;
    const text = frequencies.map((hz) => `${hz} ${row(hz)} ${row(hz)} 8\n`).join('');
    expect(said(await analyse(text, { lag: { unit: 'deg', sign: 'lag' } }, 'fff1.txt'))).toBe('');
  }
});

it('leaves alone a rig that inverts by design', async () => {
  const rows = trialRows(2, { wheels: wired([1, -1]) }).map((row) => row.join());
  expect(said(await analyse(bytesOf(['t_us,y1,y2,u', ...rows])))).toBe('');
});

it('turns round only the chosen run of several', async () => {
  const files = [
    fileFromBytes('a.log', sweepBytes([2])),
    fileFromBytes('b.log', sweepBytes([2], { wheels: wired([1, -1]) })),
  ];
  for (const { run } of await openEachItsWay(files, {}, new Map([['b', [1]]]), () => {}))
    expectTruth(run, [2]);
});
