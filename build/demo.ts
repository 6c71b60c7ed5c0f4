import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { unusedName } from '../shared/common/text';

const folder = unusedName(join('demo-output', 'simulated'), existsSync);
const run = join(folder, 'run1');

for (const words of [
  ['simulate', '--out', `${run}.log`],
  ['analyze', `${run}.log`, '--out', folder],
  ['parse', run],
  ['create-commands', run],
  ['fit', `${run}.log`, '--model', 'auto'],
  [
    'report',
    `${run}.log`,
    '--model',
    'auto',
    '--title',
    'A simulated sweep',
    '--out',
    join(folder, 'report.html'),
  ],
]) {
  process.stdout.write(`\n$ bodeterm ${words.join(' ')}\n`);
  execFileSync(process.execPath, [join(__dirname, '..', 'dist', 'cli.js'), ...words], { stdio: 'inherit' });
}
process.stdout.write(`\nThe simulated log and its exports are in ${folder}\n`);
