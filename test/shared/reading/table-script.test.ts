import { expect, it } from 'vitest';
import { runDirectoryFiles, scriptFiles } from '../../../shared/writing/exports';
import { openFiles } from '../../support/analysis';
import { numbersIn, octave, printed } from '../../support/cli';
import { scratch } from '../../support/scratch';
import { clock, table } from '../../support/tables';

it('writes scripts that give the known point in Octave, whatever the layout', async () => {
  const wrapped = (y) => ((y + 350) % 360).toFixed(2);
  const tables = {
    counted: table(['dt = 0.01', 'pwm,angle,speed'], ({ u, y }) => `${u},${wrapped(y)},${y}`),
    stamped: table([], ({ ms, u, y }) => `${clock(ms)} -> in:${u}V out1:${1000 * y}mV out2:${y}V`),
    dated: table(
      ['time;y1;y2;u'],
      ({ ms, u, y }) => `3/5/26 ${clock(86_397_000 + ms).slice(0, 10)};${y};${y};${u}`,
    ),
  };
  const files = {};
  for (const [name, text] of Object.entries(tables)) {
    const [opened] = await openFiles({ [`${name}.csv`]: text });
    for await (const { path, bytes } of runDirectoryFiles(opened, name)) files[path] = bytes;
    for (const { path, bytes } of scriptFiles(opened, name)) files[path] = bytes;
  }
  const code = Object.keys(tables).map((name) => `make_fff_${name}; ${printed('fff(1:5)')};`);
  const point = [2, 0.5, 40, 0.5, 40].map((value) => expect.closeTo(value, 2));
  expect(numbersIn(octave(code.join(' '), scratch(files)))).toEqual([point, point, point]);
});
