// The build as users load it, on the checkout's SDK. package.slow.test.ts installs it on the others.
import { testApps } from './package/apps.ts';
import { testCallers } from './package/callers.ts';
import { testSetUps } from './package/consumers.ts';
import { testExpress } from './package/express.ts';
import { testFleet } from './package/fleet.ts';
import { testScrapeAndGrpc } from './package/metrics.ts';
import { testQuickStart } from './package/quick-start.ts';
import { CHECKOUT } from './support/app.ts';

testQuickStart(CHECKOUT);
testSetUps(CHECKOUT, '@opentelemetry/sdk-trace-base');
testCallers(CHECKOUT);
testFleet(CHECKOUT);
testScrapeAndGrpc(CHECKOUT);
testApps(CHECKOUT, ['express.mjs']);
testExpress(CHECKOUT);
