import { describe, expect, it } from 'vitest';
import { fitRuns } from '../../../../shared/model/fit-runs';
import { analyse, codesOf, openFiles, warningsOf } from '../../../support/analysis';

const HZ = [0.5, 1, 2, 4, 8, 16, 32, 64];
/** 10 / (tau s + 1), in every form that a table might give it. */
function lowPass(hz, tau = 0.05) {
  const [w, rad] = [2 * Math.PI * hz, -Math.atan(2 * Math.PI * hz * tau)];
  const size = 10 * Math.cos(rad);
  const [re, im] = [size * Math.cos(rad), size * Math.sin(rad)];
  return { hz, w, size, rad, re, im, db: 20 * Math.log10(size), deg: (rad * 180) / Math.PI };
}
const rows = (line, tau?) => HZ.map((hz, i) => line(lowPass(hz, tau), i));
const text = (head, line, tau?) => `${[head, rows(line, tau)].flat().join('\r\n')}\r\n`;
const e = (value) => value.toExponential(6).replace(/e([+-])(\d)$/, 'e$10$2');
const decibels = (p) => `${p.hz},${p.db},${p.deg}`;
const ratios = (p) => `${p.hz},${p.size},${p.deg}`;
const polar = (p) => `${e(p.hz)}\t(${e(p.db)}dB,${e(p.deg)}°)`;
const page = (names) => [
  '   * rc',
  '   AC Analysis  Mon Jan  5 10:00:00  2026',
  '-'.repeat(60),
  names,
  '-'.repeat(60),
];

function expectLowPass(run, tau?) {
  expect(
    run.trials.map(({ frequencyHz, outputs: [o] }) => [frequencyHz, o.magnitude, -o.phaseLagDeg]),
  ).toEqual(rows((p) => [p.hz, p.size, p.deg].map((value) => expect.closeTo(value, 3)), tau));
}

