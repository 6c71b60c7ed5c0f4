import { chmodSync, copyFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { type BuildOptions, build, type Plugin } from 'esbuild';
import { codeCachePath, compileBundle } from '../electron/launch/code-cache';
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

/** V8 compiles a function at its first call unless told otherwise, and keeps a cache only under its usual flags. */
function writeCodeCache(file: string): void {
  setFlagsFromString('--no-lazy');
  const script = compileBundle(file);
  setFlagsFromString('--lazy');
  writeFileSync(codeCachePath(file), script.createCachedData());
}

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
    // Plotly is a script of its own, loaded once the terminal is usable. Its basic build has all that we
    // draw in a quarter of the code, but has no types, so those come from the full one.
    build({ ...page, entryPoints: { plotly: 'plotly.js-basic-dist' }, globalName: 'Plotly' }),
    build({ ...page, entryPoints: { uplot: 'uplot' }, globalName: 'uplot' }),
  ]);
  copyFileSync(join(root, 'renderer', 'index.html'), join(dist, 'renderer', 'index.html'));
  copyFileSync(join(__dirname, 'icon.png'), join(dist, 'icon.png'));
  writeFileSync(join(dist, 'manual.json'), JSON.stringify(renderManual(root)));
  for (const name of ['analyze.js', 'commands.js']) writeCodeCache(join(dist, name));
  chmodSync(join(dist, 'cli.js'), 0o755);
}

bundle().catch((error) => {
  // esbuild prints its own.
  if (!error.errors) console.error(error);
  process.exitCode = 1;
});
