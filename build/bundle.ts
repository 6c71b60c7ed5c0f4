import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { renderManual } from './manual';

const root = join(__dirname, '..');
const dist = join(root, 'dist');

/** Large libraries that few files need. Each is a script of its own, so that no start-up has to read it. */
const APART = { xlsx: '@e965/xlsx', hdf5: 'jsfive' };

const leaveApart: Plugin = {
  name: 'leave apart',
  setup(bundler): void {
    for (const [script, library] of Object.entries(APART)) {
      bundler.onResolve({ filter: new RegExp(`^${library}$`) }, ({ kind }) =>
        kind === 'dynamic-import' ? { path: `./${script}.js`, external: true } : undefined,
      );
    }
  },
};

// The targets are those of the fallback Electron, the oldest that the app must run on.
const common: BuildOptions = {
  absWorkingDir: root,
  bundle: true,
  minify: true,
  logLevel: 'warning',
  legalComments: 'eof',
  plugins: [leaveApart],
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
        ...APART,
      },
    }),
    build({
      ...page,
      entryPoints: {
        page: 'renderer/main.tsx',
        worker: 'renderer/worker/worker.ts',
        modeller: 'renderer/worker/modeller.ts',
        scope: 'renderer/worker/scope.ts',
      },
    }),
    build({ ...page, entryPoints: APART, format: 'esm' }),
    // Plotly is a script of its own, loaded once the terminal is usable.
    build({ ...page, entryPoints: { plotly: 'plotly.js-dist' }, globalName: 'Plotly' }),
    build({ ...page, entryPoints: { uplot: 'uplot' }, globalName: 'uplot' }),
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
