/** Diagnoses on a thread of its own, which leaves the host free and can be ended at a limit. */
import { parentPort, Worker, workerData } from 'node:worker_threads';
import type { RunOptions } from '../../jobs/executor.js';
import { stopReason, watchStop } from '../../jobs/stopping.js';
import { overflowAdvice } from '../../network/diagnosis/advice.js';
import type { NetworkInstance } from '../../network/instance/instance.js';
import { explainMemoryFailure, threadResources } from '../../parallel/threads/address-space.js';
import type { StopReason } from '../../problem/solver.js';
import { type Limit, noTimeTo } from '../../study/limit.js';
import type { StudyConfig } from '../../study/options/config.js';
import type { Study } from '../../study/results.js';

type Request = [network: NetworkInstance, study: Study, config: StudyConfig];

interface Finding {
  sentences: string[];
  isFinal: boolean;
}

/** Gives the study's result its `diagnosis`, or as much of it as the overtime allows. */
export async function addDiagnosis(limit: Limit, ...request: Request): Promise<void> {
  const [network, { result }] = request;
  // No sample was proven infeasible, so there is no cause to find.
  if (result.status === 'unserved') {
    const advice = overflowAdvice({ wastes: network.wasteTypes });
    if (advice.length > 0) result.diagnosis = advice;
    return;
  }
  const { sentences, stopped } = await limit.withOvertime((options) =>
    diagnoseOnThread(request, options),
  );
  if (sentences.length > 0) result.diagnosis = sentences;
  if (!stopped) return;
  const task =
    sentences.length > 0
      ? 'finish the diagnosis, which compares totals only'
      : 'find out why the network is infeasible';
  result.warnings.push(`${noTimeTo(stopped, task)}.`);
}

async function diagnoseOnThread(
  request: Request,
  options: RunOptions,
): Promise<{ sentences: string[]; stopped?: StopReason }> {
  let sentences: string[] = [];
  const early = stopReason(options);
  if (early) return { sentences, stopped: early };
  const source = `import { serveDiagnosis } from ${JSON.stringify(import.meta.url)}; await serveDiagnosis();`;
  const entry = new URL(`data:text/javascript,${encodeURIComponent(source)}`);
  const worker = new Worker(entry, { workerData: request, resourceLimits: threadResources() });
  let unwatch: (() => void) | undefined;
  try {
    return await new Promise((resolve, reject) => {
      unwatch = watchStop(options, (stopped) => resolve({ sentences, stopped }));
      worker.on('error', (error) => reject(explainMemoryFailure(error)));
      worker.on('message', (finding: Finding) => {
        sentences = finding.sentences;
        if (finding.isFinal) resolve({ sentences });
      });
    });
  } finally {
    unwatch?.();
    await worker.terminate();
  }
}

export async function serveDiagnosis(): Promise<void> {
  const { diagnose } = await import('./diagnose.js');
  const send = (sentences: string[], isFinal = false): void =>
    parentPort?.postMessage({ sentences, isFinal } satisfies Finding);
  send(await diagnose(...(workerData as Request), send), true);
}
