// The packed package's tests run all of these on each SDK line.
import {
  testLoggedErrors,
  testLogsAtExit,
  testSampledLogs,
  testUnsampledLogs,
} from './package/logs.ts';
import { CHECKOUT } from './support/app.ts';

testSampledLogs(CHECKOUT, ['winston']);
testLogsAtExit(CHECKOUT, [['crash', 1]]);
testLoggedErrors(CHECKOUT, [['pino', false]]);
testUnsampledLogs(CHECKOUT);
