/** These processes end before V8's optimiser has repaid the processor time that it takes. */
import { setFlagsFromString } from 'node:v8';

setFlagsFromString('--no-opt');

/** For a child process, which then starts with this module too. */
export const env = { ...process.env, NODE_OPTIONS: `--import=${import.meta.url}` };
