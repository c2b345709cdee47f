/** The jobs of a study with their times, and what they would take on more cores. */
import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Executor, Job, JobResult } from '#dist/jobs/executor.js';
import { readModel } from '#dist/pipeline/read-model.js';
import { createRuntime } from '#dist/pipeline/runtime.js';
import type { StudyOptions } from '#dist/study/options/options.js';
import { saaStudy } from '#dist/study/saa.js';
import { timed } from '../../support/timing.js';

/** Every job that the study asks for before it needs an answer. */
export type Stage = { kind: Job['kind']; seconds: number }[];

interface Request {
  kind: Job['kind'];
  /** Runs the job, and returns what hands its result to the study. */
  run: () => Promise<() => void>;
}

export async function measureStages(
  path: string,
  options: StudyOptions,
  workers: number,
): Promise<Stage[]> {
  const runtime = createRuntime({ workers });
  const { spec, problem } = await readModel([path], {});
  const threads = runtime.open(spec);
  const stages: Stage[] = [];
  const asked: Request[] = [];
  const runStage = async (): Promise<void> => {
    await nextTurn();
    const waiting = asked.splice(0).entries();
    const stage: Stage = [];
    const answers: (() => void)[] = [];
    const lane = async (): Promise<void> => {
      for (const [k, { kind, run }] of waiting) {
        const { value, seconds } = await timed(run);
        [stage[k], answers[k]] = [{ kind, seconds }, value];
      }
    };
    await Promise.all(Array.from({ length: workers }, lane));
    stages.push(stage);
    for (const answer of answers) answer();
  };
  const staged: Executor = {
    run: <J extends Job>(job: J) =>
      new Promise<JobResult<J>>((resolve, reject) => {
        const run: Request['run'] = () => threads.run(job).then((result) => () => resolve(result));
        if (asked.push({ kind: job.kind, run }) === 1) runStage().catch(reject);
      }),
  };
  await saaStudy(problem, staged, options).finally(() => runtime.dispose());
  return stages;
}

/** Gives each job, in order, to the core that is free first. */
export function stageSeconds(stage: Stage, cores: number): number {
  const busy = new Float64Array(cores);
  for (const { seconds } of stage) busy[busy.indexOf(Math.min(...busy))] += seconds;
  return Math.max(...busy);
}
