/**
 * Stops a bundled copy of the package as it loads. Threads start from the package's own files, and
 * HiGHS lies in a file too, so no application's bundle can run. Import this before anything else:
 * in a bundle, other modules fail on loading with errors that name neither the package nor the cure.
 */
import { LshapedError } from '../problem/errors.js';

// In a bundle this is the bundle's own address, or undefined if the output is CommonJS. Node prints
// an uncaught error's source line unless that line holds the marker below. Minified, the line would
// fill a pipe, and the message after it would be lost.
const address = import.meta.url ?? 'node-do-not-add-exception-line';

if (!/\/parallel\/refuse-bundle\.[jt]s($|[?#])/.test(address)) {
  throw new LshapedError(
    'lshaped cannot run from a bundle, since its threads and its WebAssembly load from its own ' +
      'files. Keep it external (for esbuild, --external:lshaped), and install it in a ' +
      'node_modules folder that the bundle can reach.',
  );
}
