import { expect, it } from 'vitest';
import { responseCsv } from '../../../shared/formats/csv';
import { fffName, safeName, trialName } from '../../../shared/formats/names';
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
