import { existsSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

/** V8's compiled form of a bundle. It suits only the runtime that made it, so no other looks at it. */
export function codeCachePath(bundle: string): string {
  return `${bundle}.${process.platform}-${process.arch}-${process.version}-${process.versions.v8}.cache`;
}

export function compileBundle(bundle: string, cachedData?: Buffer): Script {
  const source = `(function (module, exports, require, __filename, __dirname) {${readFileSync(bundle, 'utf8')}\n})`;
  return new Script(source, { filename: bundle, cachedData });
}

/** As `require`, but with nothing to compile if this runtime built the bundle. */
export function loadBundle<Exports>(bundle: string): Exports {
  const cache = codeCachePath(bundle);
  const script = compileBundle(bundle, existsSync(cache) ? readFileSync(cache) : undefined);
  const loaded = { exports: {} };
  script.runInThisContext()(loaded, loaded.exports, createRequire(bundle), bundle, dirname(bundle));
  return loaded.exports as Exports;
}
