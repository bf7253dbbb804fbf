import { createServer } from 'node:http';
import { Server } from 'socket.io';

const server = createServer();
new Server(server).on('connection', (socket) => {
  for (const event of ['move', 'resign']) socket.on(event, (acknowledge) => acknowledge());
});
server.listen(0, '127.0.0.1', () => console.log(`port ${server.address().port}`));
