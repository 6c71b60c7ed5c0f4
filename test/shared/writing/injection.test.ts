import { expect, it } from 'vitest';
import {
  fffName,
  portableName,
  safeName,
  scriptName,
  trialName,
  withDistinctFileNames,
} from '../../../shared/common/names';
import { responseCsv } from '../../../shared/writing/csv';
import { analyse } from '../../support/analysis';
import { bytesOf, sweepBytes, trialRows } from '../../support/sweep';

it('keeps a formula in a header from running in a spreadsheet', async () => {
  const table = bytesOf(['t_us;u;=SUM(1,2)', ...trialRows(3).map(([t, y, , u]) => `${t};${u};${y}`)]);
  const [header, row] = responseCsv(await analyse(table, {}, '@SUM(A1).csv'), 'deg').split('\r\n');
  expect(header).toContain(`,"'=SUM(1,2) ratio`);
  expect(row).toContain(",'@SUM(A1),");
});

it.each(['../../etc/passwd', 'a\nb', "x'); system('rm", 'CON', '33', '', 'größe', '日本'])(
  'makes %j a safe name',
  (name) => {
    expect(safeName(name)).toMatch(/^[a-z]\w*$/i);
    expect(safeName(name)).not.toBe('CON');
  },
);

it('keeps apart the names that lose letters, within the length that MATLAB allows', () => {
  const names = [
    '日本',
    '中国',
    'опыт 1',
    'тест 1',
    'má',
    'mà',
    `${'7'.repeat(80)}a`,
    `${'_x'.repeat(80)}b`,
    '😀',
  ];
  for (const name of [safeName, fffName, scriptName]) {
    const made = names.map(name);
    expect([new Set(made).size, made.filter((own) => !/^[a-z]\w{0,62}$/i.test(own))]).toEqual([
      names.length,
      [],
    ]);
  }
  expect(safeName('é'.normalize('NFD'))).toBe(safeName('é'));
});

it('makes no name that Windows refuses or takes for another', () => {
  const refused = ['CON', 'nul.old', 'COM¹', 'run1.', 'run2 ', 'a:b', 'why?'];
  expect(refused.map(portableName).filter((name, k) => name === refused[k] || /\W/.test(name))).toEqual([]);
  expect(['console', 'run 1.5', '日本'].map(portableName)).toEqual(['console', 'run 1.5', '日本']);
  const runs = withDistinctFileNames([{ name: 'Sweep' }, { name: 'sweep' }]);
  expect(runs.map(({ name }) => name)).toEqual(['Sweep', 'sweep_2']);
});

it('names files as the course does', () => {
  expect([8.4, 15, 8.45, 0.1667, 120].map(trialName)).toEqual([
    'f08x4',
    'f15x0',
    'f08x45',
    'f00x1667',
    'f120x0',
  ]);
  expect(['run33', 'fff33', 'running'].map(fffName)).toEqual(['fff33', 'fff33', 'fff_running']);
});

it('never gives two trials one name', async () => {
  expect((await analyse(sweepBytes([2, 2, 2]))).trials.map(({ name }) => name)).toEqual([
    'f02x0',
    'f02x0_2',
    'f02x0_3',
  ]);
});
