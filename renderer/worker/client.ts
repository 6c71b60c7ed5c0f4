import { proxy, type Remote, wrap } from 'comlink';
import { request } from '../bridge';
import type { Host, Workbench } from './workbench';

const host: Host = {
  readFile: (path, start, end) => request('readFile', path, start, end),
  readTape: (start, end) => request('readTape', start, end),
};

let remote: Remote<Workbench> | undefined;

/** The worker that runs the pipeline. It starts on first use. */
export function worker(): Remote<Workbench> {
  if (!remote) {
    remote = wrap<Workbench>(new Worker('worker.js'));
    void remote.attach(proxy(host));
  }
  return remote;
}
