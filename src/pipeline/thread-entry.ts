/** Where a pool thread starts: the one place that joins the pool to the kinds of model. */
import { serveTasks } from '../parallel/threads/serve.js';
import { loadProblem } from './load-problem.js';

serveTasks(loadProblem);