describe('a Bode table is read as its header says', () => {
  it.each(
    Object.entries({
      'Analog Discovery': text(
        [
          '#Network Analyzer - Bode',
          '#Start: 0.5 Hz',
          '#Relative: no',
          '#Relative: yes',
          '',
          'Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (deg)',
        ],
        (p) => `${p.hz},-6,${p.db},${p.deg}`,
      ),
      'a negated imaginary part': text('Frequency (Hz),Re(Z),-Im(Z)', (p) => `${p.hz},${p.re},${-p.im}`),
      'a negated phase': text('Frequency (Hz),Magnitude,-Phase (°)', (p) => `${p.hz},${p.size},${-p.deg}`),
      'a unit above the header': text(
        ['Frequency unit: kHz', 'Frequency,Gain (dB),Phase (deg)'],
        (p) => `${p.hz / 1000},${p.db},${p.deg}`,
      ),
      'a header behind a star': text(
        ['* Measured on Monday', '* Freq(Hz) SPL(dB) Phase(degrees)'],
        (p) => `${p.hz} ${p.db} ${p.deg}`,
      ),
      'channels that are not relative': text(
        [
          '#Relative: no',
          '#Relative: no',
          'Frequency (Hz),Channel 1 Magnitude (dB),Channel 2 Magnitude (dB),Channel 2 Phase (*)',
        ],
        (p) => `${p.hz},-6,${p.db - 6},${p.deg}`,
      ),
      Keysight: Buffer.from(
        text(
          '#, Frequency (Hz), Amplitude (Vpp), Gain (dB), Phase (°)',
          (p, i) => `${i + 1},${p.hz},0.4,${p.db},${p.deg}`,
        ),
        'latin1',
      ),
      Rigol: text(
        ['RIGOL Bode Data', 'Start Freq:,0.5', 'Stop Freq:,64', 'Freq(Hz),Gain(dB),Phase'],
        decibels,
      ),
      'the logarithm of frequency': text(
        'Frequency Log(Hz), Gain dB, Phase degrees, Unwrapped phase degrees',
        (p) => `${Math.log10(p.hz)},${p.db},${p.deg},${p.deg}`,
      ),
      'a swing in degrees': text(
        'f_khz_set,Command amplitude,Angle (deg),Lag (deg)',
        (p) => `${p.hz / 1e3},50,${50 * p.size},${-p.deg}`,
      ),
      'bars and a formula': text(
        'f,|H|,20log10(|H|),phase (deg)',
        (p) => `${p.hz},${p.size},${p.db},${p.deg}`,
      ),
      'wide brackets': text('Frequency（k Hz）,Gain,Phase（deg）', (p) => `${p.hz / 1e3},${p.size},${p.deg}`),
      Markdown: text(
        ['| f (Hz) | gain | phase (deg) |', '|---|---|---|'],
        (p) => `| ${p.hz} | ${p.size} | ${p.deg} |`,
      ),
      'Red Pitaya': text('Frequency [Hz], Amplitude [dB], Phase [deg]', decibels),
      'units in the cells': text(
        'Freq,Gain,Phase',
        (p) => `${p.hz < 1 ? `${p.hz * 1e3}mHz` : `${p.hz}Hz`},${p.db}dB,${p.deg}°,`,
      ),
      'a header in a comment': text(
        '% Frequency (Hz), Math Magnitude (dB), Math Phase (deg)',
        (p) => `${p.hz} ${p.db} ${p.deg}`,
      ),
      'names with spaces between spaces': text(
        'Frequency (Hz)   Gain (dB)   Phase shift (deg)',
        (p) => `${p.hz}  ${p.db} ${p.deg}`,
      ),
      'semicolons and decimal commas': text('f / kHz;|H| in dB;φ / °', (p) =>
        `${p.hz / 1e3};${p.db};${p.deg}`.replaceAll('.', ','),
      ),
      'a row of units': text(['omega,magnitude,phase', 'rad/s,dB,rad'], (p) => `${p.w},${p.db},${p.rad}`),
      'names from code': text(',w_rad_s,magDb,phaseLagDeg', (p, i) => `${i},${p.w},${p.db},${-p.deg}`),
      'an index with no name': text('\tfreq\tgain\tphase', (p, i) => `${i}\t${p.hz}\t${p.size}\t${p.deg}`),
      'columns in another order': text('volts,lag,ratio,frequency', (p) => `8,${-p.deg},${p.size},${p.hz}`),
      'real and imaginary parts': text('f (Hz),Re(H),Im(H)', (p) => `${p.hz},${p.re},${p.im}`),
      'complex numbers': text('freq,H', (p) => `${p.hz},(${p.re}${p.im}j)`),
      'input and output amplitudes': text(
        'f (Hz),Vin (mV),Vout (V),Phase (deg)',
        (p) => `${p.hz},200,${p.size / 5},${p.deg}`,
      ),
      'a phase for each': text(
        'Frequency,Input amplitude,Input phase (deg),Output amplitude,Output phase (deg)',
        (p) => `${p.hz},2,30,${2 * p.size},${p.deg + 30}`,
      ),
      'a delay in place of a phase': text(
        'f (Hz),Vin (Vpp),Vout (Vrms),delay (ms)',
        (p) => `${p.hz},2,${p.size / Math.SQRT2},${-p.deg / 0.36 / p.hz}`,
      ),
      'working beside the result': text(
        'Freq (Hz),w (rad/s),Vin,Vout,Vout/Vin,Gain (dB),Phase (rad),Phase (deg)',
        (p) => `${p.hz},${p.w},2,${2 * p.size},${p.size},${p.db},${p.rad},${p.deg}`,
      ),
      'phases from 0 to 360': text(
        'Frequency (Hz),Gain,Phase (deg)',
        (p) => `${p.hz},${p.size},${p.deg + 360}`,
      ),
      'frequencies along a row': ['Frequency (Hz)', 'Gain (dB)', 'Phase (deg)']
        .map((name, k) => [name, ...rows((p) => [p.hz, p.db, p.deg][k])].join())
        .join('\n'),
      LTspice: Buffer.from(text('Freq.\tV(out)/V(in)', polar), 'latin1'),
      'LTspice in UTF-16': Buffer.from(`\ufeff${text('Freq.\tV(n002)', polar)}`, 'utf16le'),
      'LTspice in Cartesian form': text(
        'Freq.\tV(in)\tV(out)',
        (p) => `${e(p.hz)}\t${e(2)},${e(0)}\t${e(2 * p.re)},${e(2 * p.im)}`,
      ),
      'ngspice in pages': text(page('Index   frequency       v(out)'), (p, i) =>
        [
          i === 4 ? ['\f', ...page('Index   frequency       v(out)')] : [],
          `${i}\t${e(p.hz)}\t${e(p.re)},\t${e(p.im)}\t`,
        ]
          .flat()
          .join('\n'),
      ),
      JSON: JSON.stringify({
        points: rows((p) => ({ frequency_hz: p.hz, gain_db: p.db, phase_deg: p.deg })),
      }),
    }),
  )('%s', async (_, content) => {
    const run = await analyse(content, {}, 'table.csv');
    expectLowPass(run);
    expect(warningsOf(run)).toEqual([]);
  });

  it("joins the parts of ngspice's wide table, whose phases are radians", async () => {
    const part = (name, key) =>
      text(page(`Index   frequency       ${name}`), (p, i) => `${i}\t${e(p.hz)}\t${e(p[key])}`);
    const run = await analyse(part('vdb(out)', 'db') + part('vp(out)', 'rad'));
    expectLowPass(run);
    expect(run.simulated).toBe(true);
  });

  it('gives a run for each step of a simulation', async () => {
    const step = (tau, k) => text(`Step Information: C=${tau}  (Step: ${k + 1}/2)`, polar, tau);
    const opened = await openFiles({ 'rc.txt': `Freq.\tV(out)\n${[0.05, 0.2].map(step).join('')}` });
    expect(opened.map(({ run }) => run.name)).toEqual(['rc C=0.05', 'rc C=0.2']);
    expectLowPass(opened[1].run, 0.2);
  });

  it('keeps small degrees, and a lead of nearly half a turn', async () => {
    expectLowPass(await analyse(text('Frequency (Hz),Gain,Phase (°)', ratios, 2e-4)), 2e-4);
    const run = await analyse(
      text('f,gain,phase (deg)', (p) => `${p.hz},${(p.size * p.hz) ** 2},${180 + 2 * p.deg}`),
    );
    expect(run.trials.map(({ outputs }) => outputs[0].phaseLagDeg)).toEqual(
      rows((p) => expect.closeTo(-180 - 2 * p.deg, 6)),
    );
  });

  it('pairs each gain with its own phase', async () => {
    const run = await analyse(
      text('f,magL,magR,phaseR,phaseL', (p) => `${p.hz},${p.size},1,-20,${p.deg}`),
      { columns: { outputs: ['left'] } },
    );
    expectLowPass(run);
    expect(run.outputNames).toEqual(['left']);
  });
});

