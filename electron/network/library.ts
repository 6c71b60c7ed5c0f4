import { createRequire } from 'node:module';

/** As `require`, but the bundler does not follow it. So a library that few users need is read by no start-up. */
export const library: NodeJS.Require = createRequire(__filename);
