import { once } from 'node:events';
import { connect, type Socket } from 'node:net';

/** One request in this many fails. */
const FAILING = 199;

/** Keep-alive connections on plain sockets, since `node:http` would cost as much as the server. */
export class Load {
  readonly #sockets: Socket[];
  #sent = 0;

  constructor(port: number, connections: number) {
    this.#sockets = Array.from({ length: connections }, () => connect(port, '127.0.0.1'));
  }

  /** Each connection sends its next request when the last is answered. Returns the latencies. */
  async run(requests: number): Promise<number[]> {
    const latencies: number[] = [];
    const last = this.#sent + requests;
    const keepBusy = async (socket: Socket): Promise<void> => {
      while (this.#sent < last) {
        const i = ++this.#sent;
        const start = performance.now();
        const path = `/api/resource-${i % 10}/${i % FAILING === 0 ? 'broken' : i}`;
        socket.write(`GET ${path} HTTP/1.1\r\nHost: shop.example\r\n\r\n`);
        let answer = '';
        // The body is one JSON object.
        while (!answer.endsWith('}')) answer += String((await once(socket, 'data'))[0]);
        latencies.push(performance.now() - start);
      }
    };
    await Promise.all(this.#sockets.map(keepBusy));
    return latencies;
  }

  close(): void {
    for (const socket of this.#sockets) socket.destroy();
  }
}
