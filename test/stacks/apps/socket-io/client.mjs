// Sends 1,000 events, of which 5 are rare.
import { io } from 'socket.io-client';

const socket = io(`http://127.0.0.1:${process.env.PORT}`);
for (let i = 0; i < 1000; i++) await socket.emitWithAck(i % 200 === 100 ? 'resign' : 'move');
socket.close();
