// The least that seeing every request can cost: the stock SDK as upstream's preload sets it up,
// metrics included, recording every span into a processor that does nothing.
const {
  getNodeAutoInstrumentations,
  getResourceDetectors,
} = require('@opentelemetry/auto-instrumentations-node');
const { NodeSDK } = require('@opentelemetry/sdk-node');

const nothing = { onStart() {}, onEnd() {}, async forceFlush() {}, async shutdown() {} };

new NodeSDK({
  instrumentations: getNodeAutoInstrumentations(),
  resourceDetectors: getResourceDetectors(),
  spanProcessors: [nothing],
}).start();
