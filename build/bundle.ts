import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build } from 'esbuild';
import { renderManual } from './manual';

const root = join(__dirname, '..');
const dist = join(root, 'dist');

// The targets are those of the fallback Electron, the oldest that the app must run on.
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  logLevel: 'warning',
  legalComments: 'eof',
};
const node: BuildOptions = {
  ...common,
  platform: 'node',
  target: 'node18',
  external: ['electron', 'serialport', 'ssh2'],
  supported: { 'dynamic-import': false },
};
const page: BuildOptions = {
  ...common,
  target: 'chrome114',
  outdir: join(dist, 'renderer'),
  loader: { '.woff2': 'file' },
  assetNames: '[name]',
};

async function bundle(): Promise<void> {
  rmSync(dist, { recursive: true, force: true });
  await Promise.all([
    build({
      ...node,
      outdir: dist,
      entryPoints: {
        main: 'electron/main.ts',
        preload: 'electron/preload.ts',
        cli: 'electron/cli/bin.ts',
        analyze: 'electron/cli/analyze-alone.ts',
        commands: 'electron/cli/program.ts',
      },
    }),
    build({
      ...page,
      entryPoints: {
        page: 'renderer/main.tsx',
        worker: 'renderer/worker/worker.ts',
        modeller: 'renderer/worker/modeller.ts',
      },
    }),
    // Plotly is a script of its own, loaded once the terminal is usable.
    build({ ...page, entryPoints: { plotly: 'plotly.js-dist' }, globalName: 'Plotly' }),
  ]);
  copyFileSync(join(root, 'renderer', 'index.html'), join(dist, 'renderer', 'index.html'));
  copyFileSync(join(__dirname, 'icon.png'), join(dist, 'icon.png'));
  writeFileSync(join(dist, 'manual.json'), JSON.stringify(renderManual(root)));
  chmodSync(join(dist, 'cli.js'), 0o755);
}

bundle().catch((error) => {
  // esbuild prints its own.
  if (!error.errors) console.error(error);
  process.exitCode = 1;
});
