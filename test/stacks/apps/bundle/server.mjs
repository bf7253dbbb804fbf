import './telemetry.mjs';
import '../hono/server.mjs';
