/** Preloaded into the command line, to print how many threads it started and what it required. */
const { isMainThread } = process.getBuiltinModule('node:worker_threads');

let threads = 0;
process.on('worker', () => threads++);
process.on('exit', () => {
  const files = Object.keys(require.cache).filter((file) => file.includes('node_modules'));
  if (isMainThread) process.stderr.write(JSON.stringify({ threads, files }));
});
