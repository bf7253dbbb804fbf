import './telemetry.mjs';
import '../hono/server.mjs';

process.on('SIGUSR2', () => process.exit(3));