describe('what is doubtful in a Bode table is said', () => {
  it.each([
    ['Hz,Gain,Phase (deg)', (p) => `${p.hz},${p.size},${-p.deg}`, /way of a lag/],
    ['Hz,Gain,Phase (deg)', (p) => `${p.hz},${p.size},${p.rad}`, /look like radians/],
    ['Hz,Gain,Phase (rad)', ratios, /look like degrees/],
    ['Hz,Gain,Phase (deg)', (p) => `${p.hz},${p.db + 20},${p.deg}`, /look like dB/],
    ['Hz,Gain (dB),Phase (deg)', ratios, /plain ratios/],
    [['Number of Points,9', 'Hz,Gain,Phase (deg)'], ratios, /states 9 points/],
  ])('a conflict under %s', async (head, line, message) => {
    const { warnings } = await analyse(text(head, line));
    expect(warnings).toContainEqual({ code: 'header-conflict', message: expect.stringMatching(message) });
  });

  it('a unit that had to be guessed', async () => {
    for (const [line, tau] of [
      [(p) => `${p.hz},${p.db},${p.deg}`, 0.05],
      [(p) => `${p.hz},${p.size},${p.rad}`, 0.05],
      [ratios, 2e-4],
    ]) {
      const run = await analyse(text('freq,gain,phase', line, tau));
      expectLowPass(run, tau);
      expect(codesOf(run)).toEqual(['assumed-columns']);
    }
  });

  it('every row that is left out', async () => {
    const lines = [
      'f (Hz),gain,phase (deg)',
      '0,10,0',
      '0.7,?,-9',
      ...rows(ratios).toSpliced(3, 0, 'redo', '3,5'),
    ];
    const run = await analyse(lines.join('\n'));
    expectLowPass(run);
    expect(run.warnings).toMatchObject([
      {
        code: 'damaged-rows',
        lines: [
          [2, 3],
          [7, 8],
        ],
      },
    ]);
  });

  it.each([
    [text('Frequency (Hz),Gain (dB)', (p) => `${p.hz},${p.db}`), /no phase or lag column/],
    [
      text('Frequency (Hz),CH1 (V),CH2 (V),Phase', (p) => `${p.hz},1,${p.size},${p.deg}`),
      /--input COL --output COL/,
    ],
    [text('Frequency (Hz),Gain (V/V),Phase', decibels), /below zero/],
    ['Frequency,Gain,Phase\n', /line 1 speaks of frequency/],
    [text([], decibels), /looks like a Bode table, but no header/],
    [
      text([], (p) =>
        [p.hz, p.size, p.hz, p.deg]
          .map((value) => value.toExponential(8).replace(/e([+-])/, 'e$10'))
          .join(' '),
      ),
      /no header/,
    ],
    ['f\tgain\tphase\n1,000\t2\t-30\n2,000\t1\t-50\n', /decimal comma or a thousands/],
    [text('f,gain,phase', (p) => ratios(p).replaceAll('.', ',')), /rows do not fit/],
  ])('refusal %#', async (content, cause) => {
    await expect(analyse(content)).rejects.toThrow(cause);
  });

  it('leaves alone a log of samples that names a frequency', async () => {
    const samples = Array.from(
      { length: 400 },
      (_, i) => `${i / 100},2,${Math.sin(0.04 * Math.PI * i)},${Math.cos(0.04 * Math.PI * i)}`,
    );
    const content = ['Frequency,Amplitude', '2,100', 'time (s),freq,input,angle', ...samples].join('\n');
    const run = await analyse(content, { columns: { outputs: ['angle'] } });
    expect(run.trials).toMatchObject([{ points: 400, frequencyHz: expect.closeTo(2, 3) }]);
  });
});

it('fits a table too long to fit point by point', async () => {
  const lines = Array.from({ length: 20_000 }, (_, i) => decibels(lowPass(0.01 * (i + 1))));
  const run = await analyse(['Frequency (Hz),Gain (dB),Phase (deg)', ...lines].join('\n'));
  const { outputs, warnings } = fitRuns([run], {
    model: 'first-order',
    poles: 2,
    zeros: 0,
    nominalVolts: null,
  });
  expect([run.trials.length, outputs[0].points.length < 1001, warnings]).toEqual([
    20_000,
    true,
    [expect.stringContaining('averaged')],
  ]);
  expect(outputs[0].parameters).toMatchObject({
    gain: expect.closeTo(10, 3),
    timeConstantS: expect.closeTo(0.05, 5),
  });
});
