/**
 * Threads under a limit on virtual memory (`ulimit -v`), as batch systems set. V8 reserves far more
 * than it uses, and aborts the whole process if it cannot start a thread or grow a heap, so a lack
 * of room has to be foreseen. Sizes are in MB, as measured with Node 20 on x86-64.
 */
import type { ResourceLimits } from 'node:worker_threads';
import { LshapedError } from '../../problem/errors.js';
import { systemFile } from './system-file.js';

/** For a thread's compiled JavaScript. Left to itself, V8 reserves 512. */
const CODE = 32;
/** A thread's code, stack and heaps. */
const THREAD = 128;
/** HiGHS reserves this much if it can, and else most of what is left, which starves other threads. */
const HIGHS = 2048;
/** What Node holds when it starts, and what it adds once it reads files and loads modules. */
const HOST = { atStart: 768, growth: 384 };

const FLAG = '--disable-wasm-trap-handler';
const HOW_TO_PASS = `set NODE_OPTIONS=${FLAG} in the environment, or run "node ${FLAG} …"`;

/** Infinity without a limit. */
function addressLimit(): number {
  const bytes = /^Max address space +(\d+)/m.exec(systemFile('/proc/self/limits'))?.[1];
  return Number(bytes ?? Infinity) / 2 ** 20;
}

function addressesInUse(): number {
  return Number(/^VmSize:\s+(\d+) kB/m.exec(systemFile('/proc/self/status'))?.[1] ?? 0) / 2 ** 10;
}

export function threadResources(): ResourceLimits {
  return addressLimit() < Infinity ? { codeRangeSizeMb: CODE } : {};
}

/** As many of these as have room, since their number changes no result. */
export function threadsWithRoom(wanted: number): number {
  const limit = addressLimit();
  const room = limit - HOST.atStart - HOST.growth;
  // A single thread has no other to starve, and mostly makes do with less.
  const threads = Math.min(wanted, Math.max(1, Math.floor(room / (THREAD + HIGHS))));
  const toStart = addressesInUse() + HOST.growth + threads * THREAD;
  if (toStart <= limit) return threads;
  const toRun = HOST.atStart + HOST.growth + threads * (THREAD + HIGHS);
  const needed = Math.ceil(Math.max(toStart, toRun) / 102.4) / 10;
  throw new LshapedError(
    `${describe(limit)}, which is too little to start a thread. Raise it to ${needed} GB or more. ` +
      `Below about 11 GB per worker, Node also needs ${FLAG}: ${HOW_TO_PASS}.`,
  );
}

/** Turns WebAssembly's failure to reserve its memory into advice; other errors pass as they are. */
export function explainMemoryFailure(error: unknown): unknown {
  // Emscripten wraps V8's error, and a thread's boundary drops its class: only the text is left.
  const pattern = /RangeError: WebAssembly\.\w+\(\): Out of memory/;
  if (!(error instanceof Error) || !pattern.test(String(error))) return error;
  const limit = addressLimit();
  const cause = limit < Infinity ? describe(limit) : 'virtual memory is short';
  const options = [...process.execArgv, process.env.NODE_OPTIONS].join(' ').replaceAll('_', '-');
  const advice = options.includes(FLAG)
    ? `Even with ${FLAG} there is no room: allow more memory, or use fewer workers.`
    : `Node reserves about 10 GB per worker unless it is given ${FLAG}: ${HOW_TO_PASS}.`;
  return new LshapedError(`WebAssembly cannot reserve its memory, since ${cause}. ${advice}`);
}

function describe(limit: number): string {
  return `virtual memory is limited to ${Math.floor(limit / 102.4) / 10} GB (ulimit -v)`;
}
