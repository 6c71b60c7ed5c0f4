import { proxy, type Remote, transfer } from 'comlink';
import { request } from '../bridge';
import type { Host } from './host';
import type { Modeller } from './modeller';
import type { ScopeDesk } from './scope-desk';
import { start } from './start';
import type { Workbench } from './workbench';

const host: Host = {
  readFile: (path, start, end) => request('readFile', path, start, end),
  readTape: (start, end) => request('readTape', start, end),
  readArrivals: (start, end, origin) => request('readArrivals', start, end, origin),
};

let remote: Remote<Workbench> | undefined;

let modelling: Remote<Modeller> | undefined;

/** Fits have a worker of their own, so that a slow one never holds up a live point. */
export function modeller(): Remote<Modeller> {
  if (!modelling) {
    modelling = start<Modeller>('modeller.js', 'Model fitting');
    const { port1, port2 } = new MessageChannel();
    void worker().serveSamples(transfer(port1, [port1]));
    void modelling.attach(transfer(port2, [port2]));
  }
  return modelling;
}

/** The worker that runs the pipeline. It starts on first use. */
export function worker(): Remote<Workbench> {
  if (!remote) {
    remote = start<Workbench>('worker.js', 'The analysis');
    void remote.attach(proxy(host));
  }
  return remote;
}

let desk: Remote<ScopeDesk> | undefined;

/** The Scope's worker, which starts only if the Scope is used. */
export function scopeDesk(): Remote<ScopeDesk> {
  if (!desk) {
    desk = start<ScopeDesk>('scope.js', 'The Scope');
    void desk.attach(proxy(host));
  }
  return desk;
}
