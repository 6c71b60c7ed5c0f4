import { fileFromBytes } from '../../shared/reading/files/source-file';
import { openSources } from '../../shared/reading/open/open-sources';

// These are apart from the expectations, since the benchmarks cannot load vitest.

export function openFiles(files, options = {}) {
  const sources = Object.entries(files).map(([path, content]) => fileFromBytes(path, Buffer.from(content)));
  return openSources(sources, options);
}

export async function analyse(content, options = {}, name = 'run1.log') {
  const [{ run }] = await openFiles({ [name]: content }, options);
  return run;
}
