import { expose } from 'comlink';
import { ScopeDesk } from './scope-desk';

expose(new ScopeDesk());
