import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as xlsx from '@e965/xlsx';
import { expect, it } from 'vitest';
import { scratch } from '../support/scratch';
import { AppWindow } from '../support/window';

it('loads the libraries for a workbook and a MAT 7.3 file when they are dropped', async () => {
  const sheet = xlsx.utils.aoa_to_sheet([
    ['f (kHz)', 'Gain (dB)', 'Phase (deg)'],
    [1, 20, -30],
    [2, 0, -60],
  ]);
  const home = scratch({
    'filter.xlsx': xlsx.write(xlsx.utils.book_new(sheet), { type: 'buffer' }),
    'motor.mat': readFileSync(join(import.meta.dirname, '../shared/reading/readers/files/v73.mat')),
  });
  const window = await AppWindow.open([], { home });
  try {
    for (const [file, point] of [
      ['filter.xlsx', [1000, 10, 30]],
      ['motor.mat', [2, 0.5, 40]],
    ]) {
      await window.drop([join(home, file)]);
      await window.showTab('Table');
      await window.page.getByRole('table', { name: `Results of ${file.split('.')[0]}` }).waitFor();
      const [[, ...cells]] = await window.tableRows();
      expect(cells.slice(0, 3).map(Number.parseFloat)).toEqual(
        point.map((value) => expect.closeTo(value, 1)),
      );
    }
  } finally {
    await window.close();
  }
});
