/** The ioredis clients of one study or worker. BullMQ sees a passing refusal as a slow answer. */
import { isIP } from 'node:net';
import type { Redis, RedisOptions } from 'ioredis';
import type { QueueAddress } from './address.js';
import { isLasting, passingCause } from './refusal.js';
import { ignore } from './waiting.js';

const RECONNECT_MS = 500;
/** Probes notice a peer that vanished without closing the connection. */
const KEEP_ALIVE_MS = 10_000;
/** An answer to ioredis's `reconnectOnError`. A new connection also finds a primary that has moved. */
const RECONNECT_AND_RESEND = 2;

export interface RefusalListener {
  onPassing(cause: string): void;
  onLasting(error: Error): void;
}

export class Clients {
  readonly main: Redis;
  /** What `info()` tells BullMQ, which would print warnings about the server's whole answer. */
  info = '';
  private readonly all: Redis[] = [];
  private ended = false;

  constructor(
    Client: typeof Redis,
    { host, port, db, tls, username, password }: QueueAddress,
    private readonly listener: RefusalListener,
  ) {
    const client = new Client({
      ...{ host, port, db, password },
      // Without a name, ioredis prints a warning when Redis needs no password.
      username: username ?? (password && 'default'),
      tls: tls ? { servername: isIP(host) ? undefined : host } : undefined,
      // BullMQ requires this of a connection that a worker uses.
      maxRetriesPerRequest: null,
      // If Redis refuses this check, ioredis fails every command that was waiting.
      enableReadyCheck: false,
      disconnectTimeout: 100,
      keepAlive: KEEP_ALIVE_MS,
      retryStrategy: () => (this.ended ? null : RECONNECT_MS),
      reconnectOnError: (error) => this.waitsOut(error) && RECONNECT_AND_RESEND,
    });
    this.main = this.adopt(client);
  }

  /** Ends the main client and every duplicate of it, for good. */
  disconnect(): void {
    this.ended = true;
    for (const client of this.all) if (client.status !== 'end') client.disconnect();
  }

  private waitsOut(error: Error): boolean {
    if (this.ended) return false;
    const cause = passingCause(error);
    if (cause) this.listener.onPassing(cause);
    else if (isLasting(error)) this.listener.onLasting(error);
    // A transaction that Redis has discarded cannot be sent again by its EXEC alone.
    return cause !== undefined && !error.message.startsWith('EXECABORT');
  }

  /** BullMQ makes duplicates for its blocking reads, which need the same care. */
  private adopt(client: Redis): Redis {
    this.all.push(client);
    // Refusals of the handshake come this way. After one of SELECT, the database is the wrong one.
    client.on('error', (error: Error) => this.waitsOut(error) && client.disconnect(true));
    const duplicate = client.duplicate.bind(client);
    client.duplicate = ((options?: RedisOptions) =>
      this.adopt(duplicate(options) as Redis)) as typeof client.duplicate;
    client.info = async () => this.info;
    handleRejections(client);
    endBetweenAttempts(client);
    return client;
  }
}

/** BullMQ 5 and ioredis 5 send commands that nothing awaits, whose failure would end the process. */
function handleRejections(client: Redis): void {
  const send = client.sendCommand.bind(client);
  client.sendCommand = (command, stream) => {
    const reply = send(command, stream);
    Promise.resolve(reply).catch(ignore);
    return reply;
  };
}

/**
 * Disconnected between two attempts to connect, an older ioredis neither ends nor fails its
 * commands, and BullMQ waits for both. It does so for a client that has yet to connect.
 */
function endBetweenAttempts(client: Redis): void {
  const disconnect = client.disconnect.bind(client);
  client.disconnect = (reconnect) => {
    if (!reconnect && client.status === 'reconnecting') client.status = 'wait';
    disconnect(reconnect);
  };
}
