import { Worker } from 'node:worker_threads';
import type { ModelSpec } from '../../problem/problem.js';
import type { SolveProgress } from '../../problem/solver.js';
import { unpackError } from '../error-transport.js';
import { threadResources } from './address-space.js';
import type { FromThread, Task, TaskResult, ThreadData, ToThread } from './messages.js';

export interface Model {
  id: number;
  spec: ModelSpec;
}

/** The thread is gone, and its task may well succeed on another. */
export class ThreadDeath extends Error {}

interface Running {
  resolve(result: TaskResult): void;
  reject(error: unknown): void;
  onProgress?(progress: SolveProgress): void;
}

/** The host's handle on one thread. It keeps the process alive only while it has a task. */
export class Thread {
  alive = true;
  private readonly worker: Worker;
  private readonly data: ThreadData = { interrupt: new Int32Array(new SharedArrayBuffer(4)) };
  private readonly models = new Set<number>();
  private running: Running | undefined;

  constructor(entry: URL) {
    // A thread inherits the host's options, loaders included. One of them, --input-type, forbids a
    // file as the entry point, but not a file that the entry point imports.
    const source = encodeURIComponent(`import ${JSON.stringify(entry.href)};`);
    this.worker = new Worker(new URL(`data:text/javascript,${source}`), {
      workerData: this.data,
      resourceLimits: threadResources(),
    });
    this.worker.on('message', (message: FromThread) => this.receive(message));
    this.worker.on('error', (error) => void this.end(String(error)));
    this.worker.on('exit', (code) => void this.end(`it exited with code ${code}`));
    this.worker.unref();
  }

  run(model: Model, task: Task, onProgress?: Running['onProgress']): Promise<TaskResult> {
    return new Promise((resolve, reject) => {
      if (!this.models.has(model.id))
        this.send({ type: 'load', model: model.id, spec: model.spec });
      this.models.add(model.id);
      Atomics.store(this.data.interrupt, 0, 0);
      const ports = task.kind === 'job' ? task.helpers : [task.leader];
      this.worker.postMessage({ type: 'task', model: model.id, task } satisfies ToThread, ports);
      this.running = { resolve, reject, onProgress };
      this.worker.ref();
    });
  }

  interrupt(): void {
    Atomics.store(this.data.interrupt, 0, 1);
  }

  free(model: Model): void {
    if (this.models.delete(model.id)) this.send({ type: 'free', model: model.id });
  }

  /** Stops the thread wherever it is. Its task, if it has one, fails with ThreadDeath. */
  async end(cause = 'it was stopped'): Promise<void> {
    if (!this.alive) return;
    this.alive = false;
    this.takeRunning()?.reject(new ThreadDeath(cause));
    await this.worker.terminate();
  }

  private receive(message: FromThread): void {
    if (message.type === 'progress') this.running?.onProgress?.(message.progress);
    else if (message.type === 'done') this.takeRunning()?.resolve(message.result);
    else if (message.type === 'failed') this.takeRunning()?.reject(unpackError(message.error));
    else void this.end(message.cause);
  }

  private takeRunning(): Running | undefined {
    const { running } = this;
    this.running = undefined;
    if (running) this.worker.unref();
    return running;
  }

  private send(message: ToThread): void {
    this.worker.postMessage(message);
  }
}
