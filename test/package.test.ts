// The build as users load it, on the checkout's SDK. package.slow.test.ts installs it on the others.
import { testApps } from './package/apps.ts';
import { testConsumers } from './package/consumers.ts';
import { testFleet } from './package/fleet.ts';
import { testMetrics } from './package/metrics.ts';
import { testQuickStart } from './package/quick-start.ts';
import { CHECKOUT } from './support/app.ts';

testQuickStart(CHECKOUT);
testConsumers(CHECKOUT, /^2\./, '@opentelemetry/sdk-trace-base');
testFleet(CHECKOUT);
testMetrics(CHECKOUT);
testApps(CHECKOUT, ['express.cjs', 'express.mjs']);
