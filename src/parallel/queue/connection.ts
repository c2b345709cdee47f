/**
 * A link to Redis that waits out an outage: a lost connection or a passing refusal. Commands are
 * then held, and sent when it is over. A lasting refusal fails the link.
 */
import type { Redis } from 'ioredis';
import { throwIfStopped } from '../../jobs/stopping.js';
import { InputError } from '../../problem/errors.js';
import type { QueueAddress } from './address.js';
import { Clients } from './clients.js';
import { type Libraries, loadLibraries } from './libraries.js';
import { PROBE_KEY } from './protocol.js';
import { lastingCause } from './refusal.js';
import { ignore, type Stop, unlessStopped, withinTime } from './waiting.js';

const CONNECT_MS = 5000;
const OLDEST_REDIS = '6.2';

export class Connection {
  readonly bullmq: Libraries['bullmq'];
  readonly redis: Redis;
  /** The present outage, which began at `since` by `performance.now()`. */
  outage: { cause: string; since: number } | undefined;
  /** The first lasting refusal. */
  failure: InputError | undefined;
  onRecovery: () => void = ignore;
  /** Called before the refused command fails. */
  onFailure: (error: InputError) => void = ignore;
  private readonly clients: Clients;
  private setbacks = 0;
  private state: 'opening' | 'open' | 'closed' = 'opening';

  private constructor(
    { bullmq, Redis }: Libraries,
    private readonly address: QueueAddress,
    private readonly onNotice: (message: string) => void,
  ) {
    const { label } = address;
    this.bullmq = bullmq;
    this.clients = new Clients(Redis, address, {
      onPassing: (cause) =>
        this.waitOut(
          cause,
          `${label} is refusing commands: ${cause}. Trying again until it takes them.`,
          `${label} takes commands again.`,
        ),
      onLasting: (error) => this.fail(error),
    });
    this.redis = this.clients.main;
    this.redis.on('reconnecting', () => {
      if (this.state !== 'open') return;
      this.waitOut(
        'the connection is lost',
        `Lost the connection to ${label}; trying again until it is back.`,
        `Connected to ${label} again.`,
      );
    });
  }

  /**
   * Fails at once when Redis is absent or turns the user down. A passing refusal gets some
   * seconds only, as the address may be that of a replica.
   * @throws Stopped at the signal or the deadline.
   */
  static async open(
    address: QueueAddress,
    onNotice: (message: string) => void,
    stop: Stop = {},
  ): Promise<Connection> {
    throwIfStopped(stop);
    const connection = new Connection(await loadLibraries(), address, onNotice);
    try {
      await unlessStopped(connection.start(), stop);
    } catch (error) {
      connection.disconnect();
      throw error;
    }
    return connection;
  }

  /** Ends the client and every duplicate of it, for good. */
  disconnect(): void {
    this.state = 'closed';
    this.clients.disconnect();
  }

  /** Notices come from within the client's handlers, where a listener's error would be uncaught. */
  say(message: string): void {
    try {
      if (this.state !== 'closed') this.onNotice(message);
    } catch {
      // No result depends on a notice.
    }
  }

  /** An error of Redis or BullMQ as one that names the place and the cause. */
  explain(error: unknown): InputError {
    return this.failure ?? this.errorFor(lastingCause(error as Error));
  }

  private errorFor(cause: string): InputError {
    const verb = this.state === 'opening' ? 'connect to' : 'use';
    return InputError.at('options.queue', `cannot ${verb} ${this.address.label}: ${cause}`);
  }

  private async start(): Promise<void> {
    const answer = new Promise<string>((resolve, reject) => {
      const unreachable = (error: Error): void => {
        if (!this.outage) reject(error);
      };
      this.onFailure = reject;
      this.redis.on('error', unreachable);
      this.redis.on('close', () =>
        unreachable(new Error('it closed the connection; does it expect rediss://?')),
      );
      this.probe()
        .then(() => this.redis.call('info') as Promise<string>)
        .then(resolve, reject);
    });
    const info = await withinTime(answer, CONNECT_MS, undefined).catch((error: unknown) => {
      throw this.explain(error);
    });
    if (info === undefined) {
      const [cause, wait] = [this.outage?.cause, `${CONNECT_MS / 1000} s`];
      throw this.errorFor(cause ? `after ${wait}, ${cause}` : `no answer within ${wait}`);
    }
    this.checkServer(info);
    if (this.state === 'opening') this.state = 'open';
  }

  private checkServer(info: string): void {
    const field = (name: string): string | undefined =>
      new RegExp(`^${name}:(\\S+)`, 'm').exec(info)?.[1];
    const version = field('redis_version') ?? `${OLDEST_REDIS}.0`;
    if (version.localeCompare(OLDEST_REDIS, 'en', { numeric: true }) < 0) {
      throw this.errorFor(`it runs Redis ${version}, and ${OLDEST_REDIS} or later is needed`);
    }
    this.clients.info = `redis_version:${version}`;
    const policy = field('maxmemory_policy') ?? 'noeviction';
    if (policy !== 'noeviction') {
      this.say(`${this.address.label} has maxmemory-policy ${policy}. Set it to noeviction.`);
    }
  }

  /** A replica accepts connections and reads, so only a write shows that Redis is of use. */
  private probe(): Promise<unknown> {
    return this.redis.del(PROBE_KEY);
  }

  private waitOut(cause: string, notice: string, recovery: string): void {
    this.setbacks++;
    if (this.outage) this.outage.cause = cause;
    if (this.outage || this.failure) return;
    this.outage = { cause, since: performance.now() };
    this.say(notice);
    const recover = (): void => {
      this.outage = undefined;
      this.say(recovery);
      this.onRecovery();
    };
    this.untilQuiet().then(recover, (error: Error) => this.fail(error));
  }

  /** Redis may take the probe and still refuse the commands that are sent again ahead of it. */
  private async untilQuiet(): Promise<void> {
    // The client queues the refused command once its handler has returned.
    await Promise.resolve();
    for (let seen = -1; seen !== this.setbacks;) {
      seen = this.setbacks;
      await this.probe();
    }
  }

  private fail(error: Error): void {
    if (this.failure || this.state === 'closed') return;
    this.failure = this.explain(error);
    this.onFailure(this.failure);
  }
}
