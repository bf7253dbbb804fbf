import { once } from 'node:events';
import { connect, createServer, type Socket } from 'node:net';
import { onTestFinished } from 'vitest';

/** Starts a proxy on loopback, which stands in for a DNS name or a load balancer before Redis. */
export async function startProxy(port: number) {
  const sockets: Socket[] = [];
  const server = createServer((front) => {
    sockets.push(front.on('error', () => {}));
    if (proxy.port === undefined) return;
    const back = connect(proxy.port, '127.0.0.1').on('error', () => front.destroy());
    sockets.push(back);
    front.pipe(back).pipe(front);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => {
    server.close();
    for (const socket of sockets) socket.destroy();
  });
  const proxy = {
    url: `redis://127.0.0.1:${server.address().port}`,
    /** New connections go to this port. Without one, they are accepted and never answered. */
    port: port as number | undefined,
    accepted: () => once(server, 'connection'),
    /** Leaves the present connections open, but passes nothing more through them. */
    silence: () => sockets.forEach((socket) => socket.unpipe().pause()),
  };
  return proxy;
}
